import { ACTOR } from "../apps/support.ts";

/** A file that arrives in chunks of `size` bytes. */
export function sourceOf(content, size = 65536) {
  const bytes = Buffer.from(content);
  return {
    size: bytes.length,
    async *open() {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    },
  };
}

export async function importFile(app, kind, content, options = {}) {
  const importer = await app.features.imports.importer();
  return importer.import({ actor: ACTOR, kind, source: sourceOf(content), ...options });
}

export async function exportFile(app, kind) {
  return (await Array.fromAsync((await app.features.imports.importer()).export(ACTOR, kind, true))).join("");
}

export const jsonLines = (rows) => rows.map((row) => JSON.stringify(row)).join("\n");
export const counts = ({ created, updated, unchanged, invalid }) => [created, updated, unchanged, invalid];
export const places = ({ problems }) => problems.map(({ line, column }) => `${line} ${column}`);
