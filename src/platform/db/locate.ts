import { join } from "node:path";
import { generatedSecrets } from "../config/generated.ts";
import type { Config } from "../config/schema.ts";

export interface DatabaseLocation {
  url: string;
  /** Call after closing all connections. Stops the embedded database unless another process uses it. */
  release(): Promise<void>;
}

/** The database that `DATABASE_URL` names, or else the embedded one, started if need be. */
export async function locateDatabase(
  config: Pick<Config, "DATABASE_URL" | "DATA_DIR">,
): Promise<DatabaseLocation> {
  if (config.DATABASE_URL) return { url: config.DATABASE_URL, release: async () => {} };
  const { openEmbedded } = await import("./embedded/embedded.ts");
  return openEmbedded(
    join(config.DATA_DIR, "postgres"),
    generatedSecrets(config.DATA_DIR).EMBEDDED_DATABASE_PASSWORD,
  );
}
