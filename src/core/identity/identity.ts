import { AsyncLocalStorage } from "node:async_hooks";
import { runWithRequestState } from "@better-auth/core/context";
import type { Auth, AuthContext, BetterAuthOptions, BetterAuthPlugin } from "better-auth";
import { createAuthEndpoint, dispatchAuthEndpoint, isAPIError } from "better-auth/api";
import { setSessionCookie } from "better-auth/cookies";
import { betterAuth } from "better-auth/minimal";
import { z } from "zod";
import { ApiError, rootCause } from "../../platform/errors.ts";
import { cookieName, type Visit } from "../../platform/http/visit.ts";
import type { Caller } from "../guards.ts";
import type { User } from "../users.ts";
import { authOptions, type IdentityDeps, type Scope } from "./options.ts";
import { SESSION_COOKIE, signSessionToken } from "./session-cookie.ts";
import { lifetimeMs, type Session } from "./sessions.ts";

type Endpoint = Parameters<typeof dispatchAuthEndpoint>[0];

export interface SessionOptions {
  rememberMe?: boolean | undefined;
  deviceId?: string | undefined;
  deviceName?: string | undefined;
}

/** What a feature adds to Better Auth. Its routes stay closed until the feature opens them in `NativeDoor`. */
export interface Extension {
  plugins?: BetterAuthPlugin[];
  /** Drizzle tables by Better Auth's model name. */
  tables?: object;
  options?: Pick<BetterAuthOptions, "socialProviders" | "account">;
}

const createSession = createAuthEndpoint.serverOnly(
  { method: "POST", body: z.custom<{ user: User; options: SessionOptions }>() },
  async (context) => {
    const { user, options } = context.body;
    const session = await context.context.internalAdapter.createSession(user.id, false, options);
    await setSessionCookie(context, { session, user }, false, {
      maxAge: lifetimeMs(options.rememberMe === true) / 1000,
    });
    return session as Session;
  },
);

/** Better Auth's refusal in our terms; it wraps a database outage in a 500 of its own. */
function translate(error: unknown): unknown {
  if (!isAPIError(error)) return error;
  if (error.statusCode >= 500) return rootCause(error.body?.cause ?? error);
  return new ApiError(error.statusCode, error.body?.code ?? String(error.status), error.message);
}

/** The Better Auth instance. Every way into it goes through here, so that its hooks know the request. */
export class Identity {
  readonly #scope = new AsyncLocalStorage<Scope>();
  readonly #extensions: Extension[] = [];
  #auth: Auth | undefined;

  constructor(private readonly deps: IdentityDeps) {}

  extend(extension: Extension): void {
    if (this.#auth) throw new Error("Better Auth is running already");
    this.#extensions.push(extension);
  }

  get auth(): Auth {
    this.#auth ??= this.#build();
    return this.#auth;
  }

  /** For hooks: the request that Better Auth is serving. */
  readonly scope = (): Scope => {
    const scope = this.#scope.getStore();
    if (!scope) throw new Error("Better Auth was called without Identity");
    return scope;
  };

  /** Passes a request to Better Auth's own handler. */
  handle(scope: Scope, request: Request): Promise<Response> {
    return this.#scope.run(scope, () => this.auth.handler(request));
  }

  /**
   * Runs one of Better Auth's endpoints with its hooks, as `caller`. Cookies that it sets go out once
   * the current transaction commits, but an access token never earns the session's.
   */
  async call<E extends Endpoint>(
    visit: Visit,
    endpoint: E,
    input: { caller?: Caller; body?: unknown; query?: Record<string, unknown> },
  ): Promise<Awaited<ReturnType<E>>> {
    const { config, db } = this.deps;
    const { caller, body, query } = input;
    const name = cookieName(config, SESSION_COOKIE);
    const headers = new Headers(visit.headers);
    if (caller?.via === "token") {
      const signed = `${name}=${encodeURIComponent(signSessionToken(caller.session.token, config.BETTER_AUTH_SECRET))}`;
      const others = (headers.get("cookie") ?? "")
        .split(";")
        .filter((pair) => !pair.includes("mana.session_"));
      headers.set("cookie", [signed, ...others].join(";"));
    }
    const context = (await this.auth.$context) as AuthContext;
    // An endpoint that reads the session needs the state that Better Auth's own handler would open.
    const run = async () =>
      runWithRequestState(new WeakMap(), () =>
        dispatchAuthEndpoint(endpoint, { context, headers, body, query, returnHeaders: true }),
      );
    const scope = { visit, caller, mayCreateSession: (endpoint as Endpoint) === createSession };
    const result = (await this.#scope.run(scope, run).catch((error: unknown) => {
      throw translate(error);
    })) as { headers?: Headers; response: Awaited<ReturnType<E>> };

    const cookies = result.headers?.getSetCookie() ?? [];
    const allowed = cookies.filter((cookie) => caller?.via !== "token" || !cookie.includes("mana.session_"));
    db.afterCommit(() => visit.cookiesToSet.push(...allowed));
    return result.response;
  }

  /** Makes a session and its cookies, and nothing else; `SignIn` is what calls this. */
  createSession(visit: Visit, user: User, options: SessionOptions): Promise<Session> {
    return this.call(visit, createSession, { body: { user, options } });
  }

  #build(): Auth {
    const extensions = this.#extensions;
    const tables = Object.assign({}, ...extensions.map((extension) => extension.tables));
    const options: BetterAuthOptions = Object.assign(
      authOptions(this.deps, this.scope, tables),
      { plugins: extensions.flatMap((extension) => extension.plugins ?? []) },
      ...extensions.map((extension) => extension.options),
    );
    return betterAuth(options);
  }
}
