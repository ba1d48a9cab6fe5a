import { symmetricDecrypt, symmetricEncrypt } from "better-auth/crypto";
import { asc, eq, gt, isNull, lte, or } from "drizzle-orm";
import { calculateJwkThumbprint, exportJWK, generateKeyPair, type JWK } from "jose";
import { later, MINUTE, SECOND } from "../../platform/clock.ts";
import type { Platform } from "../../platform/platform.ts";
import { secretConfig } from "../identity/secrets.ts";
import { jwks } from "../tables.ts";

export const KEYS_CHANNEL = "mana_keys";
export const ACCESS_TOKEN_SECONDS = 15 * 60;
/** How long verifiers may cache the key set. */
export const JWKS_MAX_AGE_SECONDS = 60;
/** A new key is published this long before it signs, so that every cached set has it by then. */
const LEAD_MS = 2 * JWKS_MAX_AGE_SECONDS * SECOND;
/** An old key outlives its last token by this much, for clocks that differ. */
const MARGIN_MS = MINUTE;

const WRONG_SECRET =
  "BETTER_AUTH_SECRET: does not open the stored signing keys. " +
  "Restore the earlier secret, or add it to BETTER_AUTH_SECRET_PREVIOUS.";

export type StoredKey = typeof jwks.$inferSelect;

/** The signing keys in the database. Private keys are encrypted under `BETTER_AUTH_SECRET`. */
export class KeyStore {
  constructor(private readonly deps: Pick<Platform, "db" | "clock" | "config">) {}

  /** The published keys, in the order that they take over signing. */
  async published(): Promise<StoredKey[]> {
    const { db, clock } = this.deps;
    const live = or(isNull(jwks.expiresAt), gt(jwks.expiresAt, clock.now()));
    return db.orm.select().from(jwks).where(live).orderBy(asc(jwks.signsFrom), asc(jwks.createdAt));
  }

  async privateJwk(key: StoredKey): Promise<JWK> {
    return JSON.parse(
      await symmetricDecrypt({ key: secretConfig(this.deps.config), data: JSON.parse(key.privateKey) }),
    );
  }

  /** Names the fault if the secret does not open every published key. */
  async secretFault(): Promise<string | undefined> {
    const opened = await Promise.allSettled((await this.published()).map((key) => this.privateJwk(key)));
    return opened.every(({ status }) => status === "fulfilled") ? undefined : WRONG_SECRET;
  }

  /** Makes a key if there is none. Replicas that start together make one between them. */
  async createFirst(): Promise<void> {
    await this.#change(async () => {
      if ((await this.published()).length === 0) await this.#add(this.deps.clock.now());
    });
  }

  /**
   * Adds a key that takes over after the lead time, and lets the others run out. If they are
   * `compromised`, they are withdrawn and the new one signs at once, voiding every token so far.
   */
  async rotate(compromised: boolean): Promise<StoredKey> {
    const { db, clock } = this.deps;
    return this.#change(async () => {
      const signsFrom = later(clock.now(), compromised ? 0 : LEAD_MS);
      const expiresAt = later(signsFrom, ACCESS_TOKEN_SECONDS * SECOND + MARGIN_MS);
      if (compromised) await db.orm.delete(jwks);
      else await db.orm.update(jwks).set({ expiresAt }).where(isNull(jwks.expiresAt));
      // What stays is encrypted afresh, so that a previous secret can be dropped after a rotation.
      for (const key of await this.published()) {
        const privateKey = await this.#encrypt(await this.privateJwk(key));
        await db.orm.update(jwks).set({ privateKey }).where(eq(jwks.id, key.id));
      }
      return this.#add(signsFrom);
    });
  }

  async prune(): Promise<void> {
    await this.deps.db.orm.delete(jwks).where(lte(jwks.expiresAt, this.deps.clock.now()));
  }

  #change<T>(work: () => Promise<T>): Promise<T> {
    const { db } = this.deps;
    return db.transaction(async () => {
      await db.lock("signing-keys");
      await db.sql.notify(KEYS_CHANNEL, "");
      return work();
    });
  }

  async #encrypt(jwk: JWK): Promise<string> {
    return JSON.stringify(
      await symmetricEncrypt({ key: secretConfig(this.deps.config), data: JSON.stringify(jwk) }),
    );
  }

  async #add(signsFrom: Date): Promise<StoredKey> {
    const pair = await generateKeyPair("EdDSA", { extractable: true });
    const publicJwk = await exportJWK(pair.publicKey);
    const key: StoredKey = {
      id: await calculateJwkThumbprint(publicJwk),
      alg: "EdDSA",
      crv: "Ed25519",
      publicKey: JSON.stringify(publicJwk),
      privateKey: await this.#encrypt(await exportJWK(pair.privateKey)),
      signsFrom,
      neededUntil: null,
      expiresAt: null,
      createdAt: this.deps.clock.now(),
    };
    await this.deps.db.orm.insert(jwks).values(key);
    return key;
  }
}
