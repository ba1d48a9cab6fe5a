import type { Deps } from "../../core/core.ts";
import type { Caller } from "../../core/guards.ts";
import { describeAgent } from "../../core/identity/agent.ts";
import { clearSessionCookies } from "../../core/identity/session-cookie.ts";
import type { Session } from "../../core/identity/sessions.ts";
import type { User } from "../../core/users.ts";
import { notFound } from "../../platform/errors.ts";
import type { Visit } from "../../platform/http/visit.ts";

export interface ProfileChanges {
  name?: string | undefined;
  image?: string | null | undefined;
}

/** What signed-in users do to their own profile and sessions. */
export class SelfService {
  constructor(private readonly deps: Deps<"db" | "users" | "sessions" | "audit">) {}

  async updateProfile(visit: Visit, { user }: Caller, { name, image }: ProfileChanges): Promise<User> {
    const { db, users, audit } = this.deps;
    const fields = Object.entries({ name, image }).flatMap(([field, value]) =>
      value === undefined ? [] : field,
    );
    if (fields.length === 0) return user;
    return db.transaction(async () => {
      await audit.record("PROFILE_UPDATED", user.id, visit, { fields });
      return users.update(user.id, { name, image });
    });
  }

  async listSessions({
    user,
    session: own,
  }: Caller): Promise<(Session & { deviceName: string; current: boolean })[]> {
    return (await this.deps.sessions.list(user.id)).map((session) => ({
      ...session,
      deviceName: session.deviceName || describeAgent(session.userAgent),
      current: session.id === own.id,
    }));
  }

  async signOut(visit: Visit, { user, session, via }: Caller): Promise<void> {
    const { db, sessions, audit } = this.deps;
    await db.transaction(async () => {
      if (await sessions.end(user.id, session.id))
        await audit.record("LOGOUT", user.id, visit, { sessionId: session.id });
    });
    // A browser that signs out by token may hold the cookie of another session, which stays.
    if (via === "cookie" || !(await sessions.byCookie(visit))) clearSessionCookies(visit);
  }

  async endSession(visit: Visit, { user }: Caller, sessionId: string): Promise<void> {
    const { db, sessions, audit } = this.deps;
    await db.transaction(async () => {
      if (!(await sessions.end(user.id, sessionId))) throw notFound("session");
      await audit.record("SESSION_REVOKED", user.id, visit, { sessionId });
    });
  }

  async endSessions(visit: Visit, { user, session }: Caller, which: "others" | "all"): Promise<void> {
    const { db, users, sessions, audit } = this.deps;
    await db.transaction(async () => {
      await users.lock(user.id);
      const count = await sessions.endAll(user.id, which === "others" ? session.id : undefined);
      await audit.record("SESSION_REVOKED", user.id, visit, { which, count });
    });
  }
}
