import { z } from "@hono/zod-openapi";
import type { ApiError } from "../../platform/errors.ts";
import type { Api } from "../../platform/http/api.ts";
import { readJson } from "../../platform/http/body.ts";
import type { Visit } from "../../platform/http/visit.ts";
import type { AuditedAccess } from "./access.ts";
import type { Action } from "./audit.ts";
import { fromBase64 } from "./keys.ts";
import { BASE, NO_VAULT, OK, tag } from "./routes.ts";
import { okSchema, recoveryWrapSchema, zeroKnowledgeSchema } from "./schemas.ts";
import type { KeyVault } from "./vault.ts";

const disableBody = z.object({ enable: z.literal(false) });
/** The calls that got as far as trying to turn the mode off. */
const disabling = new WeakSet<Visit>();

/** Which way a failed call wanted to switch, whether it failed before, on or after reading its body. */
async function switchAction(visit: Visit, error: ApiError): Promise<Action> {
  const disables = visit.request.bodyUsed
    ? error.field === "masterKey" || disabling.has(visit)
    : disableBody.safeParse(await readJson(visit.request).catch(() => undefined)).success;
  return disables ? "zk_disable" : "zk_enable";
}

export function mountRecoveryRoutes(api: Api, { recovery }: KeyVault, audited: AuditedAccess): void {
  api.route(
    {
      method: "post",
      path: `${BASE}/recovery-wrap`,
      summary: "Store the master key as sealed under the user's recovery code",
      tag,
      ...audited.fresh("recovery_set"),
      body: recoveryWrapSchema,
      response: okSchema,
      errors: { 400: "MASTER_KEY_MISMATCH", ...NO_VAULT },
    },
    async ({ caller, body }) => {
      await recovery.setWrap(caller, body);
      return OK;
    },
  );

  api.route(
    {
      method: "delete",
      path: `${BASE}/recovery-wrap`,
      summary: "Delete the recovery wrap",
      tag,
      ...audited.fresh("recovery_clear"),
      response: okSchema,
      errors: { ...NO_VAULT, 409: "ZK_ACTIVE" },
    },
    async ({ caller }) => {
      await recovery.clearWrap(caller);
      return OK;
    },
  );

  api.route(
    {
      method: "post",
      path: `${BASE}/zero-knowledge`,
      summary: "Turn zero-knowledge mode on or off",
      tag,
      ...audited.fresh(switchAction),
      body: zeroKnowledgeSchema,
      response: okSchema.extend({ zeroKnowledge: z.boolean() }),
      errors: { 400: "RECOVERY_WRAP_MISSING, MASTER_KEY_MISMATCH", ...NO_VAULT },
    },
    async ({ caller, body }) => {
      if (body.enable) await recovery.enableZeroKnowledge(caller);
      else {
        disabling.add(caller.visit);
        await recovery.disableZeroKnowledge(caller, fromBase64(body.masterKey));
      }
      return { ...OK, zeroKnowledge: body.enable };
    },
  );
}
