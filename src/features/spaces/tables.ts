import { index, integer, text, unique } from "drizzle-orm/pg-core";
import { owner, users } from "../../core/tables.ts";
import { auth, instant } from "../../platform/db/tables.ts";

/** Spaces, in the format of Better Auth's organization plugin. A trigger on users makes the personal ones. */
export const organizations = auth.table("organizations", {
  id: text().primaryKey(),
  name: text().notNull(),
  slug: text().notNull().unique(),
  logo: text(),
  /** JSON, as text. */
  metadata: text(),
  /** Set on a personal space, of which a user has exactly one. */
  personalUserId: text()
    .unique("organizations_one_personal_space")
    .references(() => users.id, { onDelete: "cascade" }),
  createdAt: instant().notNull().defaultNow(),
});

export const members = auth.table(
  "members",
  {
    id: text().primaryKey(),
    organizationId: text()
      .notNull()
      .references(() => organizations.id, { onDelete: "cascade" }),
    userId: owner(),
    role: text().notNull().default("member"),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [unique("members_once").on(table.organizationId, table.userId), index().on(table.userId)],
);

/** The last suffix given to a slug that several users want, by the slug's hash, so that none is searched for. */
export const slugCounters = auth.table("slug_counters", {
  hash: text().primaryKey(),
  last: integer().notNull(),
});
