import type { Accounts } from "../features/accounts/accounts.ts";
import type { MagicLinks } from "../features/magic-link/magic-links.ts";
import type { Passkeys } from "../features/passkeys/passkeys.ts";
import type { Reauthentication } from "../features/reauthentication/reauthentication.ts";
import type { Social } from "../features/social/social.ts";
import type { TwoFactor } from "../features/two-factor/two-factor.ts";

/** What the sign-in and account pages call. */
export interface PageFeatures {
  accounts: Accounts;
  twoFactor: TwoFactor;
  passkeys: Passkeys;
  social: Social;
  magicLinks: MagicLinks;
  reauthentication: Reauthentication;
}
