import type { Tier } from "../guard/tiers.ts";

export interface User {
  id: string;
  email: string;
  name: string;
  image: string | null;
  emailVerified: boolean;
  role: "user" | "admin" | "service";
  accessTier: Tier;
  kind: "human" | "persona" | "system";
  createdAt: string;
}

export interface TokenPair {
  accessToken: string;
  refreshToken: string;
}

/** `localStorage` and React Native's `AsyncStorage` fit as they are. */
export interface TokenStorage {
  getItem(key: string): string | null | undefined | Promise<string | null | undefined>;
  setItem(key: string, value: string): unknown;
  removeItem(key: string): unknown;
}

export interface AuthClientOptions {
  baseUrl: string;
  /** Memory by default. */
  storage?: TokenStorage;
  /** Stands in for the global `fetch`. */
  fetch?: (input: string | Request, init?: RequestInit) => Promise<Response>;
}

export interface SessionOptions {
  rememberMe?: boolean;
  deviceId?: string;
  deviceName?: string;
}

export interface SignedIn {
  user: User;
  twoFactorRedirect?: undefined;
  needsVerification?: undefined;
}

/** A challenge is answered with `verifyTwoFactor`. */
export type SignInResult = SignedIn | { twoFactorRedirect: true; challenge: string; user?: undefined };

export type SignUpResult = SignedIn | { user: User; needsVerification: true };

export type SecondFactor = ({ code: string } | { backupCode: string }) & {
  /** By default, that of this client's last sign-in. */
  challenge?: string;
  trustDevice?: boolean;
};

export interface Passkey {
  id: string;
  name: string | null;
  deviceType: string;
  backedUp: boolean;
  createdAt: string;
  lastUsedAt: string | null;
}
