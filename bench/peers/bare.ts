// A Hono route that only calls jose, with the key imported once.
import { Hono } from "hono";
import { importJWK, jwtVerify } from "jose";

const issuer = process.env.ISSUER;
const { keys } = await (await fetch(`${issuer}/.well-known/jwks.json`)).json();
const key = await importJWK(keys.find(({ alg }) => alg === "EdDSA"));

const app = new Hono().post("/api/v1/auth/validate", async (context) => {
  const { payload } = await jwtVerify((await context.req.json()).token, key, { issuer, audience: "mana" });
  return context.json({ valid: true, payload });
});
Bun.serve({ hostname: "127.0.0.1", port: process.env.PORT, fetch: app.fetch });
console.error("The peer is ready");
