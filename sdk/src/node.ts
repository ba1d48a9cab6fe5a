import { errorAnswer, healthAnswer, notFoundAnswer } from "./guard/answers.ts";
import type { AppVariables, AuthVariables } from "./guard/checks.ts";
import {
  type AppOptions,
  type AuthOptions,
  appCheck,
  type Check,
  roleCheck,
  tierCheck,
  userCheck,
} from "./guard/checks.ts";
import { answerNode, type Next, type NodeRequest, type NodeResponse } from "./guard/frameworks.ts";
import type { Tier } from "./guard/tiers.ts";

export { AuthError } from "./auth-error.ts";
export {
  type AppOptions,
  type AppVariables,
  type AuthOptions,
  type AuthVariables,
  closeAuth,
} from "./guard/checks.ts";
export { hasTier, TIERS, type Tier } from "./guard/tiers.ts";

declare global {
  namespace Express {
    interface Request extends Partial<AuthVariables>, Partial<AppVariables> {}
  }
}

export type Middleware = (request: NodeRequest, response: NodeResponse, next: Next) => Promise<void>;

function middleware(check: Check): Middleware {
  return async (request, response, next) => {
    try {
      const authorization = request.headers.authorization?.toString();
      Object.assign(request, await check({ authorization, get: (name) => Reflect.get(request, name) }));
    } catch (error) {
      // A time-out may have answered while the check waited.
      if (!response.headersSent) answerNode(response, errorAnswer(error));
      return;
    }
    next();
  };
}

/** Admits a signed-in user, and sets `userId`, `userEmail`, `userRole` and `userTier` on the request. */
export const authMiddleware = (options: AuthOptions = {}): Middleware => middleware(userCheck(options));

/** After `authMiddleware`: admits that tier and those above it. */
export const requireTier = (minimum: Tier): Middleware => middleware(tierCheck(minimum));

/** After `authMiddleware`: admits any of the roles. */
export const requireRole = (...roles: [string, ...string[]]): Middleware => middleware(roleCheck(roles));

/** Admits another app by its app token, and sets `appId` and `appName`. */
export const requireApp = (options: AppOptions = {}): Middleware => middleware(appCheck(options));

/** For `app.get("/health", healthRoute("notes"))`. */
export function healthRoute(service?: string): (request: NodeRequest, response: NodeResponse) => void {
  return (_request, response) => answerNode(response, healthAnswer(service));
}

/** For `app.use`, last of all. */
export function errorHandler(
  error: unknown,
  _request: NodeRequest,
  response: NodeResponse,
  next: Next,
): void {
  if (response.headersSent) next(error);
  else answerNode(response, errorAnswer(error));
}

/** For `app.use`, after the routes. */
export function notFoundHandler(_request: NodeRequest, response: NodeResponse): void {
  answerNode(response, notFoundAnswer());
}
