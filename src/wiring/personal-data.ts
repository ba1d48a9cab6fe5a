import type { Apps } from "../features/apps/apps.ts";
import type { Consents } from "../features/consent/consents.ts";
import type { Oidc } from "../features/oidc/oidc.ts";
import type { Share } from "../features/privacy/shares.ts";
import type { Webhooks } from "../features/webhooks/webhooks.ts";
import type { PeopleFeatures } from "./people.ts";
import type { SignInFeatures } from "./sign-in.ts";
import type { VaultFeatures } from "./vault.ts";

// The shares of the features that are created before the registry is. Later ones add their own.

export function signInShares({ passkeys, twoFactor }: SignInFeatures): Share[] {
  return [
    { name: "passkeys", tables: ["auth.passkeys"], export: ({ id }) => passkeys.list(id) },
    {
      name: "twoFactor",
      tables: [
        "auth.authenticators",
        "auth.backup_codes",
        "auth.two_factor_challenges",
        "auth.trusted_devices",
      ],
      export: (user) => twoFactor.status(user),
    },
  ];
}

export function peopleShares(features: VaultFeatures & PeopleFeatures): Share[] {
  const { vault, spaces, profiles, settings, apiKeys, personas } = features;
  return [
    {
      name: "vault",
      tables: ["auth.encryption_vaults", "auth.encryption_vault_audit"],
      export: ({ id }) => vault.exportFor(id),
    },
    {
      name: "spaces",
      tables: ["auth.organizations", "auth.members", "auth.invitations"],
      export: (user) => spaces.exportFor(user),
      erase: (user) => spaces.memberships.prepareErasure(user),
    },
    { name: "profile", tables: [], export: (user) => profiles.exportFor(user) },
    { name: "settings", tables: ["auth.user_settings"], export: (user) => settings.exportFor(user) },
    { name: "apiKeys", tables: ["auth.api_keys"], export: (user) => apiKeys.exportFor(user) },
    { name: "persona", tables: ["auth.personas"], export: (user) => personas.exportFor(user) },
  ];
}

export function appShares(apps: Apps, oidc: Oidc, consents: Consents, webhooks: Webhooks): Share[] {
  return [
    { name: "connectedApps", tables: ["auth.app_approvals"], export: ({ id }) => apps.approvals.list(id) },
    {
      name: "appTokens",
      tables: ["auth.oauth_access_tokens", "auth.oauth_refresh_tokens", "auth.oauth_device_codes"],
      export: ({ id }) => oidc.tokens.exportFor(id),
    },
    {
      name: "consents",
      tables: ["auth.consents", "auth.consent_requests"],
      export: ({ id }) => consents.list(id),
    },
    {
      name: "webhooks",
      tables: ["auth.webhook_deliveries"],
      export: ({ id }) => webhooks.about(id),
      erase: ({ email }) => webhooks.forget(email),
    },
  ];
}
