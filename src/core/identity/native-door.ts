import type { Api, Guard, Method } from "../../platform/http/api.ts";
import { parseForm, parseJson, readText } from "../../platform/http/body.ts";
import type { Visit } from "../../platform/http/visit.ts";
import type { Caller } from "../guards.ts";
import type { Identity } from "./identity.ts";

export const NATIVE = "/api/auth";

export interface NativeRoute<C> {
  method: Method;
  /** Below `/api/auth`. */
  path: string;
  access: Guard<C>;
  /** Wraps Better Auth's handler, which `forward` runs, for a rule that its hooks cannot hold. */
  around?(
    request: { visit: Visit; caller: C; body: unknown },
    forward: () => Promise<Response>,
  ): Promise<Response>;
}

/**
 * Better Auth's handler under `/api/auth`. Only the routes opened here reach it, so one that a new
 * version or plugin adds cannot get round a rule. The guard has read the session from the database
 * first, which is why a revoked session is dead at once despite the cookie cache, and an outage is a 503.
 */
export class NativeDoor {
  constructor(
    private readonly api: Api,
    private readonly identity: Identity,
  ) {}

  open<C extends Caller | undefined>({ method, path, access, around }: NativeRoute<C>): void {
    this.api.raw({ method, path: NATIVE + path, access }, async (visit, caller) => {
      const text = method === "get" ? "" : await readText(visit.request);
      const type = visit.headers.get("content-type");
      const body = type?.includes("x-www-form-urlencoded") ? parseForm(text) : parseJson(text, type);
      const forward = (): Promise<Response> =>
        this.identity.handle({ visit, caller }, rebuild(visit, caller, text));
      return around ? around({ visit, caller, body }, forward) : forward();
    });
  }
}

/** The request again, without a trailing slash, and without session cookies that no guard vouched for. */
function rebuild(visit: Visit, caller: Caller | undefined, body: string): Request {
  const url = new URL(visit.request.url);
  url.pathname = url.pathname.replace(/\/$/, "");
  const headers = new Headers(visit.headers);
  const cookies = headers.get("cookie")?.split(";");
  if (cookies && caller?.via !== "cookie") {
    headers.set("cookie", cookies.filter((pair) => !/mana\.session_(token\s*=|data)/.test(pair)).join(";"));
  }
  const method = visit.request.method === "HEAD" ? "GET" : visit.request.method;
  return new Request(url, { method, headers, body: body || null });
}
