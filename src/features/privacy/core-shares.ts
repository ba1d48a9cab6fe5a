import { asc, eq, or, sql } from "drizzle-orm";
import type { Deps } from "../../core/core.ts";
import { accounts, knownDevices, links, securityEvents, sessions, verifications } from "../../core/tables.ts";
import type { User } from "../../core/users.ts";
import type { Message } from "../../platform/mail/transport.ts";
import type { Share } from "./shares.ts";

/** A mail's job holds its address sealed, and in clear where a server's refusal quoted it. */
async function dropMail({ db, keyring }: Deps<"db" | "keyring">, { id, email }: User): Promise<void> {
  const recipientOf = (sealed: string): string | undefined => {
    try {
      return (JSON.parse(keyring.openText(sealed, "mail")) as Message).to.toLowerCase();
    } catch {
      // One job that nobody can read must not stop every erasure.
      return undefined;
    }
  };
  // A mail that names no user, such as an invitation, may be to this one. Those that were sent all go, unread.
  const unsent = await db.sql<{ id: string; sealed: string }[]>`
    select id, data->>'sealed' as sealed from pgboss.job
    where name = 'mail' and data->>'userId' is null and state <> 'completed'`;
  const own = unsent.flatMap((job) => (recipientOf(job.sealed) === email ? job.id : []));
  await db.sql`
    delete from pgboss.job where name = 'mail' and (
      data->>'userId' = ${id} or id = any(${own}::uuid[]) or (data->>'userId' is null and state = 'completed'))`;
}

/** What `core/` holds on a user. Columns are named one by one, so that a new secret stays out. */
export function coreShares({ db, passwords, keyring }: Deps<"db" | "passwords" | "keyring">): Share[] {
  const { orm } = db;
  return [
    {
      name: "account",
      tables: ["auth.users", "auth.pending_signups", "auth.lockouts"],
      export: ({ suspendedAt, twoFactorEnabled, lastLoginAt, updatedAt }) => ({
        suspendedAt,
        twoFactorEnabled,
        lastLoginAt,
        updatedAt,
      }),
      async erase({ id, email }) {
        await passwords.unlock(email);
        await orm.delete(verifications).where(sql`strpos(${verifications.value}, ${JSON.stringify(id)}) > 0`);
      },
    },
    {
      name: "sessions",
      tables: ["auth.sessions"],
      export(user) {
        const { id, deviceId, deviceName, ipAddress, userAgent, createdAt, lastActivityAt, expiresAt } =
          sessions;
        const columns = {
          id,
          deviceId,
          deviceName,
          ipAddress,
          userAgent,
          createdAt,
          lastActivityAt,
          expiresAt,
        };
        return orm.select(columns).from(sessions).where(eq(sessions.userId, user.id));
      },
    },
    {
      name: "accounts",
      tables: ["auth.accounts"],
      export({ id }) {
        const { providerId, accountId, scope, createdAt, updatedAt } = accounts;
        return orm
          .select({ providerId, accountId, scope, createdAt, updatedAt })
          .from(accounts)
          .where(eq(accounts.userId, id));
      },
    },
    {
      name: "knownDevices",
      tables: ["auth.known_devices"],
      export: ({ id }) =>
        orm
          .select({ lastSeenAt: knownDevices.lastSeenAt })
          .from(knownDevices)
          .where(eq(knownDevices.userId, id)),
    },
    {
      name: "openLinks",
      tables: ["auth.links"],
      export({ id }) {
        const { purpose, email, expiresAt } = links;
        return orm.select({ purpose, email, expiresAt }).from(links).where(eq(links.userId, id));
      },
      erase: ({ id, email }) => orm.delete(links).where(or(eq(links.userId, id), eq(links.email, email))),
    },
    {
      name: "securityEvents",
      tables: ["auth.security_events"],
      async export({ id }) {
        const { eventType, ipAddress, userAgent, metadata, createdAt } = securityEvents;
        const events = await orm
          .select({ eventType, ipAddress, userAgent, metadata, createdAt })
          .from(securityEvents)
          .where(eq(securityEvents.userId, id))
          .orderBy(asc(securityEvents.id));
        // Where someone else acted, the address and browser are theirs.
        return events.map((event) =>
          (event.metadata.actor ?? id) === id ? event : { ...event, ipAddress: null, userAgent: null },
        );
      },
    },
    {
      name: "mail",
      tables: ["pgboss.job"],
      erase: (user) => dropMail({ db, keyring }, user),
    },
  ];
}
