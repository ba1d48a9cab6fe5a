import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { z } from "zod";
import { signSessionToken } from "../../src/core/identity/session-cookie.ts";
import { newId } from "../../src/platform/secrets.ts";
import { newEmail, useApp } from "../support/app.ts";

const app = useApp();
const RUNS_PER_ROUTE = 6;
/** An answer that takes this long is counted as a hang, with status 599. */
const HANG_MS = 30_000;
const SECRET = "a secret that no log may hold";

/** None of it is an address on the web, so the service is never sent anywhere. */
const junk = fc.oneof(
  fc.constantFrom(
    null,
    true,
    -1,
    0,
    2.5,
    2 ** 31,
    2 ** 53,
    1e308,
    [],
    [[]],
    [null],
    {},
    { __proto__: null, constructor: 1 },
  ),
  fc.constantFrom(
    "",
    " ",
    "\0",
    "\ud800",
    "%",
    "_",
    "\\",
    "'",
    "\n",
    "😀",
    "../..",
    "-1",
    "1e30",
    "9".repeat(20),
    "x".repeat(9000),
  ),
  fc.constantFrom(
    "0000-01-01T00:00:00Z",
    "9999-99-99",
    "+275760-09-13T00:00:00Z",
    "constructor",
    "__proto__",
  ),
  fc.string({ unit: "binary", maxLength: 8 }),
);

/** Mostly what the schema asks for, so that the handler is reached, with junk mixed in at every level. */
function near(schema, world, name = "", depth = 0) {
  const s = schema?.$ref ? world.schemas[schema.$ref.split("/").pop()] : (schema ?? {});
  const options = s.anyOf ?? s.oneOf ?? s.allOf;
  const inner = (child, key = name) => near(child, world, key, depth + 1);
  const type = [s.type].flat()[0];
  let fitting = junk;
  if (depth > 5) return junk;
  if (options) fitting = fc.oneof(...options.map((option) => inner(option)));
  else if (s.enum) fitting = fc.constantFrom(...s.enum);
  else if (type === "boolean") fitting = fc.boolean();
  else if (type === "integer" || type === "number")
    fitting = fc.constantFrom(1, 3, s.minimum ?? 1, s.maximum ?? 60);
  else if (type === "array") fitting = fc.array(inner(s.items), { minLength: 1, maxLength: 2 });
  else if (type === "string") fitting = fc.constantFrom(...world.textsFor(name, s));
  else if (type === "object") {
    const fields = Object.entries(s.properties ?? { any: {} }).map(([key, field]) => [
      key,
      inner(field, key),
    ]);
    fitting = fc.record(Object.fromEntries(fields), { requiredKeys: s.required ?? [] });
  }
  return fc.oneof({ arbitrary: fitting, weight: 5 }, { arbitrary: junk, weight: 1 });
}

/** An admin with a session, made without hashing: routes under test may end the last one's. */
async function newAdmin() {
  const [user, token] = [
    await app.core.users.create({ email: newEmail(), role: "admin", emailVerified: true }),
    newId(),
  ];
  await app.sql`insert into auth.sessions (id, token, user_id, expires_at) values (${newId()}, ${token}, ${user.id}, now() + interval '1 day')`;
  const cookie = `mana.session_token=${encodeURIComponent(signSessionToken(token, app.env.BETTER_AUTH_SECRET))}`;
  return { token, headers: { cookie } };
}

