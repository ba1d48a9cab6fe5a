import type { Locale } from "../../platform/locale.ts";

const NAMES: Record<string, [english: string, german: string]> = {
  ACCOUNT_CLAIMED: ["Earlier ways to sign in removed", "Frühere Anmeldewege entfernt"],
  ACCOUNT_LOCKED: ["Locked after wrong guesses", "Nach Fehlversuchen gesperrt"],
  ACCOUNT_UNLOCKED: ["Lock lifted", "Sperre aufgehoben"],
  API_KEY_CREATED: ["API key created", "API-Schlüssel erstellt"],
  API_KEY_REVOKED: ["API key revoked", "API-Schlüssel widerrufen"],
  BACKUP_CODE_USED: ["Backup code used", "Backup-Code benutzt"],
  BACKUP_CODES_RENEWED: ["Backup codes replaced", "Backup-Codes ersetzt"],
  EMAIL_CHANGE_REQUESTED: ["New address requested", "Neue Adresse beantragt"],
  EMAIL_CHANGED: ["Address changed", "Adresse geändert"],
  EMAIL_VERIFIED: ["Address verified", "Adresse bestätigt"],
  LOGIN_FAILURE: ["Failed sign-in", "Fehlgeschlagene Anmeldung"],
  LOGIN_SUCCESS: ["Signed in", "Angemeldet"],
  LOGOUT: ["Signed out", "Abgemeldet"],
  ORG_CREATED: ["Space created", "Space erstellt"],
  ORG_DELETED: ["Space deleted", "Space gelöscht"],
  PASSKEY_DELETED: ["Passkey removed", "Passkey entfernt"],
  PASSKEY_LOGIN_FAILURE: ["Passkey refused", "Passkey abgelehnt"],
  PASSKEY_LOGIN_SUCCESS: ["Passkey used", "Passkey benutzt"],
  PASSKEY_REGISTERED: ["Passkey added", "Passkey hinzugefügt"],
  PASSKEY_RENAMED: ["Passkey renamed", "Passkey umbenannt"],
  PASSWORD_CHANGED: ["Password changed", "Passwort geändert"],
  PASSWORD_RESET_COMPLETED: ["Password reset", "Passwort zurückgesetzt"],
  PASSWORD_RESET_REQUESTED: ["Reset link requested", "Link zum Zurücksetzen angefordert"],
  PASSWORD_SET: ["Password set", "Passwort festgelegt"],
  PROFILE_UPDATED: ["Profile changed", "Profil geändert"],
  PROVIDER_LINKED: ["Provider linked", "Anmeldedienst verknüpft"],
  PROVIDER_UNLINKED: ["Provider unlinked", "Anmeldedienst getrennt"],
  REAUTHENTICATED: ["Identity confirmed", "Identität bestätigt"],
  REFRESH_TOKEN_REUSED: ["Session ended: token used twice", "Sitzung beendet: Token doppelt benutzt"],
  REGISTER: ["Account created", "Konto erstellt"],
  ROLE_CHANGED: ["Role changed", "Rolle geändert"],
  SESSION_REVOKED: ["Session ended", "Sitzung beendet"],
  SUSPICIOUS_ACTIVITY: ["Session used from another browser", "Sitzung in anderem Browser benutzt"],
  TWO_FACTOR_DISABLED: ["Two-factor turned off", "Zwei-Faktor ausgeschaltet"],
  TWO_FACTOR_ENABLED: ["Two-factor turned on", "Zwei-Faktor eingeschaltet"],
  USER_CREATED: ["Account created", "Konto erstellt"],
};

/** An event's type in words. One without a name here is spelt out from its type. */
export function eventName(type: string, locale: Locale): string {
  const spelt = type.charAt(0) + type.slice(1).toLowerCase().replaceAll("_", " ");
  return NAMES[type]?.[locale === "de" ? 1 : 0] ?? spelt;
}
