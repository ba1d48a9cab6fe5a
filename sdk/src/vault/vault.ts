import { AuthError } from "../auth-error.ts";
import type { AuthClient } from "../client/auth-client.ts";
import { type Bytes, fromBase64, toBase64, utf8 } from "../runtime.ts";
import { aesKey, keyCheck, open, type RecoveryWrap, seal, unwrapMasterKey, wrapMasterKey } from "./crypto.ts";

export interface VaultStatus {
  vaultExists: boolean;
  hasRecoveryWrap: boolean;
  zeroKnowledge: boolean;
  recoverySetAt: string | null;
}

/** AES-GCM keys that cannot be exported. */
export interface VaultKeys {
  keyVersion: number;
  masterKey: CryptoKey;
  /** The keys from before rotations, by version. */
  retiredKeys: ReadonlyMap<number, CryptoKey>;
}

export interface Encrypted {
  keyVersion: number;
  iv: string;
  ciphertext: string;
}

export interface Vault {
  readonly unlocked: boolean;
  status(): Promise<VaultStatus>;
  /** Makes the key if there is none. In zero-knowledge mode it needs the code: `RECOVERY_CODE_REQUIRED`. */
  unlock(recoveryCode?: string): Promise<VaultKeys>;
  /** Forgets the keys, as a change of user does. */
  lock(): void;
  encrypt(text: string): Promise<Encrypted>;
  decrypt(encrypted: Encrypted): Promise<string>;
  /** Makes a code from `generateRecoveryCode` the vault's one code. */
  setRecoveryCode(code: string): Promise<void>;
  removeRecoveryCode(): Promise<void>;
  /** After `setRecoveryCode`, with the code as the user typed it back. A wrong one changes nothing. */
  enableZeroKnowledge(code: string): Promise<void>;
  disableZeroKnowledge(): Promise<void>;
  /** Retires the master key for a new one. The recovery code ends with it. */
  rotate(): Promise<VaultKeys>;
  /** For good: whatever is still encrypted with that key is lost. */
  deleteRetiredKey(keyVersion: number): Promise<void>;
}

type KeyAnswer = ({ masterKey: string } | RecoveryWrap) & {
  keyVersion: number;
  retiredKeys: { keyVersion: number; wrappedKey: string; iv: string }[];
};

interface Unlocked {
  raw: Bytes;
  keys: VaultKeys;
  /** The wrap that this client stored. The service shows it only in zero-knowledge mode. */
  wrap?: RecoveryWrap | undefined;
}

async function openAnswer(answer: KeyAnswer, code: string | undefined): Promise<Unlocked> {
  let raw: Bytes;
  if ("masterKey" in answer) raw = fromBase64(answer.masterKey);
  else if (code !== undefined) raw = await unwrapMasterKey(answer, code);
  else throw new AuthError("RECOVERY_CODE_REQUIRED", "Only the recovery code opens this vault.");

  const masterKey = await aesKey(raw);
  const retiredKeys = new Map<number, CryptoKey>();
  for (const { keyVersion, wrappedKey, iv } of answer.retiredKeys) {
    retiredKeys.set(keyVersion, await aesKey(await open(masterKey, wrappedKey, iv)));
  }
  return { raw, keys: { keyVersion: answer.keyVersion, masterKey, retiredKeys } };
}

const locked = (): AuthError => new AuthError("VAULT_LOCKED", "Unlock the vault first.");

/** The signed-in user's vault. Its keys stay in memory. */
export function createVault(auth: Pick<AuthClient, "request" | "onChange">): Vault {
  let state: Unlocked | undefined;
  let locks = 0;

  const call = <Answer>(method: string, path: string, body?: object): Promise<Answer> =>
    auth.request(method, `/api/v1/me/encryption-vault${path}`, body);

  function held(): Unlocked {
    if (!state) throw locked();
    return state;
  }

  function lock(): void {
    state = undefined;
    locks++;
  }

  async function adopt(answering: Promise<KeyAnswer>, code?: string): Promise<VaultKeys> {
    const locksBefore = locks;
    const next = await openAnswer(await answering, code);
    if (locks !== locksBefore) throw locked();
    state = { ...next, wrap: state?.keys.keyVersion === next.keys.keyVersion ? state.wrap : undefined };
    return next.keys;
  }

  async function store({ raw }: Unlocked, wrap: RecoveryWrap): Promise<void> {
    await call("POST", "/recovery-wrap", { ...wrap, keyCheck: await keyCheck(raw) });
  }

  async function disable({ raw }: Unlocked): Promise<void> {
    await call("POST", "/zero-knowledge", { enable: false, masterKey: toBase64(raw) });
  }

  // The first news of a user is no change: it may come in the middle of their own unlock.
  let hasUser = false;
  auth.onChange((user) => {
    if (hasUser || state || !user) lock();
    hasUser = user !== null;
  });

  return {
    get unlocked() {
      return state !== undefined;
    },
    lock,
    status: () => call("GET", "/status"),
    unlock: (code) => adopt(call("POST", "/init"), code),
    rotate: async () => adopt(call("POST", "/rotate", { keyVersion: held().keys.keyVersion })),
    deleteRetiredKey: async (keyVersion) => void (await call("DELETE", `/retired-keys/${keyVersion}`)),
    disableZeroKnowledge: async () => disable(held()),

    async encrypt(text) {
      const { keyVersion, masterKey } = held().keys;
      return { keyVersion, ...(await seal(masterKey, utf8(text))) };
    },

    async decrypt({ keyVersion, iv, ciphertext }) {
      // Another device may have rotated since this one was unlocked.
      const keys = keyVersion > held().keys.keyVersion ? await adopt(call("GET", "/key")) : held().keys;
      const key = keyVersion === keys.keyVersion ? keys.masterKey : keys.retiredKeys.get(keyVersion);
      if (!key) throw new AuthError("KEY_NOT_FOUND", `The vault has no key of version ${keyVersion}.`);
      return new TextDecoder("utf-8", { ignoreBOM: true }).decode(await open(key, ciphertext, iv));
    },

    async setRecoveryCode(code) {
      const unlocked = held();
      const wrap = await wrapMasterKey(unlocked.raw, code);
      await store(unlocked, wrap);
      unlocked.wrap = wrap;
    },

    async removeRecoveryCode() {
      await call("DELETE", "/recovery-wrap");
      if (state) state.wrap = undefined;
    },

    async enableZeroKnowledge(code) {
      const unlocked = held();
      const { wrap } = unlocked;
      if (!wrap) throw new AuthError("RECOVERY_WRAP_MISSING", "Set a recovery code on this device first.");
      await unwrapMasterKey(wrap, code);
      // Again, in case another device has replaced it. This also fails if the key was rotated.
      await store(unlocked, wrap);
      await call("POST", "/zero-knowledge", { enable: true });

      const stored = await call<KeyAnswer>("GET", "/key");
      if ("masterKey" in stored || stored.recoveryWrappedMk === wrap.recoveryWrappedMk) return;
      await disable(unlocked);
      throw new AuthError("RECOVERY_CODE_WRONG", "Another device has just set another recovery code.");
    },
  };
}
