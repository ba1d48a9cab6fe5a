// Builds the app once, writes its config.json, and serves the result as any static host would.
import { execFileSync } from "node:child_process";
import { join } from "node:path";

const dist = process.env.DIST ?? join(import.meta.dirname, "dist");
await Bun.build({
  entrypoints: [join(import.meta.dirname, "index.html")],
  outdir: dist,
  minify: true,
  define: { "process.env.NODE_ENV": '"production"' },
});

// In a container's entry point, this is: write-runtime-config dist/config.json MANA_AUTH_URL
const command = join(import.meta.dirname, "../../sdk/bin/write-runtime-config.js");
execFileSync(process.execPath, [command, join(dist, "config.json"), "MANA_AUTH_URL=http://localhost:3001"]);

const server = Bun.serve({
  hostname: "127.0.0.1",
  port: process.env.PORT ?? 5173,
  async fetch(request) {
    const file = Bun.file(join(dist, new URL(request.url).pathname.replace(/\/$/, "/index.html")));
    return (await file.exists()) ? new Response(file) : new Response("Not found", { status: 404 });
  },
});
console.error(`The browser example is ready at http://localhost:${server.port}`);
