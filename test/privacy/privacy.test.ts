import { afterEach, beforeAll, describe, expect, test } from "bun:test";
import { publishEvent } from "../../src/core/events.ts";
import { DAY } from "../../src/platform/clock.ts";
import { quickSession, quickUser, register, retryNow, settled, useReceivers } from "../apps/support.ts";
import { relyingParty } from "../oidc/support.ts";
import { newEmail, PASSWORD, useApp } from "../support/app.ts";
import { refusal } from "../support/client.ts";
import { atOnce, eventually } from "../support/wait.ts";

const app = useApp();
const startReceiver = useReceivers();
const DATA = "/api/v1/me/data";
const SPACES = "/api/v1/auth/organizations";
let admin: Awaited<ReturnType<typeof quickUser>>;
beforeAll(async () => {
  admin = await quickUser(app, { role: "admin" });
});
afterEach(async () => {
  await app.sql`delete from auth.apps`;
});

const CREDITS = { balance: 5, totalEarned: 7, totalSpent: 2, transactionsCount: 3 };
const ANSWERS = {
  "user.data.summary": {
    entities: [
      { entity: "notes", count: 3, label: "Notes" },
      { entity: "tags", count: 1 },
    ],
    lastActivityAt: "2026-01-02T03:04:05.000Z",
    credits: CREDITS,
  },
  "user.data.export": { notes: ["one", "$& two"] },
  "user.data.erase": { deletedCount: 4 },
};
const healthy = ({ type }) => Response.json(ANSWERS[type]);

async function dataApp(name, answer = healthy) {
  const receiver = startReceiver(answer);
  const { id, webhookSecret } = await register(app, { name, dataUrl: receiver.url });
  return Object.assign(receiver, { id, secret: webhookSecret });
}

const exists = async ({ user }) => (await app.core.users.byId(user.id)) !== undefined;
const stale = ({ sessionId }) =>
  app.sql`update auth.sessions set proved_at = now() - interval '1 hour' where id = ${sessionId}`;

/** The tables, of every schema, in which a row holds the text. */
async function tablesHolding(text) {
  const tables = await app.sql`
    select format('%I.%I', schemaname, tablename) as name from pg_tables
    where schemaname not in ('pg_catalog', 'information_schema')`;
  const search = tables.map(
    ({ name }) => `select '${name}' as name from ${name} t where t::text ilike '%' || $1 || '%'`,
  );
  return (await app.sql.unsafe(search.join(" union "), [text])).map(({ name }) => name);
}

/** A user who has used everything. */
async function busyUser() {
  const name = `Zebedee ${crypto.randomUUID().slice(0, 8)}`;
  const busy = await app.signedInUser({ name });
  const { bearer, email } = busy;
  const succeeded = async (call) => {
    const { status, body, text } = await call;
    expect([text, status < 300]).toEqual([text, true]);
    return body;
  };
  const { key } = await succeeded(bearer.post("/api/v1/api-keys", { name: `Key of ${name}` }));
  const { masterKey } = await succeeded(bearer.post("/api/v1/me/encryption-vault/init"));
  await succeeded(bearer.patch("/api/v1/settings/app/notes", { signature: name }));
  await succeeded(bearer.post(SPACES, { name: `Club of ${name}` }));
  await succeeded(
    bearer.post("/api/v1/errors", {
      errorCode: "E",
      errorType: "E",
      message: `Failed for ${name}`,
      appId: "notes",
    }),
  );
  await succeeded(app.anonymous.post("forgot-password", { email }));
  await app.anonymous.post("login", { email, password: "not the password" });
  const host = await quickUser(app);
  const { organization } = await succeeded(host.bearer.post(SPACES, { name: "Hosts" }));
  await succeeded(host.bearer.post(`${SPACES}/${organization.id}/invite`, { email }));
  const party = await relyingParty(app);
  const tokens = await party.signIn(busy, { scope: "openid email profile offline_access" });
  await party.authorize(busy, { login_hint: email });
  await publishEvent(app.core, "employee.deactivated", { email: email.toUpperCase() });
  return {
    ...busy,
    name,
    party,
    tokens,
    secrets: [key, masterKey, tokens.access_token, tokens.refresh_token],
  };
}

