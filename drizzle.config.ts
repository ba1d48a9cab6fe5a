import { defineConfig } from "drizzle-kit";

export default defineConfig({
  dialect: "postgresql",
  schema: "./src/**/tables.ts",
  out: "./sql",
  casing: "snake_case",
  schemaFilter: ["auth"],
  dbCredentials: { url: process.env.DATABASE_URL ?? "" },
});
