import type { Caller } from "../../core/guards.ts";
import type { Visit } from "../../platform/http/visit.ts";
import type { Actor } from "../accounts/provisioning.ts";

/** The signed-in admin behind a request, as the audit trail names them. */
export function actorOf({ caller, visit }: { caller: Caller; visit: Visit }): Actor {
  return { id: caller.user.id, visit };
}