test("every table that refers to users is in export and erasure", async () => {
  const unanswered = async () => {
    const { all } = app.features.privacy.shares;
    const tables = await app.sql`
      select n.nspname || '.' || c.relname as name,
             exists (select from pg_constraint where conrelid = c.oid and confrelid = 'auth.users'::regclass
                     and confdeltype in ('c', 'n')) as follows
      from pg_class c join pg_namespace n on n.oid = c.relnamespace
      where c.relkind in ('r', 'p') and n.nspname !~ '^(pg_|information_schema)' and c.oid <> 'auth.users'::regclass and (
        exists (select from pg_constraint where conrelid = c.oid and confrelid = 'auth.users'::regclass) or
        exists (select from pg_attribute where attrelid = c.oid and attname ~ '(^|_)(user_id|email)$'))
      order by 1`;
    return tables.flatMap(({ name, follows }) => {
      const share = all.find((candidate) => candidate.tables.includes(name));
      return share && (follows || share.erase) ? [] : name;
    });
  };
  const advice =
    "These tables refer to users, but are missing from data export and erasure. Where the feature is created, in " +
    'its file in src/wiring/, call privacy.shares.add({ name: "example", tables: ["auth.example"], ' +
    "export: (user) => …, erase: (user) => … }). `erase` may be left out if a foreign key to auth.users " +
    "cascades, and `export` if the table holds only secrets.";
  expect(await unanswered(), advice).toEqual([]);

  await app.sql.unsafe(
    "create table auth.new_a (owner text references auth.users); create table auth.new_b (user_id text)",
  );
  const found = await unanswered();
  await app.sql`drop table auth.new_a, auth.new_b`;
  expect(found).toEqual(["auth.new_a", "auth.new_b"]);
});

test("a healthy, a slow and a down app take part, and the last two erase once they can", async () => {
  const [well, slow, down] = [
    await dataApp("A"),
    await dataApp("B", () => new Promise(() => {})),
    await dataApp("C"),
  ];
  await down.stop();
  const [reader, leaver] = [await quickUser(app), await quickUser(app)];
  const exporting = reader.bearer.get(`${DATA}/export`);
  const [{ body: summary }, { body: erased }] = await Promise.all([
    reader.bearer.get(DATA),
    leaver.bearer.delete(DATA),
  ]);
  const absent = { icon: null, available: false, entities: [], totalCount: 0 };
  const { credits, ...reported } = ANSWERS["user.data.summary"];
  expect(summary).toEqual({
    user: expect.objectContaining({ id: reader.user.id, email: reader.user.email }),
    auth: { sessionsCount: 1, accountsCount: 0, has2FA: false, lastLoginAt: expect.any(String) },
    credits,
    projects: [
      { projectId: well.id, projectName: "A", icon: null, available: true, totalCount: 4, ...reported },
      { projectId: slow.id, projectName: "B", ...absent, error: "No answer within 5 seconds" },
      { projectId: down.id, projectName: "C", ...absent, error: "Not reachable" },
    ],
    totals: { totalEntities: 4, projectsWithData: 1 },
  });
  expect(erased).toEqual({
    success: true,
    deletedFromProjects: [
      { projectId: well.id, projectName: "A", success: true, deletedCount: 4 },
      { projectId: slow.id, projectName: "B", success: false, pending: true },
      { projectId: down.id, projectName: "C", success: false, pending: true },
    ],
    deletedFromAuth: { sessions: 1, accounts: 0, credits: 0, user: true },
    totalDeleted: 6,
  });

  slow.answer = healthy;
  await eventually(async () => (await admin.bearer.get("/api/v1/admin/jobs?queue=erasure")).body.jobs.length);
  down.start();
  await retryNow(app, "erasure");
  await down.next("user.data.erase", { userId: leaver.user.id });
  await settled(app, "erasure");
  expect(await app.sql`select from auth.pending_erasures`).toHaveLength(0);
  const erasures = ({ messages }) => messages.filter(({ type }) => type === "user.data.erase");
  expect(erasures(well)).toHaveLength(1);
  expect(erasures(slow)).toEqual(Array(2).fill(erasures(slow)[0]));

  const { body: exported, headers } = await exporting;
  expect(headers.get("content-disposition")).toMatch(/^attachment; filename=".+\.json"$/);
  expect(exported).toMatchObject({ exportVersion: "2.0", data: summary });
  expect(exported.details.projects.map(({ available, data }) => [available, data])).toEqual([
    [true, ANSWERS["user.data.export"]],
    [false, null],
    [false, null],
  ]);
  expect(well.refused + slow.refused + down.refused).toBe(0);
});

