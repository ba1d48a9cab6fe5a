import type { Core } from "../core/core.ts";
import type { Accounts } from "../features/accounts/accounts.ts";
import { type Api, anyone } from "../platform/http/api.ts";
import type { OpenApiDocument } from "../platform/http/openapi.ts";
import { apiDocsPage } from "./api-docs.tsx";
import { mountAssets } from "./kit/assets.ts";
import { Site } from "./kit/site.ts";
import { mountLinkPages } from "./link-pages.tsx";
import { Pages } from "./pages.ts";

export type { Pages };

export function mountPages(
  api: Api,
  core: Core,
  accounts: Accounts,
  describeApi: () => OpenApiDocument,
): Pages {
  const site = new Site(api, core, {
    methods: async () => ({ password: true, passkey: false, code: undefined }),
    mailCode: async () => undefined,
    prove: (visit, caller, { password = "" }) => accounts.credentials.reauthenticate(visit, caller, password),
  });
  const pages = new Pages(site);
  mountAssets(api, core.config);
  pages.page("/docs", anyone, () => apiDocsPage(describeApi()));
  mountLinkPages(api, core, accounts);
  return pages;
}
