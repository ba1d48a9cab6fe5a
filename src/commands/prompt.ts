import { createInterface } from "node:readline";
import { Writable } from "node:stream";

/** Reads one line without showing it. From a pipe it reads the first line. */
export async function askHidden(question: string): Promise<string> {
  const terminal = process.stdin.isTTY === true;
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input: process.stdin, output, terminal });
  lines.on("SIGINT", () => lines.close());
  if (terminal) process.stderr.write(question);
  try {
    for await (const line of lines) return line;
    return "";
  } finally {
    lines.close();
    if (terminal) process.stderr.write("\n");
  }
}
