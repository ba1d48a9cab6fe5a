const AGENTS = [
  "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 Version/18.1 Safari/605.1.15",
  "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 Chrome/131.0 Safari/537.36",
  "Mozilla/5.0 (X11; Linux x86_64; rv:133.0) Gecko/20100101 Firefox/133.0",
];
const TEAMS = ["support", "design", "billing", "research", "ops", "sales", "legal"];

/** Users over 60 days, and their sign-ins over 30. */
export async function seedPeople({ sql }, users, events) {
  await sql`select setseed(0.4)`;
  await sql`
    insert into auth.users (id, email, name, email_verified, access_tier, suspended_at, last_login_at, created_at)
    select md5(n::text), team || '-' || n || '@example.com', initcap(team) || ' ' || n, n % 9 <> 0,
           case when n % 6 = 0 then 'beta' else 'public' end, case when n % 17 = 0 then now() end,
           case when n % 9 <> 0 then now() - age * random() end, now() - age
    from generate_series(1, ${users}::int) n, lateral (select (${TEAMS}::text[])[1 + n % 7] as team,
                                                 random() ^ 1.2 * interval '60 days' as age) traits`;
  await sql`
    insert into auth.security_events (event_type, user_id, ip_address, user_agent, created_at)
    select case when n % 13 = 0 then 'LOGIN_FAILURE' else 'LOGIN_SUCCESS' end, md5((1 + n * 7 % ${users})::text),
           '203.0.113.' || n % 250, (${AGENTS}::text[])[1 + n % 3], time
    from (select n, now() - random() ^ 1.1 * interval '30 days' as time from generate_series(1, ${events}::int) n) times
    where extract(isodow from time) < 6 or n % 2 = 0 order by time`;
}
