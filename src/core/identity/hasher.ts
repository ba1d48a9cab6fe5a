import { availableParallelism } from "node:os";
import { hash, verify } from "@node-rs/argon2";
import { WorkQueue } from "../../platform/work-queue.ts";

/** Argon2id (the library's default variant) at OWASP's recommended cost. */
export const ARGON2 = { memoryCost: 19 * 1024, timeCost: 2, parallelism: 1 };

/** How many requests may wait for a password check, for each core that hashes. */
export const BACKLOG_PER_CORE = 256;

/** Hashing shares a thread pool with token checks, which stall unless it leaves them a core. */
export const HASHING_CORES = Math.max(1, availableParallelism() - 1);

/** Passwords are normalised, so that one matches however a keyboard composes its accents. */
export class Hasher {
  readonly #queue = new WorkQueue(HASHING_CORES, HASHING_CORES * BACKLOG_PER_CORE);

  hash(password: string): Promise<string> {
    return this.#queue.run(() => hash(password.normalize("NFKC"), ARGON2));
  }

  /** Without a stored hash it does the same work, so that an unknown address takes as long. */
  async matches(password: string, stored: string | null): Promise<boolean> {
    if (stored) return this.#queue.run(() => verify(stored, password.normalize("NFKC")));
    await this.hash(password);
    return false;
  }
}
