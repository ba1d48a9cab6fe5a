import type { Deps } from "../core/core.ts";
import type { Accounts } from "../features/accounts/accounts.ts";
import { type Api, anyone } from "../platform/http/api.ts";
import type { OpenApiDocument } from "../platform/http/openapi.ts";
import { apiDocsPage } from "./api-docs.tsx";
import { STYLESHEET } from "./layout.tsx";
import { mountLinkPages } from "./link-pages.tsx";

/** What the pages of later features build on. */
export type Pages = object;

export function mountPages(
  api: Api,
  deps: Deps<"guards">,
  accounts: Accounts,
  describeApi: () => OpenApiDocument,
): Pages {
  const headers = { "content-type": "text/css; charset=utf-8", "cache-control": "public, max-age=300" };
  api.raw(
    { method: "get", path: "/assets/pages.css", access: anyone, quiet: true },
    () => new Response(STYLESHEET, { headers }),
  );
  api.raw({ method: "get", path: "/docs", access: anyone }, () => apiDocsPage(describeApi()));
  mountLinkPages(api, deps, accounts);
  return {};
}
