export {
  autofillSupported,
  createPasskey,
  getPasskey,
  passkeysSupported,
} from "../../../sdk/src/webauthn.ts";
