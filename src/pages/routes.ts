import { z } from "zod";
import type { Core } from "../core/core.ts";
import { type Api, anyone, redirect } from "../platform/http/api.ts";
import type { OpenApiDocument } from "../platform/http/openapi.ts";
import { addEvents, addSessions } from "./account/activity.tsx";
import { addAddress, addPassword, addProfile } from "./account/details.tsx";
import { addPasskeys } from "./account/passkeys.tsx";
import { addProviders } from "./account/providers.tsx";
import { addTwoFactor } from "./account/two-factor.tsx";
import { apiDocsPage } from "./api-docs.tsx";
import type { PageFeatures } from "./features.ts";
import { mountAssets } from "./kit/assets.ts";
import { Site } from "./kit/site.ts";
import { Pages } from "./pages.ts";
import { mountChooser } from "./sign-in/chooser.tsx";
import { mountConfirm } from "./sign-in/confirm.ts";
import { journeyOf } from "./sign-in/journey.ts";
import { mountLinkPages } from "./sign-in/links.tsx";
import { mountLogin } from "./sign-in/login.tsx";
import { mountRegister } from "./sign-in/register.tsx";

export type { Pages };

/** What an app with screens of its own needs to know. */
function mountPublicConfig(api: Api, { config }: Core, { passkeys, social }: PageFeatures): void {
  const on = z.boolean();
  api.route(
    {
      method: "get",
      path: "/config.json",
      tag: "Second factors and passwordless",
      summary: "The service's address, and the ways to sign in that are on",
      access: anyone,
      response: z.object({
        AUTH_URL: z.string(),
        appName: z.string(),
        signUp: on,
        methods: z.object({
          password: on,
          magicLink: on,
          passkey: on,
          totp: on,
          providers: z.array(z.object({ id: z.string(), name: z.string() })),
        }),
      }),
    },
    () => ({
      AUTH_URL: config.BASE_URL,
      appName: config.APP_NAME,
      signUp: config.ALLOW_SIGNUP,
      methods: {
        password: true,
        magicLink: true,
        passkey: passkeys.ceremonies.enabled,
        totp: true,
        providers: social.providers.all,
      },
    }),
  );
}

export function mountPages(
  api: Api,
  core: Core,
  features: PageFeatures,
  describeApi: () => OpenApiDocument,
): Pages {
  const pages = new Pages(new Site(api, core, features.reauthentication));
  mountAssets(api, core.config);
  mountPublicConfig(api, core, features);
  pages.page("/docs", anyone, () => apiDocsPage(describeApi()));
  pages.page("/", core.guards.optionalCookie, (request) => {
    const journey = journeyOf(core.origins, request);
    return redirect(request.caller ? (journey.returnUrl ?? "/account") : journey.at("/login"));
  });
  for (const mount of [mountLogin, mountRegister, mountLinkPages, mountChooser, mountConfirm])
    mount(pages, core, features);

  const { account } = pages;
  addProfile(account, features);
  addAddress(account, core, features);
  addPassword(account, core, features);
  addPasskeys(account, features);
  addTwoFactor(pages, core, features);
  addProviders(account, features);
  addSessions(account, features);
  addEvents(account, core);
  return pages;
}
