import { AuthError } from "../auth-error.ts";
import { addressOption, withDeadline } from "../runtime.ts";
import type { AuthClientOptions } from "./types.ts";

export const AUTH = "/api/v1/auth";

/** Short enough that the retry of a refresh whose answer was lost falls within the service's grace. */
const TIMEOUT_MS = 12_000;

/** Calls the service, with its cookies. Rejects with the service's code, or with `NETWORK_ERROR`. */
export type Call = <Answer>(method: string, path: string, body?: object, token?: string) => Promise<Answer>;

function parse(text: string): Record<string, unknown> | undefined {
  try {
    return Object(JSON.parse(text));
  } catch {
    return undefined;
  }
}

export function createCall(options: AuthClientOptions): Call {
  const baseUrl = addressOption("baseUrl", options.baseUrl);

  return async <Answer>(method: string, path: string, body?: object, token?: string): Promise<Answer> => {
    const init: RequestInit = {
      method,
      credentials: "include",
      body: body && JSON.stringify(body),
      headers: {
        ...(body && { "content-type": "application/json" }),
        ...(token && { authorization: `Bearer ${token}` }),
      },
    };
    const { response, text } = await withDeadline(TIMEOUT_MS, async (signal) => {
      const response = await (options.fetch ?? fetch)(baseUrl + path, { ...init, signal });
      return { response, text: await response.text() };
    }).catch((cause: unknown) => {
      throw new AuthError("NETWORK_ERROR", `${baseUrl} could not be reached.`, { cause });
    });

    const { ok, status } = response;
    const answer = parse(text);
    if (ok && answer) return (text === "null" ? null : answer) as Answer;
    if (typeof answer?.code !== "string") {
      const message = `Something other than the sign-in service answered, with status ${status}.`;
      throw new AuthError("UNEXPECTED_RESPONSE", message, { status });
    }
    throw new AuthError(answer.code, String(answer.message), { ...answer, status });
  };
}
