import { hasCode } from "../auth-error.ts";
import { fromBase64, pause } from "../runtime.ts";
import { AUTH, type Call } from "./http.ts";
import type { TokenPair, TokenStorage, User } from "./types.ts";

/** A token is renewed this long before its end, so that it does not expire on its way. */
const MARGIN_MS = 30_000;
const RETRY_MS = 300;

export interface Stored extends TokenPair {
  /** By this device's clock, which may be far from the service's. */
  expiresAt: number;
  user: User;
}

function memoryStorage(): TokenStorage {
  const values = new Map<string, string>();
  return {
    getItem: (key) => values.get(key),
    setItem: (key, value) => values.set(key, value),
    removeItem: (key) => values.delete(key),
  };
}

function claimsOf(token: string): { sub: string; iat: number; exp: number } {
  return JSON.parse(String.fromCharCode(...fromBase64(token.split(".")[1] ?? "")));
}

function stamped({ accessToken, refreshToken }: TokenPair, user: User): Stored {
  const { exp, iat } = claimsOf(accessToken);
  return { accessToken, refreshToken, user, expiresAt: Date.now() + (exp - iat) * 1000 };
}

/** The tokens. Storage is read at each use and never cached, since another tab may have changed it. */
export class Session {
  readonly listeners = new Set<(user: User | null) => void>();
  readonly #call: Call;
  readonly #storage: TokenStorage;
  readonly #key: string;
  #userId: string | undefined;
  #renewing: Promise<Stored | undefined> | undefined;
  #changing: Promise<unknown> = Promise.resolve();

  constructor(call: Call, baseUrl: string, storage = memoryStorage()) {
    this.#call = call;
    this.#storage = storage;
    // Mobile secure stores take no other characters in a key.
    this.#key = `mana-auth.${baseUrl.replace(/^\w+:\/\/|\/+$/g, "").replace(/[^\w.-]/g, "_")}`;
  }

  async read(): Promise<Stored | undefined> {
    const text = await this.#storage.getItem(this.#key);
    let stored: Stored | undefined;
    try {
      const value = JSON.parse(text ?? "");
      if (value.accessToken && value.refreshToken && value.user.id) stored = value;
    } catch {
      // Nothing is stored, or nothing of ours.
    }
    return this.#noticed(stored);
  }

  async begin(tokens: TokenPair, user: User): Promise<void> {
    await this.#change(() => stamped(tokens, user));
  }

  async end(): Promise<void> {
    await this.#change(() => undefined);
  }

  async remember(user: User): Promise<void> {
    await this.#change((stored) => (stored?.user.id === user.id ? { ...stored, user } : stored));
  }

  /** A token that has not expired. Null if signed out; rejects if that is unknown. */
  token(): Promise<string | null> {
    return this.#tokenOtherThan(undefined);
  }

  /** Null also if another user has signed in meanwhile: a request must not be repeated in their name. */
  async replace(refused: string): Promise<string | null> {
    const token = await this.#tokenOtherThan(refused);
    return token && claimsOf(token).sub === claimsOf(refused).sub ? token : null;
  }

  async #tokenOtherThan(refused: string | undefined): Promise<string | null> {
    const stored = await this.read();
    if (!stored) return null;
    const lasts = (time: number): boolean =>
      stored.accessToken !== refused && stored.expiresAt > Date.now() + time;
    if (lasts(MARGIN_MS)) return stored.accessToken;
    this.#renewing ??= this.#exclusively("renew", () => this.#renew(stored)).finally(() => {
      this.#renewing = undefined;
    });
    try {
      return (await this.#renewing)?.accessToken ?? null;
    } catch (error) {
      if (lasts(0)) return stored.accessToken;
      throw error;
    }
  }

  async #renew({ refreshToken }: Stored): Promise<Stored | undefined> {
    const current = await this.read();
    if (current?.refreshToken !== refreshToken) return current;
    const refresh = (): Promise<TokenPair> => this.#call("POST", `${AUTH}/refresh`, { refreshToken });
    const tokens = await refresh()
      .catch(async (error: unknown) => {
        // If only the answer was lost, the token is spent, and works for a few more seconds.
        if (!hasCode(error, "NETWORK_ERROR") && !hasCode(error, "UNEXPECTED_RESPONSE")) throw error;
        await pause(RETRY_MS);
        return refresh();
      })
      .catch((error: unknown) => {
        // Only the service's own refusal signs out: no outage does, and no proxy's 401.
        if (!hasCode(error, "TOKEN_EXPIRED")) throw error;
        return undefined;
      });
    // A sign-in or sign-out in the meantime stands.
    return this.#change((stored) =>
      stored?.refreshToken === refreshToken ? tokens && stamped(tokens, stored.user) : stored,
    );
  }

  /** Reads and writes as one step, however slow the storage. */
  #change(next: (stored: Stored | undefined) => Stored | undefined): Promise<Stored | undefined> {
    const write = async (): Promise<Stored | undefined> => {
      const before = await this.read();
      const after = next(before);
      if (JSON.stringify(after) === JSON.stringify(before)) return after;
      await (after
        ? this.#storage.setItem(this.#key, JSON.stringify(after))
        : this.#storage.removeItem(this.#key));
      return this.#noticed(after);
    };
    const changed = this.#changing.then(() => this.#exclusively("change", write));
    this.#changing = changed.catch(() => {});
    return changed;
  }

  /** Across tabs, where there are Web Locks. Elsewhere the service's grace period covers a race. */
  async #exclusively<T>(name: string, work: () => Promise<T>): Promise<T> {
    const locks = globalThis.navigator?.locks;
    return locks ? locks.request(`${this.#key}.${name}`, work) : work();
  }

  #noticed(stored: Stored | undefined): Stored | undefined {
    if (stored?.user.id !== this.#userId) {
      this.#userId = stored?.user.id;
      for (const listener of this.listeners) queueMicrotask(() => listener(stored?.user ?? null));
    }
    return stored;
  }
}