test("an answer that is huge, endless, not JSON or wrong makes only that app unavailable", async () => {
  const chunk = new TextEncoder().encode(" ".repeat(65536));
  const endless = () =>
    new Response(
      new ReadableStream({ pull: async (stream) => stream.enqueue(await Bun.sleep(0).then(() => chunk)) }),
    );
  const good = await dataApp("1 good");
  await dataApp("2 good");
  await dataApp("3 huge", () => new Response(`"${"x".repeat(17 * 2 ** 20)}"`));
  await dataApp("4 endless", endless);
  await dataApp("5 page", () => new Response("<html>"));
  await dataApp("6 moved", () => Response.redirect(good.url, 307));
  const odd = `{"entities":[{"entity":"x","count":-1}],"id":12345678901234567890,"deep":${"[".repeat(50_000)}${"]".repeat(50_000)}}`;
  await dataApp("7 odd", () => new Response(odd));
  const { bearer, accessToken } = await quickUser(app);

  const { projects, credits } = (await bearer.get(DATA)).body;
  expect(projects.map(({ error }) => error)).toEqual([
    undefined,
    undefined,
    "The answer is larger than 256 KiB",
    "The answer is larger than 256 KiB",
    "The answer is not JSON",
    "Answered with status 307",
    "The answer is wrong at: entities.0.count",
  ]);
  expect(credits).toEqual({ balance: 10, totalEarned: 14, totalSpent: 4, transactionsCount: 6 });
  const text = await (
    await fetch(`${app.url}${DATA}/export`, { headers: { authorization: `Bearer ${accessToken}` } })
  ).text();
  expect(text).toContain(odd);
  const exported = JSON.parse(text.replace(odd, "0")).details.projects;
  expect(exported.map(({ available }) => available)).toEqual([true, true, false, false, false, false, true]);
  const { deletedFromProjects } = (await bearer.delete(DATA)).body;
  expect(deletedFromProjects.map(({ success }) => success)).toEqual([
    true,
    true,
    false,
    false,
    false,
    false,
    false,
  ]);
});

