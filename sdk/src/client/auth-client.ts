import { AuthError, hasCode } from "../auth-error.ts";
import { createFactors, type Factors } from "./factors.ts";
import { AUTH, createCall } from "./http.ts";
import { Session } from "./session.ts";
import type {
  AuthClientOptions,
  SessionOptions,
  SignInResult,
  SignUpResult,
  TokenPair,
  User,
} from "./types.ts";

export interface AuthClient extends Factors {
  signUp(
    email: string,
    password: string,
    options?: { name?: string; sourceAppUrl?: string },
  ): Promise<SignUpResult>;
  signIn(email: string, password: string, options?: SessionOptions): Promise<SignInResult>;
  /** Always forgets the tokens. It rejects where the service could not be told, as its session lives on. */
  signOut(): Promise<void>;
  forgotPassword(email: string, redirectTo?: string): Promise<void>;
  resetPassword(token: string, newPassword: string): Promise<void>;
  resendVerificationEmail(email: string, sourceAppUrl?: string): Promise<void>;
  /** Asks the service. While that is out of reach, gives the user as last seen. */
  getCurrentUser(): Promise<User | null>;
  /** Signs in with the browser's session cookie, unless signed in already. Null if there is none. */
  trySSO(): Promise<User | null>;
  /** Null if signed out. Rejects if the token has expired and the service is out of reach. */
  getValidToken(): Promise<string | null>;
  getAuthHeaders(): Promise<Record<string, string>>;
  /** Sends the access token to whatever address it is given. On 401 it refreshes and tries once more. */
  fetch(input: string | URL | Request, init?: RequestInit): Promise<Response>;
  /** Calls any JSON route of the service as the user. */
  request<Answer = unknown>(method: string, path: string, body?: object): Promise<Answer>;
  /** Hears when the user changes, until the function that it returns is called. */
  onChange(listener: (user: User | null) => void): () => void;
}

type Admission = Partial<TokenPair> & { user: User; challenge?: string };

const isOutage = (error: unknown): boolean =>
  hasCode(error, "UNEXPECTED_RESPONSE") || (error instanceof AuthError && (error.status ?? 500) >= 500);

export function createAuthClient(options: AuthClientOptions): AuthClient {
  const call = createCall(options);
  const session = new Session(call, options.baseUrl, options.storage);
  const post = async (path: string, body?: object): Promise<void> =>
    void (await call("POST", AUTH + path, body));
  let challenge: string | undefined;
  let joining: Promise<User | null> | undefined;

  async function admit<Result>(path: string, body: object): Promise<Result> {
    const { accessToken, refreshToken, ...result } = await call<Admission>("POST", path, body);
    challenge = result.challenge;
    if (accessToken && refreshToken) await session.begin({ accessToken, refreshToken }, result.user);
    return result as Result;
  }

  async function request<Answer>(method: string, path: string, body?: object): Promise<Answer> {
    const send = (token: string | null): Promise<Answer> => {
      // With no token the cookie would speak, and it may be another account's.
      if (!token) throw new AuthError("UNAUTHORIZED", "Sign in first.", { status: 401 });
      return call(method, path, body, token);
    };
    const token = await session.token();
    try {
      return await send(token);
    } catch (error) {
      // Other 401s are about the body, and a wrong password must not be tried twice.
      if (!token || !hasCode(error, "UNAUTHORIZED")) throw error;
      return send(await session.replace(token));
    }
  }

  async function getCurrentUser(): Promise<User | null> {
    try {
      const { user } = await request<{ user: User }>("GET", `${AUTH}/me`);
      await session.remember(user);
      return user;
    } catch (error) {
      if (hasCode(error, "UNAUTHORIZED")) return null;
      if (isOutage(error)) return (await session.read())?.user ?? null;
      throw error;
    }
  }

  async function join(): Promise<User | null> {
    const current = await getCurrentUser();
    if (current) return current;
    try {
      const tokens = await call<TokenPair>("POST", `${AUTH}/session-to-token`);
      const { user } = await call<{ user: User }>("GET", `${AUTH}/me`, undefined, tokens.accessToken);
      await session.begin(tokens, user);
      return user;
    } catch (error) {
      if (hasCode(error, "UNAUTHORIZED")) return null;
      throw error;
    }
  }

  return {
    ...createFactors({ call, request, admit, lastChallenge: () => challenge }),
    request,
    getCurrentUser,
    signUp: (email, password, more) => admit(`${AUTH}/register`, { ...more, email, password }),
    signIn: (email, password, more) => admit(`${AUTH}/login`, { ...more, email, password }),
    forgotPassword: (email, redirectTo) => post("/forgot-password", { email, redirectTo }),
    resetPassword: (token, newPassword) => post("/reset-password", { token, newPassword }),
    resendVerificationEmail: (email, sourceAppUrl) => post("/resend-verification", { email, sourceAppUrl }),
    getValidToken: () => session.token(),

    async signOut() {
      try {
        await ((await session.read()) ? request("POST", `${AUTH}/logout`) : post("/logout"));
      } catch (error) {
        if (!hasCode(error, "UNAUTHORIZED")) throw error;
      } finally {
        await session.end();
      }
    },

    trySSO() {
      joining ??= join().finally(() => {
        joining = undefined;
      });
      return joining;
    },

    async getAuthHeaders(): Promise<Record<string, string>> {
      const token = await session.token();
      return token ? { Authorization: `Bearer ${token}` } : {};
    },

    async fetch(input, init) {
      const send = (attempt: Request, token: string | null): Promise<Response> => {
        if (token) attempt.headers.set("authorization", `Bearer ${token}`);
        return (options.fetch ?? fetch)(attempt);
      };
      const original = new Request(input, init);
      const token = await session.token();
      const response = await send(original.clone(), token);
      if (response.status !== 401 || !token) return response;
      const renewed = await session.replace(token);
      if (!renewed) return response;
      response.body?.cancel().catch(() => {});
      return send(original, renewed);
    },

    onChange(listener) {
      session.listeners.add(listener);
      return () => void session.listeners.delete(listener);
    },
  };
}
