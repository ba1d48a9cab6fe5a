import type { Core } from "../core/core.ts";
import { type Accounts, createAccounts } from "../features/accounts/accounts.ts";
import { mountAccounts } from "../features/accounts/routes.ts";
import { mountPages, type Pages } from "../pages/routes.ts";
import type { OpenApiDocument } from "../platform/http/openapi.ts";
import type { Mounting } from "./mounting.ts";

export interface SignInFeatures {
  accounts: Accounts;
}

export function createSignIn(core: Core): SignInFeatures {
  return { accounts: createAccounts(core) };
}

export function mountSignIn(
  { api, door, core }: Mounting,
  { accounts }: SignInFeatures,
  describeApi: () => OpenApiDocument,
): Pages {
  mountAccounts(api, door, core, accounts);
  return mountPages(api, core, accounts, describeApi);
}
