// Runs under Node 20 or Bun before anything is installed, so it may import built-in modules only.
import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = dirname(dirname(fileURLToPath(import.meta.url)));

/** Runs a set-up step with its output on stderr, which keeps `--json` output clean. */
function setUp(command, args, cwd) {
  const shell = process.platform === "win32" && command === "npm";
  const { status, error } = spawnSync(command, args, { cwd, shell, stdio: ["ignore", 2, 2] });
  if (status === 0) return;
  console.error(`mana-auth: "${command} ${args.join(" ")}" failed${error ? `: ${error.message}` : "."}`);
  process.exit(1);
}

/** In a clone, installs the dependencies unless they match the lockfile. A package has no lockfile. */
function install() {
  const lockfile = join(root, "package-lock.json");
  if (!existsSync(lockfile)) return;
  const wanted = createHash("sha256").update(readFileSync(lockfile)).digest("hex");
  const stamp = join(root, "node_modules", ".installed-lockfile");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;

  console.error("Installing dependencies…");
  if (process.versions.bun) setUp(process.execPath, ["install", "--no-save"], root);
  else setUp("npm", ["install", "--no-save", "--include=dev", "--no-audit", "--loglevel=error"], root);
  writeFileSync(stamp, wanted);
}

/** The Bun from the dependencies. Its install script may have been blocked, so run that if need be. */
function findBun() {
  const folder = dirname(createRequire(import.meta.url).resolve("bun/package.json"));
  const bun = join(folder, "bin", "bun.exe");
  if (spawnSync(bun, ["--version"]).status !== 0) setUp(process.execPath, ["install.js"], folder);
  return bun;
}

/** Hands over to Bun: passes signals on and exits as it does. */
export function launch(args) {
  install();
  const env = { ...process.env, MANA_LAUNCHER_PID: String(process.pid) };
  const child = spawn(findBun(), ["--no-env-file", ...args], { stdio: "inherit", env });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
  child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));

  // A killed npm cannot pass the signal on, and would leave the port taken.
  if (process.env.npm_lifecycle_event) {
    const parent = process.ppid;
    setInterval(() => process.ppid !== parent && child.kill("SIGTERM"), 200);
  }
}