test("the export holds everything but secrets, and after erasure no table holds the address or name", async () => {
  const listener = startReceiver();
  listener.secret = (await register(app, { webhookUrl: listener.url })).webhookSecret;
  const { user, email, name, browser, accessToken, party, tokens, secrets } = await busyUser();
  const { body, text } = await browser.get(`${DATA}/export`);
  expect(body.details).toMatchObject({
    sessions: [{ ipAddress: "127.0.0.1" }],
    passkeys: [],
    accounts: [{ providerId: "credential" }],
    apiKeys: [{ name: `Key of ${name}` }],
    securityEvents: expect.arrayContaining([expect.objectContaining({ eventType: "LOGIN_FAILURE" })]),
    settings: { appOverrides: { notes: { signature: name } } },
    spaces: {
      memberships: [{ type: "personal" }, { type: "team" }],
      invitationsReceived: [{ status: "pending" }],
    },
    connectedApps: [{ appId: party.id }],
    appTokens: { refresh: [{ appId: party.id }] },
  });
  expect(text).toContain(`Failed for ${name}`);
  const stored = await app.sql`
    select token as secret from auth.sessions union select password from auth.accounts union select hash from auth.links
    union select wrapped_mk from auth.encryption_vaults union select token from auth.oauth_refresh_tokens`;
  for (const secret of [...secrets, ...stored.map((row) => row.secret)]) expect(text).not.toContain(secret);

  expect((await tablesHolding(email)).length).toBeGreaterThan(3);
  const events = (await app.sql`select id from auth.security_events where user_id = ${user.id}`).map(
    ({ id }) => id,
  );
  expect((await browser.delete(DATA)).body.deletedFromAuth).toEqual({
    sessions: 1,
    accounts: 1,
    credits: 0,
    user: true,
  });
  expect(browser.cookies.has("mana.session_token")).toBe(false);
  expect([await app.isValid(accessToken), await party.isActive(tokens.refresh_token)]).toEqual([
    false,
    false,
  ]);
  await app.mail.next(email, /has been deleted/);
  await listener.next("user.deleted", { userId: user.id });
  await app.mailSettled();
  for (const trace of [email, email.split("@")[0], name]) expect(await tablesHolding(trace)).toEqual([]);

  const kept =
    await app.sql`select * from auth.security_events where id in ${app.sql(events)} or event_type = 'ACCOUNT_DELETED'`;
  expect(kept.length).toBeGreaterThan(events.length);
  for (const row of kept) expect([row.user_id, row.ip_address, row.user_agent]).toEqual([null, null, null]);
  await app.features.privacy.erasure.dropSentMail();
  expect(
    await app.sql`select from pgboss.job where name = 'mail' and data->>'userId' = ${user.id}`,
  ).toHaveLength(0);
});

test("erasure drops unsent mail to the address that names no user, and nobody else's", async () => {
  const { db, mailer } = app.core;
  const { user, bearer } = await quickUser(app);
  const another = newEmail();
  await db.transaction(async () => {
    for (const email of [user.email, another]) {
      await mailer.send("refused", { email, locale: "en" }, () => ({ subject: "Hello", paragraphs: [] }));
      await db.sql`
        update pgboss.job set state = 'failed', output = jsonb_build_object('message', ${`550 <${email}>`}::text)
        where name = 'mail' and data->>'kind' = 'refused' and state = 'created'`;
    }
  });
  expect((await bearer.delete(DATA)).status).toBe(200);
  expect(await tablesHolding(user.email)).toEqual([]);
  const left = await app.sql`delete from pgboss.job where data->>'kind' = 'refused' returning output`;
  expect(left.map(({ output }) => output.message)).toEqual([`550 <${another}>`]);
});

