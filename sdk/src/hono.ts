import { errorAnswer, healthAnswer, notFoundAnswer } from "./guard/answers.ts";
import {
  type AppOptions,
  type AuthOptions,
  appCheck,
  type Check,
  roleCheck,
  tierCheck,
  userCheck,
} from "./guard/checks.ts";
import { answerHono, type HonoContext, methodsOf } from "./guard/frameworks.ts";
import type { Tier } from "./guard/tiers.ts";

export { AuthError } from "./auth-error.ts";
export {
  type AppOptions,
  type AppVariables,
  type AuthOptions,
  type AuthVariables,
  closeAuth,
} from "./guard/checks.ts";
export { honoErrorAnswer as errorHandler } from "./guard/frameworks.ts";
export { hasTier, TIERS, type Tier } from "./guard/tiers.ts";

export type Middleware = (context: HonoContext, next: () => Promise<void>) => Promise<Response | undefined>;

function middleware(check: Check): Middleware {
  return async (context, next) => {
    const variables = methodsOf(context);
    try {
      const authorization = context.req.raw.headers.get("authorization") ?? undefined;
      const values = await check({ authorization, get: (name) => variables.get(name) });
      for (const [name, value] of Object.entries(values)) variables.set(name, value);
    } catch (error) {
      return answerHono(context, errorAnswer(error));
    }
    await next();
    return undefined;
  };
}

/** Admits a signed-in user, and sets `userId`, `userEmail`, `userRole` and `userTier` on the context. */
export const authMiddleware = (options: AuthOptions = {}): Middleware => middleware(userCheck(options));

/** After `authMiddleware`: admits that tier and those above it. */
export const requireTier = (minimum: Tier): Middleware => middleware(tierCheck(minimum));

/** After `authMiddleware`: admits any of the roles. */
export const requireRole = (...roles: [string, ...string[]]): Middleware => middleware(roleCheck(roles));

/** Admits another app by its app token, and sets `appId` and `appName`. */
export const requireApp = (options: AppOptions = {}): Middleware => middleware(appCheck(options));

/** For `app.get("/health", healthRoute("notes"))`. */
export function healthRoute(service?: string): (context: HonoContext) => Response {
  return (context) => answerHono(context, healthAnswer(service));
}

/** For `app.notFound`. */
export function notFoundHandler(context: HonoContext): Response {
  return answerHono(context, notFoundAnswer());
}
