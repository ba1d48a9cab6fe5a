import { addressOption, pause, variable, withDeadline } from "../runtime.ts";
import { describe, type ErrorReport, serialize, surroundings } from "./reports.ts";

const BATCH_DELAY_MS = 1000;
const MAX_RETRY_MS = 60_000;
const TIMEOUT_MS = 10_000;
const TOKEN_TIMEOUT_MS = 2000;
/** A character takes three bytes at most, so a batch stays below the service's 2 MiB. */
const BATCH = { reports: 100, characters: 600_000 };
const QUEUE = { reports: 500, characters: 4_000_000 };
/** Browsers let a request outlive its page only below 64 KiB. */
const KEEPALIVE_CHARACTERS = 20_000;
const ENVIRONMENTS = ["development", "staging", "production"] as const;

export interface ErrorTrackerOptions {
  /** The sign-in service's address, with or without `/api/v1/errors`. */
  errorTrackingUrl: string;
  appId: string;
  serviceName?: string;
  /** `NODE_ENV` by default. */
  environment?: ErrorReport["environment"];
  /** The user's access token, which ties reports to them. */
  getAuthToken?: () => string | null | undefined | Promise<string | null | undefined>;
  /** Such as `X-Api-Key`, on a server. */
  customHeaders?: Record<string, string>;
  /** Also writes reports, and failures to send them, to the console. */
  enableLocalLogging?: boolean;
}

/** None of these throws or rejects. */
export interface ErrorTracker {
  /** Queues whatever was thrown. `fields` may set any field of the report, such as `severity`. */
  captureError(error: unknown, context?: object, fields?: Partial<ErrorReport>): void;
  reportError(entry: ErrorReport): void;
  /** Sends what is queued, now. Resolves to false if some of it has to wait for the service. */
  flush(): Promise<boolean>;
  /** How many reports wait, and how many were lost to a full queue or refused by the service. */
  status(): { queued: number; dropped: number };
}

/** How many reports from the start fit within the limits. */
function fitting(reports: string[], limits: typeof BATCH): number {
  let characters = 0;
  const first = reports.findIndex((report, index) => {
    characters += report.length;
    return index >= limits.reports || characters > limits.characters;
  });
  return first < 0 ? reports.length : first;
}

function endpointOf(given: string): string {
  const address = /^\//.test(given) ? (globalThis.location?.origin ?? "") + given : given;
  const base = addressOption("errorTrackingUrl", address).replace(/\/api\/v1\/errors(\/batch)?$/, "");
  return `${base}/api/v1/errors/batch`;
}

export function createErrorTracker(options: ErrorTrackerOptions): ErrorTracker {
  const { appId, serviceName, getAuthToken, customHeaders, enableLocalLogging } = options;
  const wanted = options.environment ?? variable("NODE_ENV");
  const environment = ENVIRONMENTS.find((known) => known === wanted);
  let endpoint = "";
  try {
    endpoint = endpointOf(options.errorTrackingUrl);
  } catch (error) {
    // An app must start even where its error tracking is not set up.
    console.warn(`mana-auth: errors will not be reported. ${(error as Error).message}`);
  }

  /** Oldest first, with the batch that is on its way. When it is full, the first errors are the ones to keep. */
  const queue: string[] = [];
  let dropped = 0;
  let retryMs = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let flushing: Promise<boolean> | undefined;

  function log(...values: unknown[]): void {
    try {
      if (enableLocalLogging) console.error("mana-auth:", ...values);
    } catch {
      // The console may be patched.
    }
  }

  function enqueue(make: () => ErrorReport): void {
    try {
      if (queue.length >= QUEUE.reports) throw new Error("the queue is full");
      const given = Object.entries(make()).filter(([, value]) => value !== undefined);
      const usual = {
        ...surroundings(),
        appId,
        serviceName,
        environment,
        occurredAt: new Date().toISOString(),
      };
      const report = serialize({ ...usual, ...Object.fromEntries(given) } as ErrorReport);
      log(report);
      if (!endpoint) throw new Error("there is no errorTrackingUrl");
      if (fitting([...queue, report], QUEUE) <= queue.length) throw new Error("the queue is full");
      queue.push(report);
      timer ??= setTimeout(() => void flush(), BATCH_DELAY_MS);
      if (queue.length >= BATCH.reports && retryMs === 0) void flush();
    } catch (error) {
      dropped++;
      log("a report was dropped:", error);
    }
  }

  /** Errors often come with a sign-in that is broken too, and must not wait for it. */
  async function authToken(): Promise<string | null | undefined> {
    const ask = (signal: AbortSignal): Promise<string | null | undefined> =>
      Promise.race([getAuthToken?.(), pause(TOKEN_TIMEOUT_MS, signal).then(() => undefined)]);
    return withDeadline(TOKEN_TIMEOUT_MS, ask).catch(() => undefined);
  }

  /** Resolves to how many the service refused for good. Rejects where another try may help. */
  async function send(batch: string[]): Promise<number> {
    const headers = new Headers(customHeaders);
    headers.set("content-type", "application/json");
    const token = await authToken();
    if (token) headers.set("authorization", `Bearer ${token}`);
    const body = `{"errors":[${batch.join()}]}`;
    const keepalive = body.length < KEEPALIVE_CHARACTERS;
    return withDeadline(TIMEOUT_MS, async (signal) => {
      const response = await fetch(endpoint, { method: "POST", headers, body, keepalive, signal });
      const { ok, status } = response;
      if (status === 408 || status === 429 || status >= 500) {
        retryMs = Math.max(retryMs, (Number(response.headers.get("retry-after")) || 0) * 500);
        throw new Error(`The service answered ${status}`);
      }
      const answer = await response.json().catch(() => undefined);
      const refused = ok && Number.isInteger(answer?.failed) ? answer.failed : batch.length;
      if (refused > 0) log(`${refused} reports were refused:`, answer?.failures ?? answer ?? status);
      return refused;
    });
  }

  async function drain(): Promise<boolean> {
    try {
      while (queue.length > 0) {
        const batch = queue.slice(0, Math.max(1, fitting(queue, BATCH)));
        const refused = await send(batch);
        dropped += refused;
        queue.splice(0, batch.length);
      }
      retryMs = 0;
    } catch (error) {
      log("reports could not be sent:", error);
      retryMs = Math.min(Math.max(retryMs * 2, BATCH_DELAY_MS), MAX_RETRY_MS);
    }
    return retryMs === 0;
  }

  function flush(): Promise<boolean> {
    flushing ??= drain().finally(() => {
      flushing = undefined;
      clearTimeout(timer);
      timer = queue.length > 0 ? setTimeout(() => void flush(), retryMs) : undefined;
      // A service that is down must not keep a process from ending.
      if (retryMs > 0) (timer as { unref?(): void } | undefined)?.unref?.();
    });
    return flushing;
  }

  return {
    captureError: (error, context, fields) => enqueue(() => ({ ...describe(error), context, ...fields })),
    reportError: (entry) => enqueue(() => entry),
    flush,
    status: () => ({ queued: queue.length, dropped }),
  };
}
