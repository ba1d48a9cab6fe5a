import { register } from "../apps/support.ts";
import { newEmail } from "../support/app.ts";

export const EMPLOYEES = "/api/v1/employees";

export const newEmployee = (fields = {}) => ({
  company_email: newEmail(),
  first_name: "Ada",
  last_name: "Byron",
  job_title: "Analyst",
  department: "Research",
  ...fields,
});

/** A registered app; `client` sends its key. */
export async function appWith(app, scopes, fields = {}) {
  const registered = await register(app, { scopes, ...fields });
  return { ...registered, client: app.client({ "x-api-key": registered.apiKey }) };
}
