import type { Core } from "../core/core.ts";
import type { NativeDoor } from "../core/identity/native-door.ts";
import type { Api } from "../platform/http/api.ts";

/** What an area of features gets to mount its routes with. */
export interface Mounting {
  api: Api;
  door: NativeDoor;
  core: Core;
  /** Runs at shutdown, before the server waits for requests in flight. */
  onClose(step: () => void): void;
}
