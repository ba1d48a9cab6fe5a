export {
  expressErrorHandler,
  honoErrorHandler,
  installGlobalHandlers,
  nestExceptionFilter,
  reactErrorHandler,
  svelteKitHandleError,
} from "./errors/handlers.ts";
export type { ErrorReport } from "./errors/reports.ts";
export { createErrorTracker, type ErrorTracker, type ErrorTrackerOptions } from "./errors/tracker.ts";
