import { type JWTHeaderParameters, type JWTVerifyOptions, type JWTVerifyResult, jwtVerify } from "jose";
import { AuthError } from "../auth-error.ts";
import { addressOption, pause } from "../runtime.ts";
import type { AccessClaims, AppClaims, ConsentClaims } from "./claims.ts";
import { Feed } from "./feed.ts";
import { Keys, type PublicKey } from "./keys.ts";

export interface VerifierOptions {
  /** The service's `BASE_URL`. */
  issuer: string;
  /** The service's `JWT_AUDIENCE`; `mana` by default. */
  audience?: string | undefined;
  /** Where this process reaches the service, if not at `issuer`. */
  url?: string | undefined;
  /** Milliseconds without the feed after which tokens are refused. By default they never are. */
  maxStaleness?: number | undefined;
  /** Milliseconds that a check waits for the first catch-up; 5,000 by default. */
  startupTimeout?: number | undefined;
  /** Hears of each failure to reach the service. The verifier tries again by itself. */
  onError?: ((error: unknown) => void) | undefined;
  /** Stands in for `Date.now`. */
  now?: (() => number) | undefined;
}

export interface VerifierStatus {
  /** Whether it has caught up once, and is not closed. */
  ready: boolean;
  /** Milliseconds for which revocations may have been missed. */
  staleness: number;
  /** How many it holds. */
  revocations: number;
}

export interface Verifier {
  /** Checks a user's access token. */
  verify(token: string): Promise<AccessClaims>;
  /** Checks a token with which another app calls the app `appId`. */
  verifyAppToken(token: string, expected: { appId: string }): Promise<AppClaims>;
  /** Checks a consent to read `dataSource`, and from which user and to which app if those are given. */
  verifyConsentToken(
    token: string,
    expected: { dataSource: string; userId?: string; appId?: string },
  ): Promise<ConsentClaims>;
  /** Resolves once tokens can be checked, or rejects after `startupTimeout`. */
  ready(): Promise<void>;
  status(): VerifierStatus;
  /** Ends its connections and timers. Later checks are refused. */
  close(): Promise<void>;
}

const refused = (code: string, message: string, cause?: unknown): AuthError =>
  new AuthError(code, message, { status: 401, cause });

const unavailable = (code: string, message: string, cause?: unknown): AuthError =>
  new AuthError(code, message, { status: 503, retryAfterSec: 1, cause });

function explain(error: unknown): AuthError {
  if (error instanceof AuthError) return error;
  const { code, claim } = error as { code?: string; claim?: string };
  if (code === "ERR_JWT_EXPIRED") return refused("TOKEN_EXPIRED", "The token has expired.", error);
  const message = claim ? `The token's "${claim}" is not the expected one.` : "The token is not valid.";
  return refused("TOKEN_INVALID", message, error);
}

function required(name: string, value: string | undefined): string {
  if (!value) throw new TypeError(`${name}: is required`);
  return value;
}

