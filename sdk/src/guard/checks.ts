/** The rules behind the middleware of every framework. */
import { AuthError } from "../auth-error.ts";
import { addressOption, variable } from "../runtime.ts";
import { createVerifier, type Verifier, type VerifierOptions } from "../verify/verifier.ts";
import { hasTier, type Tier, tierOf } from "./tiers.ts";

/** What `authMiddleware` sets. */
export interface AuthVariables {
  userId: string;
  userEmail: string;
  userRole: string;
  userTier: Tier;
}

/** What `requireApp` sets: the app that calls. */
export interface AppVariables {
  appId: string;
  appName: string;
}

export interface AuthOptions
  extends Partial<Pick<VerifierOptions, "issuer" | "audience" | "url" | "maxStaleness">> {
  /** One of your own, in place of the other options. */
  verifier?: Verifier;
}

export interface AppOptions extends AuthOptions {
  /** This app's own id; `MANA_APP_ID` by default. */
  appId?: string;
  /** The ids of the apps that may call. By default, any with a grant. */
  callers?: string[];
}

export interface Incoming {
  authorization: string | undefined;
  /** What an earlier check has set. */
  get(name: keyof AuthVariables): unknown;
}

/** Gives the values to set on the request, or throws the refusal. */
export type Check = (incoming: Incoming) => object | Promise<object>;

const verifiers = new Map<string, Verifier>();

/** Middleware with the same settings shares one verifier, and so one stream. */
function verifierFor(options: AuthOptions): Verifier {
  if (options.verifier) return options.verifier;
  const given = options.url ?? options.issuer ?? variable("MANA_AUTH_URL") ?? variable("MANA_CORE_AUTH_URL");
  if (!given) throw new TypeError("MANA_AUTH_URL: set it to the address of the sign-in service");
  const url = addressOption(options.url || options.issuer ? "url" : "MANA_AUTH_URL", given);
  const settings = {
    url,
    issuer: options.issuer ?? variable("MANA_AUTH_ISSUER") ?? url,
    audience: options.audience ?? variable("JWT_AUDIENCE"),
    maxStaleness: options.maxStaleness,
  };
  let warnedAt = 0;
  const onError = (error: unknown): void => {
    if (Date.now() - warnedAt < 60_000) return;
    warnedAt = Date.now();
    console.warn(`mana-auth: cannot reach ${url}, and will keep trying: ${error}`);
  };
  const key = JSON.stringify(settings);
  const verifier = verifiers.get(key) ?? createVerifier({ ...settings, onError });
  verifiers.set(key, verifier);
  return verifier;
}

/** Closes the verifiers that middleware has opened, so that the process can exit. */
export async function closeAuth(): Promise<void> {
  const open = [...verifiers.values()];
  verifiers.clear();
  await Promise.all(open.map((verifier) => verifier.close()));
}

const unauthorized = (): AuthError =>
  new AuthError("UNAUTHORIZED", "Send a token in Authorization: Bearer.", { status: 401 });

const forbidden = (message: string): AuthError => new AuthError("FORBIDDEN", message, { status: 403 });

function bearerToken({ authorization = "" }: Incoming): string {
  const token = /^bearer +(\S+) *$/i.exec(authorization)?.[1];
  if (!token) throw unauthorized();
  return token;
}

function developmentUser(): AuthVariables | undefined {
  if (variable("DEV_BYPASS_AUTH") !== "true") return undefined;
  if (variable("NODE_ENV") !== "development") {
    console.warn("mana-auth: DEV_BYPASS_AUTH is ignored, because NODE_ENV is not development.");
    return undefined;
  }
  const userId = variable("DEV_USER_ID") ?? "dev-user";
  console.warn(`mana-auth: DEV_BYPASS_AUTH is on. No token is checked, and every caller is ${userId}.`);
  const userTier = tierOf(variable("DEV_USER_TIER") ?? "founder");
  return { userId, userEmail: "dev@example.com", userRole: "user", userTier };
}

export function userCheck(options: AuthOptions): Check {
  const standIn = developmentUser();
  if (standIn) return () => standIn;
  const verifier = verifierFor(options);
  return async (incoming): Promise<AuthVariables> => {
    const { sub, email, role, tier } = await verifier.verify(bearerToken(incoming));
    return { userId: sub, userEmail: email, userRole: role, userTier: tierOf(tier) };
  };
}

export function appCheck(options: AppOptions): Check {
  const { appId = variable("MANA_APP_ID"), callers } = options;
  if (!appId) throw new TypeError("MANA_APP_ID: set it to this app's id, or pass appId");
  const verifier = verifierFor(options);
  return async (incoming): Promise<AppVariables> => {
    const claims = await verifier.verifyAppToken(bearerToken(incoming), { appId });
    if (callers && !callers.includes(claims.sub)) throw forbidden("This app may not call this route.");
    return { appId: claims.sub, appName: claims.app_name };
  };
}

export function tierCheck(minimum: Tier): Check {
  // A misspelt tier fails here, at start-up.
  hasTier(undefined, minimum);
  return ({ get }) => {
    if (!get("userId")) throw unauthorized();
    if (!hasTier(tierOf(get("userTier")), minimum))
      throw forbidden(`This needs the tier ${minimum} or above.`);
    return {};
  };
}

export function roleCheck(roles: string[]): Check {
  return ({ get }) => {
    if (!get("userId")) throw unauthorized();
    if (!roles.includes(String(get("userRole"))))
      throw forbidden(`This needs the role ${roles.join(" or ")}.`);
    return {};
  };
}