/** Things that exist, for the ids in paths and bodies, and every credential at once. */
async function buildWorld(schemas) {
  const { headers, token } = await newAdmin();
  const admin = app.client(headers);
  const user = await app.core.users.create({ email: newEmail() });
  const space = (await admin.post("organizations", { name: "Space" })).body.organization;
  const client = (
    await admin.post("/api/v1/admin/apps", { name: "App", scopes: ["directory:admin", "directory:read"] })
  ).body;
  const idsIn = {
    users: user.id,
    user: user.id,
    member: user.id,
    organizations: space.id,
    organization: space.id,
    gilden: space.id,
    org: space.id,
    apps: client.id,
  };
  return {
    schemas,
    secrets: [SECRET, token, client.apiKey],
    headers: { ...headers, "x-service-key": app.env.MANA_SERVICE_KEY, "x-api-key": client.apiKey },
    textsFor(name, { format }) {
      if (format === "email" || /email$/i.test(name)) return [user.email, "someone@example.com"];
      if (/password|token|secret/i.test(name)) return [SECRET];
      if (format === "date-time") return ["2030-01-01T00:00:00Z"];
      const known = idsIn[name.replace(/Id$/, "").replace("targetApp", "apps")];
      return known ? [known] : ["word", "6f1c2f0e-5b0a-4c56-9d3e-0a1b2c3d4e01"];
    },
  };
}

const spell = (value) =>
  encodeURIComponent(
    (typeof value === "string" ? value : JSON.stringify(value)).toWellFormed().slice(0, 3000),
  );

function requestsFor(path, { parameters = [], requestBody }, world) {
  const values = parameters.map(({ name, schema }) => {
    const owner = name === "id" ? /([\w-]+)\/{id}/.exec(path)?.[1] : name;
    return near(schema, world, owner ?? name);
  });
  const bodySchema = requestBody?.content["application/json"]?.schema;
  return fc
    .tuple(fc.tuple(...values), bodySchema ? near(bodySchema, world) : fc.constant(undefined), fc.nat())
    .map(([given, body, mask]) => {
      let url = `${path}?`;
      for (const [index, { name, in: place, required }] of parameters.entries()) {
        if (place === "path") url = url.replace(`{${name}}`, spell(given[index]).replaceAll(".", "-") || "-");
        else if (place === "query" && (required || (mask >> index) & 1))
          url += `${name}=${spell(given[index])}&`;
      }
      return { url, body: JSON.stringify(body) };
    });
}

test("generated input to every documented route gives no fault, a documented answer and no secret in a log", async () => {
  const document = JSON.parse(
    (await app.anonymous.get("/openapi.json")).text.replaceAll("#/components/schemas/", "#/$defs/"),
  );
  const { schemas } = document.components;
  const problems = new Set();
  let [world, successes] = [undefined, 0];

  for (const [path, operations] of Object.entries(document.paths)) {
    for (const [method, operation] of Object.entries(operations)) {
      if (operation.responses[200]?.content?.["text/event-stream"]) continue;
      world ??= await buildWorld(schemas);
      for (const { url, body } of await fc.sample(requestsFor(path, operation, world), {
        numRuns: RUNS_PER_ROUTE,
      })) {
        const sending = app.anonymous.send(method.toUpperCase(), url, body, world.headers);
        const answer = await Promise.race([sending, Bun.sleep(HANG_MS).then(() => ({ status: 599 }))]);
        const note = (problem) =>
          problems.add(`${method} ${url.slice(0, 120)} ${body?.slice(0, 200)}: ${problem}`);
        if (answer.status < 300) successes++;
        if (answer.status >= 500 && answer.body?.code !== "GRANT_NOT_CONFIGURED") note(answer.status);
        const described =
          operation.responses[answer.status] ??
          (answer.status >= 400 ? operation.responses.default : undefined);
        if (answer.body === undefined) continue;
        const schema = described?.content?.["application/json"]?.schema;
        const result = schema && z.fromJSONSchema({ ...schema, $defs: schemas }).safeParse(answer.body);
        if (!result?.success) note(`${answer.status} ${answer.text.slice(0, 200)} is not as documented`);
      }
      for (const secret of world.secrets)
        if (app.logs.join().includes(secret)) problems.add(`${method} ${path} logged a secret`);
      app.logs.length = 0;
      if (method === "delete" || /logout|suspend|role/.test(path)) world = undefined;
    }
  }
  expect([...problems]).toEqual([]);
  expect(successes).toBeGreaterThan(200);
}, 180_000);
