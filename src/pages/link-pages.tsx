/** @jsxImportSource hono/jsx */
import type { Child } from "hono/jsx";
import type { Deps } from "../core/core.ts";
import type { Accounts } from "../features/accounts/accounts.ts";
import { applicationSchema } from "../features/accounts/schemas.ts";
import { ApiError } from "../platform/errors.ts";
import { type Api, anyone, redirect } from "../platform/http/api.ts";
import { check, readForm } from "../platform/http/body.ts";
import type { Visit } from "../platform/http/visit.ts";
import { page } from "./layout.tsx";

/** A page that a one-time link opens. Showing it spends nothing; posting its form does. */
interface LinkPage {
  path: string;
  title: string;
  button: string;
  /** The form's fields, or a redirect elsewhere. */
  fields(token: string): Promise<Child | Response>;
  submit(visit: Visit, token: string, form: Record<string, string>): Promise<string | Response>;
}

function Field({
  name,
  label,
  type,
  autocomplete,
}: Record<"name" | "label" | "type" | "autocomplete", string>) {
  return (
    <label>
      {label}
      <input name={name} type={type} autocomplete={autocomplete} required />
    </label>
  );
}

const newPassword = (name: string): Child => (
  <Field name={name} label="New password" type="password" autocomplete="new-password" />
);

function mountLinkPage(
  api: Api,
  { guards }: Deps<"guards">,
  { path, title, button, fields, submit }: LinkPage,
): void {
  const show = (content: Child, status = 200): Response => page({ title, locale: "en", status }, content);
  const onError = (error: ApiError): Response => show(<p role="alert">{error.message}</p>, error.status);
  const form = async (token: string, error?: ApiError): Promise<Response> => {
    const content = await fields(token);
    if (content instanceof Response) return content;
    return show(
      <form method="post" action={path}>
        {error && <p role="alert">{error.message}</p>}
        <input type="hidden" name="token" value={token} />
        {content}
        <button type="submit">{button}</button>
      </form>,
      error?.status,
    );
  };

  api.raw({ method: "get", path, access: anyone, onError }, (_visit, _caller, { req }) =>
    form(req.query("token") ?? ""),
  );
  api.raw({ method: "post", path, access: guards.trustedOrigin, onError }, async (visit) => {
    const { token = "", ...values } = await readForm(visit.request);
    try {
      const result = await submit(visit, token, values);
      return result instanceof Response ? result : show(<p>{result}</p>);
    } catch (error) {
      if (error instanceof ApiError && error.field) return form(token, error);
      throw error;
    }
  });
}

export function mountLinkPages(
  api: Api,
  deps: Deps<"guards">,
  { addresses, credentials, provisioning }: Accounts,
): void {
  mountLinkPage(api, deps, {
    path: "/verify-email",
    title: "Verify your address",
    button: "Verify",
    fields: async (token) => (await addresses.inspect(token)).needsPassword && newPassword("newPassword"),
    async submit(visit, token, form) {
      const { returnUrl } = await addresses.verify(visit, token, form.newPassword);
      return returnUrl ? redirect(returnUrl) : "Your address is verified. You can close this page.";
    },
  });

  mountLinkPage(api, deps, {
    path: "/reset-password",
    title: "Reset your password",
    button: "Set password",
    async fields(token) {
      const { returnUrl } = await credentials.inspectReset(token);
      if (!returnUrl) return newPassword("newPassword");
      const appForm = new URL(returnUrl);
      appForm.searchParams.set("token", token);
      return redirect(appForm.href, 302);
    },
    async submit(visit, token, form) {
      await credentials.reset(visit, token, form.newPassword ?? "");
      return "Your password is set. Sign in with it now.";
    },
  });

  mountLinkPage(api, deps, {
    path: "/setup",
    title: "Create the first admin",
    button: "Create admin",
    async fields(token) {
      await provisioning.inspectFirstAdminLink(token);
      return [
        <Field name="email" label="Email" type="email" autocomplete="username" />,
        newPassword("password"),
      ];
    },
    async submit(visit, token, form) {
      await provisioning.createFirstAdmin(visit, token, check(applicationSchema, form));
      return "You are the admin now, and signed in.";
    },
  });
}
