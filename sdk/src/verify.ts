export { AuthError } from "./auth-error.ts";
export type { AccessClaims, AppClaims, ConsentClaims } from "./verify/claims.ts";
export { type Mission, type MissionGrant, openMissionGrant } from "./verify/mission-grants.ts";
export {
  createVerifier,
  type Verifier,
  type VerifierOptions,
  type VerifierStatus,
} from "./verify/verifier.ts";
export {
  type DataRequest,
  type SignedRequest,
  verifyDataRequest,
  verifyWebhook,
  type WebhookEvent,
} from "./verify/webhooks.ts";
