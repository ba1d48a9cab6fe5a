import { z } from "@hono/zod-openapi";
import type { Deps } from "../../core/core.ts";
import { DAY, later } from "../../platform/clock.ts";
import { withFreshPlans } from "./listing.ts";

const SERIES_DAYS = 30;

export const statsSchema = z.object({
  totalUsers: z.int(),
  newUsers7d: z.int(),
  newUsers30d: z.int(),
  activeSessions: z.int(),
  uniqueUsers24h: z.int(),
  loginSuccess7d: z.int(),
  loginFailed7d: z.int(),
  generatedAt: z.date(),
  daily: z
    .array(z.object({ date: z.string(), newUsers: z.int(), loginSuccess: z.int(), loginFailed: z.int() }))
    .openapi({ description: "The last 30 days (UTC), oldest first" }),
});

export type Figures = z.output<typeof statsSchema>;

/** Figures about users and sign-ins, without personas. */
export class Stats {
  constructor(private readonly deps: Deps<"db" | "clock" | "jobs">) {
    deps.jobs.schedule("fold-user-counts", "*/5 * * * *", () => this.foldCounts());
  }

  read(): Promise<Figures> {
    const { db, clock } = this.deps;
    const now = clock.now();
    const ago = (days: number): Date => later(now, -days * DAY);

    return withFreshPlans(db, async () => {
      const { sql } = db;
      const noPersona = () => sql`coalesce(user_id, '') not in (select id from personas)`;
      const startOf = (day: string) => sql`(${sql.unsafe(day)})::timestamp at time zone 'UTC'`;
      const events = (type: string) =>
        sql`from auth.security_events where event_type = ${type} and ${noPersona()}`;
      const onDay = () => sql`created_at >= ${startOf("d.day")} and created_at < ${startOf("d.day + 1")}`;
      // Whole days come from the counts, and only the first, broken one from the users.
      const newSince = (time: Date) => sql`
        (select coalesce(sum(count), 0) from counts where day > auth.utc_day(${time}))::int +
        (select count(*) from auth.users where kind in ('human', 'system') and created_at > ${time}
         and created_at < (auth.utc_day(${time}) + 1)::timestamp at time zone 'UTC')::int`;

      const [figures] = await sql<[Omit<Figures, "generatedAt">]>`
        with personas as materialized (select id from auth.users where kind = 'persona'),
        counts as (select day, sum(count) as count from auth.user_counts where kind <> 'persona' group by day),
        days as (select auth.utc_day(${now}) - n as day from generate_series(0, ${SERIES_DAYS - 1}) n)
        select
          (select coalesce(sum(count), 0)::int from counts) as "totalUsers",
          ${newSince(ago(7))} as "newUsers7d",
          ${newSince(ago(30))} as "newUsers30d",
          (select count(*)::int from auth.sessions where expires_at > ${now} and ${noPersona()}) as "activeSessions",
          (select count(user_id)::int from (
            select user_id from auth.sessions where last_activity_at > ${ago(1)} and ${noPersona()}
            union select user_id ${events("LOGIN_SUCCESS")} and created_at > ${ago(1)}) seen) as "uniqueUsers24h",
          (select count(*)::int ${events("LOGIN_SUCCESS")} and created_at > ${ago(7)}) as "loginSuccess7d",
          (select count(*)::int ${events("LOGIN_FAILURE")} and created_at > ${ago(7)}) as "loginFailed7d",
          (select json_agg(json_build_object(
            'date', d.day,
            'newUsers', coalesce(count, 0),
            'loginSuccess', (select count(*) ${events("LOGIN_SUCCESS")} and ${onDay()}),
            'loginFailed', (select count(*) ${events("LOGIN_FAILURE")} and ${onDay()})) order by d.day)
           from days d left join counts using (day)) as daily`;
      return { ...figures, generatedAt: now };
    });
  }

  /** Replaces the rows of each day, kind and tier with their sum. */
  async foldCounts(): Promise<void> {
    await this.deps.db.sql`
      with taken as (
        delete from auth.user_counts where (day, kind, tier) in (
          select day, kind, tier from auth.user_counts group by 1, 2, 3 having count(*) > 1)
        returning *)
      insert into auth.user_counts (day, kind, tier, count)
      select day, kind, tier, sum(count) from taken group by 1, 2, 3 having sum(count) <> 0`;
  }
}
