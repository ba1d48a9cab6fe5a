import type { Deps } from "../../core/core.ts";
import { unauthorized } from "../../platform/errors.ts";
import type { Guard } from "../../platform/http/api.ts";
import type { Apps } from "../apps/apps.ts";
import { readIdToken } from "../oidc/id-tokens.ts";

/** An app that acts for a user, as their ID token shows. */
export interface Bearer {
  userId: string;
  appId: string;
  approvalId: string;
  acr: string;
}

/** Takes an ID token, unless its session has ended, its user is suspended or its app is disconnected. */
export function idTokenGuard(
  { users, db, clock }: Deps<"users" | "db" | "clock">,
  apps: Apps,
): Guard<Bearer> {
  return {
    name: "an app, with a user's ID token",
    schemes: ["idToken"],
    async admit({ bearerToken = "" }) {
      const refusal = unauthorized("Send a valid ID token as the bearer token.");
      const claims = await readIdToken(apps.tokens, bearerToken);
      if (!claims) throw refusal;
      const { sub: userId, aud: appId, acr, sid } = claims;
      // Not the revocation feed: an ID token outlives its session's entry there.
      const [user, approvalId, session] = await Promise.all([
        users.byId(userId),
        apps.approvals.find(userId, appId),
        sid ? db.sql`select from auth.sessions where id = ${sid} and expires_at > ${clock.now()}` : undefined,
      ]);
      if (!user || user.suspendedAt || !approvalId || session?.length === 0) throw refusal;
      return { userId, appId, approvalId, acr };
    },
  };
}