/** Starts following the service at once. */
export function createVerifier(options: VerifierOptions): Verifier {
  const issuer = addressOption("issuer", options.issuer);
  const url = addressOption("url", options.url ?? issuer);
  const { maxStaleness, startupTimeout = 5000, now = Date.now } = options;
  const audience = options.audience || "mana";
  if (maxStaleness !== undefined && !(maxStaleness >= 0)) {
    throw new TypeError("maxStaleness: must be a number of milliseconds");
  }

  const closing = new AbortController();
  /** Aborts when the wait for the first catch-up is over, either way. */
  const starting = new AbortController();
  const missing = new Set(["keys", "feed"]);
  let lastFailure: unknown;

  const arrived = (part: string): void => {
    missing.delete(part);
    if (missing.size === 0) starting.abort();
  };
  const onError = (error: unknown): void => {
    lastFailure = error;
    try {
      options.onError?.(error);
    } catch {
      // A faulty listener must not end the following.
    }
  };
  const onCaughtUp = (): void => {
    // Keys may have been withdrawn while the service was out of reach.
    if (!missing.has("feed")) keys.reload().catch(() => {});
    arrived("feed");
  };

  const keys = new Keys(url, closing.signal);
  const feed = new Feed({ url, signal: closing.signal, now, onCaughtUp, onError });
  const following = Promise.all([feed.follow(), keys.follow(() => arrived("keys"), onError)]);

  let waiting: Promise<void> | undefined;
  async function ready(): Promise<void> {
    if (!starting.signal.aborted) {
      waiting ??= pause(startupTimeout, starting.signal).then(() => {
        waiting = undefined;
      });
      await waiting;
    }
    assertOpen();
    if (missing.size === 0) return;
    throw unavailable("VERIFIER_NOT_READY", "The sign-in service has not been reached yet.", lastFailure);
  }

  function assertOpen(): void {
    if (closing.signal.aborted) throw unavailable("VERIFIER_CLOSED", "The verifier is closed.");
  }

  function usable(found: PublicKey | undefined, alg: string): CryptoKey {
    if (found?.alg === alg) return found.key;
    throw refused("TOKEN_INVALID", "The token was not signed with a key of this issuer.");
  }

  function keyFor({ kid, alg }: JWTHeaderParameters): CryptoKey | Promise<CryptoKey> {
    const found = keys.find(kid);
    if (found || !kid) return usable(found, alg);
    return keys.reload().then(
      () => usable(keys.find(kid), alg),
      (error: unknown) => {
        throw unavailable("KEYS_UNAVAILABLE", "The token's key is unknown and cannot be fetched now.", error);
      },
    );
  }

  /** `idsOf` names what revokes a token of the kind; one that lacks any of these is of another kind. */
  async function check<Claims>(
    token: string,
    expected: JWTVerifyOptions,
    idsOf: (result: JWTVerifyResult) => unknown[],
  ): Promise<Claims> {
    if (missing.size > 0) await ready();
    let result: JWTVerifyResult;
    try {
      const rules = { issuer, requiredClaims: ["exp", "sub"], currentDate: new Date(now()), ...expected };
      result = await jwtVerify(token, keyFor, rules);
    } catch (error) {
      assertOpen();
      throw explain(error);
    }
    assertOpen();
    for (const id of idsOf(result)) {
      if (typeof id !== "string") throw refused("TOKEN_INVALID", "The token is of another kind.");
      if (feed.has(id)) throw refused("TOKEN_REVOKED", "The token has been revoked.");
    }
    if (maxStaleness !== undefined && feed.staleness > maxStaleness) {
      throw unavailable("VERIFIER_STALE", "The sign-in service has been out of reach too long.", lastFailure);
    }
    return result.payload as Claims;
  }

  const access = { typ: "JWT", algorithms: ["EdDSA"], audience };

  return {
    verify: (token) =>
      check(token, access, ({ payload, protectedHeader }) => [payload.sid, protectedHeader.tid]),

    async verifyAppToken(token, expected) {
      const audience = required("appId", expected?.appId);
      const rules = { typ: "app+jwt", algorithms: ["EdDSA", "RS256"], audience };
      return check(token, rules, ({ payload }) => [payload.grant_id]);
    },

    async verifyConsentToken(token, expected) {
      const dataSource = required("dataSource", expected?.dataSource);
      const rules = { typ: "consent+jwt", algorithms: ["RS256"] };
      const claims = await check<ConsentClaims>(token, rules, ({ payload }) => [payload.consent_id]);
      const { userId = claims.sub, appId = claims.app } = expected;
      if (claims.dsi === dataSource && claims.sub === userId && claims.app === appId) return claims;
      throw refused("TOKEN_INVALID", "The consent is for another data source, user or app.");
    },

    ready,

    status: () => ({
      ready: missing.size === 0 && !closing.signal.aborted,
      staleness: feed.staleness,
      revocations: feed.size,
    }),

    async close() {
      closing.abort();
      starting.abort();
      await following;
    },
  };
}
