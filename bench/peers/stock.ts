// Better Auth as its quick start sets it up, with the options that make it fastest at this work.
import { betterAuth } from "better-auth";
import { getMigrations } from "better-auth/db/migration";
import { jwt } from "better-auth/plugins";
import { Pool } from "pg";

const options = {
  baseURL: `http://localhost:${process.env.PORT}`,
  secret: crypto.randomUUID() + crypto.randomUUID(),
  database: new Pool({ connectionString: process.env.DATABASE_URL }),
  emailAndPassword: { enabled: true },
  session: { cookieCache: { enabled: true, maxAge: 3600 } },
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
  plugins: [jwt({ disableSettingJwtHeader: true })],
};
await (await getMigrations(options)).runMigrations();
Bun.serve({ hostname: "127.0.0.1", port: process.env.PORT, fetch: betterAuth(options).handler });
console.error("The peer is ready");