describe("who may erase", () => {
  test("the only owner of a shared space and the last admin are refused, and no app is asked", async () => {
    const holder = await dataApp("A");
    const [owner, member] = [await quickUser(app), await quickUser(app)];
    const { organization } = (await owner.bearer.post(SPACES, { name: "Choir" })).body;
    const invitation = (
      await owner.bearer.post(`${SPACES}/${organization.id}/invite`, { email: member.user.email })
    ).body;
    await member.bearer.post(`${SPACES}/accept-invitation`, { invitationId: invitation.id });
    for (const answer of [
      await owner.bearer.delete(DATA),
      await owner.bearer.delete("account"),
      await admin.bearer.delete(`/api/v1/admin/users/${owner.user.id}/data`),
    ])
      expect(refusal(answer)).toEqual([409, "OWNERSHIP_TRANSFER_REQUIRED"]);
    expect((await owner.browser.form("/account/delete", { _confirmed: "yes" })).text).toContain("Choir");
    expect(refusal(await admin.bearer.delete(DATA))).toEqual([409, "LAST_ADMIN"]);
    expect([await exists(owner), await exists(admin), holder.messages]).toEqual([true, true, []]);
    expect(await app.sql`select from auth.pending_erasures`).toHaveLength(0);
    for (const leaving of [member, owner]) expect((await leaving.bearer.delete(DATA)).status).toBe(200);
  });

  test("a stale session, a stranger and another site are refused on every door", async () => {
    const [user, staleAdmin] = [await quickUser(app), await quickSession(app, admin.user)];
    const path = `/api/v1/admin/users/${user.user.id}/data`;
    for (const door of [DATA, "account"]) {
      expect((await user.browser.delete(door, undefined, { origin: "https://other.test" })).status).toBe(403);
      expect((await app.anonymous.delete(door)).status).toBe(401);
    }
    for (const [method, end] of [
      ["GET", ""],
      ["GET", "/export"],
      ["DELETE", ""],
    ]) {
      expect(refusal(await user.bearer.send(method, path + end))).toEqual([403, "FORBIDDEN"]);
      expect((await app.anonymous.send(method, DATA + end)).status).toBe(401);
      expect((await admin.bearer.send(method, `/api/v1/admin/users/nobody/data${end}`)).status).toBe(404);
    }
    await Promise.all([user, staleAdmin].map(stale));
    for (const answer of [
      await user.bearer.delete(DATA),
      await user.bearer.delete("account", { password: "x" }),
      await staleAdmin.bearer.delete(path),
    ])
      expect(refusal(answer)).toEqual([403, "REAUTH_REQUIRED"]);
    expect((await user.browser.form("/account/delete", { _confirmed: "yes" })).status).toBe(403);
    expect(await exists(user)).toBe(true);
  });

  test("DELETE /account takes the password, however fresh the session is", async () => {
    const user = await app.signedInUser();
    expect(refusal(await user.bearer.delete("account"))).toEqual([400, "VALIDATION"]);
    expect(refusal(await user.bearer.delete("account", { password: "not the password" }))).toEqual([
      401,
      "INVALID_CREDENTIALS",
    ]);
    expect((await user.bearer.delete("account", { password: PASSWORD })).body.success).toBe(true);
    expect(await exists(user)).toBe(false);
    expect((await app.anonymous.post("register", { email: user.email, password: PASSWORD })).status).toBe(
      200,
    );
  });

  test("admins see and erase a user, once however many ask, and an erased admin's acts turn anonymous", async () => {
    const holder = await dataApp("A");
    const [user, other] = [
      await quickUser(app, { email: newEmail(), locale: "de" }),
      await quickUser(app, { role: "admin" }),
    ];
    const path = `/api/v1/admin/users/${user.user.id}/data`;
    expect((await other.bearer.get(path)).body.user.id).toBe(user.user.id);
    const { securityEvents } = (await user.bearer.get(`${DATA}/export`)).body.details;
    expect(securityEvents[0]).toMatchObject({
      eventType: "DATA_VIEWED",
      ipAddress: null,
      metadata: { actor: other.user.id },
    });
    const answers = await atOnce(5, () => other.bearer.delete(path));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 404, 404, 404, 404]);
    expect(holder.messages.filter(({ type }) => type === "user.data.erase")).toHaveLength(1);
    await app.mail.next(user.user.email, /wurde gelöscht/);

    const acts = (actor) =>
      app.sql`select event_type, ip_address from auth.security_events where metadata->>'actor' = ${actor} order by id`;
    expect((await acts(other.user.id)).at(-1)).toEqual({
      event_type: "ACCOUNT_DELETED",
      ip_address: "127.0.0.1",
    });
    await other.bearer.delete(DATA);
    expect([(await acts(other.user.id)).length, (await acts("erased")).at(-1)]).toEqual([
      0,
      { event_type: "ACCOUNT_DELETED", ip_address: null },
    ]);
  });
});

test("an erasure whose job has given up is asked for again", async () => {
  const holder = await dataApp("A", () => new Response(null, { status: 500 }));
  await (await quickUser(app)).bearer.delete(DATA);
  await app.sql`update pgboss.job set state = 'failed' where name = 'erasure'`;
  await app.sql`update auth.pending_erasures set queued_at = ${new Date(Date.now() - 2 * DAY)}`;
  holder.answer = healthy;
  await atOnce(3, () => app.features.privacy.erasure.inApps.requeue());
  await settled(app, "erasure");
  expect(holder.messages).toHaveLength(2);
  expect(await app.sql`select from auth.pending_erasures`).toHaveLength(0);
});
