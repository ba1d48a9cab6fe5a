import { beforeAll, expect, test } from "bun:test";
import { cpSync, readdirSync, realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { PASSWORD, useApp } from "../support/app.ts";
import { tempFolder } from "../support/postgres.ts";
import { ROOT } from "../support/process.ts";
import { run } from "./support.ts";

const app = useApp();
const installed = (name) => realpathSync(join(ROOT, "node_modules", name));
const [packs, project] = [tempFolder(), tempFolder()];

beforeAll(async () => {
  const quiet = ["--offline", "--no-update-notifier", "--cache", join(packs, "cache")];
  await run(["npm", "pack", "--pack-destination", packs, ...quiet], join(ROOT, "sdk"), { HOME: packs });
  const tarball = readdirSync(packs).find((name) => name.endsWith(".tgz"));
  cpSync(installed("jose"), join(packs, "jose"), { recursive: true });
  await Bun.write(join(project, "package.json"), '{"type": "module"}');
  const sources = [join(packs, tarball), join(packs, "jose")];
  await run(
    ["npm", "install", ...sources, "--install-links", "--ignore-scripts", "--no-audit", ...quiet],
    project,
  );
  cpSync(join(import.meta.dir, "consumer.js"), join(project, "consumer.js"));
}, 60_000);

test("the tarball brings nothing but jose, and its command", async () => {
  const packages = readdirSync(join(project, "node_modules")).filter((name) => !name.startsWith("."));
  expect(packages.sort()).toEqual(["jose", "mana-auth-sdk"]);
  await run([join(project, "node_modules/.bin/write-runtime-config"), "config.json", "KEY"], project, {
    KEY: "1",
  });
  expect(await Bun.file(join(project, "config.json")).json()).toEqual({ KEY: "1" });
});

test.each([
  ["node", "node"],
  ["bun", process.execPath],
])("every entry works from plain JavaScript on %s, and the process then ends", async (name, runtime) => {
  const user = await app.createUser();
  const variables = { MANA_AUTH_URL: app.url, EMAIL: user.email, PASSWORD, DEV_BYPASS_AUTH: "true" };
  expect(await run([runtime, "consumer.js"], project, variables)).toBe(`${name}\n`);
  expect(await app.sql`select from error_logs.error_logs where user_id = ${user.id}`).toHaveLength(1);
});

test("the browser entries bundle with no Node built-ins, and /client is 10 KB gzipped at most", async () => {
  for (const name of ["client", "vault", "errors", "config", "verify"]) {
    const entry = join(project, `${name}-entry.js`);
    await Bun.write(entry, `export * from "mana-auth-sdk/${name}";`);
    const outside = [];
    const onResolve = ({ path }) => void (/^(\.|\/|jose|mana-auth-sdk)/.test(path) || outside.push(path));
    const watch = { name: "watch", setup: (build) => build.onResolve({ filter: /./ }, onResolve) };
    const { outputs } = await Bun.build({
      entrypoints: [entry],
      target: "browser",
      minify: true,
      plugins: [watch],
    });
    const code = await outputs[0].text();
    expect([name, outside, /\bBuffer\b|\bBun\./.test(code)]).toEqual([name, [], false]);
    if (name === "client") expect(Bun.gzipSync(code).length).toBeWithin(1000, 10_000);
  }
});

test("the types resolve, and fit Hono's and Zod's", async () => {
  for (const name of ["hono", "zod"]) symlinkSync(installed(name), join(project, "node_modules", name));
  await Bun.write(
    join(project, "typed.ts"),
    `import { Hono } from "hono";
     import { z } from "zod";
     import { createAuthClient } from "mana-auth-sdk/client";
     import { createRuntimeConfig } from "mana-auth-sdk/config";
     import { createErrorTracker, honoErrorHandler } from "mana-auth-sdk/errors";
     import * as sdk from "mana-auth-sdk/hono";
     import { requireTier } from "mana-auth-sdk/node";
     import { createVault } from "mana-auth-sdk/vault";
     import { createVerifier } from "mana-auth-sdk/verify";

     const config = await createRuntimeConfig({ schema: z.object({ URL: z.string() }) }).load();
     const tracker = createErrorTracker({ errorTrackingUrl: config.URL, appId: "a" });
     const app = new Hono<{ Variables: sdk.AuthVariables }>();
     app.use("*", sdk.authMiddleware()).get("/health", sdk.healthRoute());
     app.get("/:id", sdk.requireTier("beta"), (c) => c.text(c.get("userId") + c.req.param("id")));
     app.notFound(sdk.notFoundHandler).onError(sdk.errorHandler).onError(honoErrorHandler(tracker));
     createVault(createAuthClient({ baseUrl: config.URL, storage: localStorage, fetch }));
     // @ts-expect-error
     config.OTHER;
     // @ts-expect-error
     requireTier("gold");
     // @ts-expect-error
     (await createVerifier({ issuer: "" }).verify("")).sub satisfies number;`,
  );
  const options = [
    "--noEmit",
    "--strict",
    "--skipDefaultLibCheck",
    "--module",
    "nodenext",
    "--target",
    "esnext",
    "--types",
    "",
  ];
  expect(await run([join(ROOT, "node_modules/.bin/tsc"), ...options, "typed.ts"], project)).toBe("");
});
