import { AuthError } from "../auth-error.ts";
import { createPasskey, getPasskey, passkeysSupported } from "../webauthn.ts";
import { AUTH, type Call } from "./http.ts";
import type { Passkey, SecondFactor, SessionOptions, SignedIn, SignInResult } from "./types.ts";

const TWO_FACTOR = "/api/auth/two-factor";
const PASSKEYS = `${AUTH}/passkeys`;

/** Second factors and passkeys. Enrolment needs the session cookie, and passkeys a browser. */
export interface Factors {
  /** Answers the challenge of a sign-in. */
  verifyTwoFactor(answer: SecondFactor): Promise<SignedIn>;
  /** Begins enrolment; `confirmTwoFactor` with the first code ends it. */
  enableTwoFactor(password?: string): Promise<{ totpURI: string; backupCodes: string[] }>;
  confirmTwoFactor(code: string): Promise<void>;
  disableTwoFactor(password?: string): Promise<void>;
  /** Replaces the backup codes. */
  generateBackupCodes(password?: string): Promise<string[]>;
  /** With `autofill`, waits for a choice in a field marked `autocomplete="username webauthn"`. */
  signInWithPasskey(
    options?: SessionOptions & { autofill?: boolean; signal?: AbortSignal },
  ): Promise<SignInResult>;
  registerPasskey(options?: { name?: string; password?: string }): Promise<Passkey>;
  listPasskeys(): Promise<Passkey[]>;
  renamePasskey(id: string, name: string): Promise<void>;
  deletePasskey(id: string): Promise<void>;
  /** The answer to `REAUTH_REQUIRED`. */
  reauthenticate(proof: { password: string } | { code: string } | { passkey: true }): Promise<void>;
}

interface FactorDeps {
  /** Without the access token. */
  call: Call;
  /** With it. */
  request: Call;
  admit<Result>(path: string, body: object): Promise<Result>;
  lastChallenge(): string | undefined;
}

async function ceremony(run: () => Promise<object>): Promise<object> {
  if (!passkeysSupported())
    throw new AuthError("PASSKEY_UNSUPPORTED", "There are no passkeys on this device.");
  try {
    return await run();
  } catch (cause) {
    if (cause instanceof AuthError) throw cause;
    const { name, message } = cause as Error;
    const cancelled = name === "NotAllowedError" || name === "AbortError";
    throw new AuthError(cancelled ? "PASSKEY_CANCELLED" : "PASSKEY_FAILED", message, { cause });
  }
}

export function createFactors({ call, request, admit, lastChallenge }: FactorDeps): Factors {
  const passkey = (id: string): string => `${PASSKEYS}/${encodeURIComponent(id)}`;

  return {
    verifyTwoFactor: (answer) =>
      admit(`${AUTH}/two-factor/verify`, { challenge: lastChallenge(), ...answer }),
    enableTwoFactor: (password) => call("POST", `${TWO_FACTOR}/enable`, { password }),
    confirmTwoFactor: async (code) => void (await call("POST", `${TWO_FACTOR}/verify-totp`, { code })),
    disableTwoFactor: async (password) => void (await call("POST", `${TWO_FACTOR}/disable`, { password })),

    async generateBackupCodes(password) {
      const path = `${TWO_FACTOR}/generate-backup-codes`;
      return (await call<{ backupCodes: string[] }>("POST", path, { password })).backupCodes;
    },

    async signInWithPasskey({ autofill, signal, ...options } = {}) {
      const response = await ceremony(async () =>
        getPasskey(await call("POST", `${PASSKEYS}/authenticate/options`, { anyAccount: true }), {
          autofill,
          signal,
        }),
      );
      return admit(`${PASSKEYS}/authenticate/verify`, { ...options, response });
    },

    async registerPasskey({ name, password } = {}) {
      const response = await ceremony(async () =>
        createPasskey(await request("POST", `${PASSKEYS}/register/options`, { password })),
      );
      return request("POST", `${PASSKEYS}/register/verify`, { response, name, password });
    },

    listPasskeys: () => request("GET", PASSKEYS),
    renamePasskey: async (id, name) => void (await request("PATCH", passkey(id), { name })),
    deletePasskey: async (id) => void (await request("DELETE", passkey(id))),

    async reauthenticate(proof) {
      const assert = async (): Promise<object> =>
        getPasskey(await request("POST", `${PASSKEYS}/authenticate/options`, {}));
      const body = "passkey" in proof ? { response: await ceremony(assert) } : proof;
      await request("POST", `${AUTH}/reauthenticate`, body);
    },
  };
}
