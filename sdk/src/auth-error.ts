export interface AuthErrorDetails {
  status?: number | undefined;
  field?: string | undefined;
  retryAfterSec?: number | undefined;
  cause?: unknown;
}

/** A refusal with a stable code: the service's own, where it came from there. */
export class AuthError extends Error {
  override readonly name = "AuthError";
  readonly code: string;
  /** The HTTP status that goes with it, if any. */
  readonly status: number | undefined;
  /** The input at fault. */
  readonly field: string | undefined;
  readonly retryAfterSec: number | undefined;

  constructor(code: string, message: string, { status, field, retryAfterSec, cause }: AuthErrorDetails = {}) {
    super(message, cause === undefined ? {} : { cause });
    this.code = code;
    this.status = status;
    this.field = field;
    this.retryAfterSec = retryAfterSec;
  }
}

export function hasCode(error: unknown, code: string): boolean {
  return error instanceof AuthError && error.code === code;
}
