import { newId } from "../../src/platform/secrets.ts";
import { newEmail } from "../support/app.ts";

export const SPACES = "/api/v1/auth/organizations";
export const NATIVE = "/api/auth/organization";

/** A signed-in user made with no password, which saves two hashes. */
export async function person(app, fields = {}) {
  const user = await app.core.users.create({ email: newEmail(), emailVerified: true, ...fields });
  const session = { id: newId(), token: newId(), user_id: user.id, user_agent: "" };
  const now = app.clock.now();
  const times = { created_at: now, proved_at: now, last_activity_at: now, expires_at: new Date(+now + 6e8) };
  await app.sql`insert into auth.sessions ${app.sql({ ...session, ...times })}`;
  const signature = new Bun.CryptoHasher("sha256", app.env.BETTER_AUTH_SECRET)
    .update(session.token)
    .digest("base64");
  const browser = app.client({ origin: app.url });
  browser.cookies.set("mana.session_token", encodeURIComponent(`${session.token}.${signature}`));
  const accessToken = await app.core.accessTokens.sign(user, session.id);
  const bearer = app.client({ authorization: `Bearer ${accessToken}` });
  return { user, id: user.id, email: user.email, browser, bearer, accessToken };
}

export const serviceClient = (app, headers = {}) =>
  app.client({ "x-service-key": app.env.MANA_SERVICE_KEY, ...headers });

/** Seats a new person in a space, without an invitation. */
export async function seat(app, spaceId, role) {
  const someone = await person(app);
  const memberId = newId();
  await app.sql`
    insert into auth.members (id, organization_id, user_id, role) values (${memberId}, ${spaceId}, ${someone.id}, ${role})`;
  return { ...someone, memberId };
}

/** A team with an owner, and one more person for each role given. */
export async function team(app, ...roles) {
  const owner = await person(app);
  const { organization } = (await owner.bearer.post(SPACES, { name: "Rowing club" })).body;
  const others = await Promise.all(roles.map((role) => seat(app, organization.id, role)));
  const { id } = organization;
  return { id, path: `${SPACES}/${id}`, owner: { ...owner, memberId: organization.members[0].id }, others };
}

export const rolesIn = async (app, spaceId) =>
  (await app.sql`select role from auth.members where organization_id = ${spaceId} order by role`).map(
    (row) => row.role,
  );
