import { join } from "node:path";
import { freePort } from "../../src/platform/db/embedded/embedded.ts";
import { Client } from "./client.ts";
import { tempFolder } from "./postgres.ts";
import { eventually } from "./wait.ts";

export const ROOT = join(import.meta.dir, "../..");

/** Starts the command line as a process of its own, with only the given variables. */
export function spawnCli(
  args,
  env,
  {
    cwd = tempFolder(),
    stdin = "",
    command = [process.execPath, "--no-env-file", join(ROOT, "src/cli.ts")],
  } = {},
) {
  const child = Bun.spawn([...command, ...args], {
    cwd,
    env: { PATH: process.env.PATH, ...env },
    stdin: Buffer.from(stdin),
    stdout: "pipe",
    stderr: "pipe",
  });
  const output = { stdout: "", stderr: "" };
  const collect = async (name) => {
    for await (const text of child[name].pipeThrough(new TextDecoderStream())) output[name] += text;
  };
  return { child, output, drained: Promise.all([collect("stdout"), collect("stderr")]) };
}

/** Runs a command to its end. */
export async function cli(args, env = {}, options = {}) {
  const { child, output, drained } = spawnCli(args, env, options);
  const [code] = await Promise.all([child.exited, drained]);
  return { code, ...output, json: args.includes("--json") ? JSON.parse(output.stdout) : undefined };
}

/** Runs `serve` until it is ready. Use it with `await using`, which stops it. */
export async function serve(variables, { cwd = tempFolder(), port = freePort(), ...options } = {}) {
  const env = { ...variables, PORT: String(port) };
  const { child, output } = spawnCli(["serve"], env, { cwd, ...options });
  await eventually(() => output.stderr.includes("is ready") || child.exitCode !== null, 40_000);
  if (child.exitCode !== null) throw new Error(`serve failed: ${output.stderr}`);
  const url = `http://localhost:${env.PORT}`;
  const stop = (signal = "SIGTERM") => {
    child.kill(signal);
    return child.exited;
  };
  return {
    url,
    cwd,
    env,
    output,
    child,
    stop,
    client: (headers?) => new Client(url, headers),
    [Symbol.asyncDispose]: () => stop(),
  };
}
