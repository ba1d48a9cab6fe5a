import type { ApiError } from "../../platform/errors.ts";
import type { Locale } from "../../platform/locale.ts";

/** Where a page words a refusal differently from the API. */
const ENGLISH: Record<string, string> = {
  NOT_FOUND: "This does not exist, or no longer does.",
};

const GERMAN: Record<string, string> = {
  ACCOUNT_LOCKED: "Zu viele falsche Passwörter. Warte eine Weile oder setze das Passwort zurück.",
  ACCOUNT_SUSPENDED: "Dieses Konto ist gesperrt.",
  EMAIL_ALREADY_REGISTERED: "Mit dieser Adresse gibt es schon ein Konto.",
  EMAIL_NOT_VERIFIED: "Bestätige zuerst deine Adresse über den Link in der Mail.",
  FORBIDDEN: "Dazu fehlt die Berechtigung.",
  INTERNAL: "Bei uns ist etwas schiefgegangen.",
  INVALID_CREDENTIALS: "Die Adresse oder das Passwort ist falsch.",
  NOT_FOUND: "Das gibt es nicht oder nicht mehr.",
  PASSKEY_REGISTRATION_FAILED: "Der Passkey konnte nicht hinzugefügt werden. Versuche es noch einmal.",
  PASSKEY_VERIFICATION_FAILED: "Dieser Passkey wurde nicht angenommen.",
  PASSWORD_ALREADY_SET: "Dieses Konto hat schon ein Passwort.",
  PASSWORD_REQUIRED: "Diese Adresse wurde mehrmals registriert. Wähle jetzt ein Passwort.",
  PAYLOAD_TOO_LARGE: "Die Eingabe ist zu groß.",
  PROVIDER_ALREADY_LINKED: "Dieses Konto ist mit einer anderen Person verknüpft.",
  PROVIDER_CANCELLED: "Die Anmeldung beim Dienst wurde abgebrochen.",
  PROVIDER_EMAIL_UNVERIFIED: "Der Dienst hat deine Adresse nicht bestätigt. Bestätige sie zuerst dort.",
  PROVIDER_FAILED: "Die Anmeldung beim Dienst hat nicht geklappt. Versuche es noch einmal.",
  PROVIDER_STATE_INVALID: "Die Anmeldung hat zu lange gedauert oder in einem anderen Browser begonnen.",
  RATE_LIMITED: "Zu viele Versuche. Warte kurz und versuche es dann noch einmal.",
  REAUTH_REQUIRED: "Bestätige, dass du es bist, und versuche es noch einmal.",
  SERVICE_UNAVAILABLE: "Der Dienst ist gerade nicht erreichbar. Versuche es gleich noch einmal.",
  SIGNUP_DISABLED: "Die Registrierung ist geschlossen.",
  SIGNUP_LIMIT_REACHED: "Die Plätze für heute sind vergeben. Versuche es morgen wieder.",
  TOKEN_EXPIRED: "Dieser Link ist abgelaufen.",
  TOKEN_INVALID: "Dieser Link ist ungültig oder wurde schon benutzt.",
  TWO_FACTOR_ALREADY_ENABLED: "Die Zwei-Faktor-Anmeldung ist schon eingeschaltet.",
  TWO_FACTOR_FAILED: "Der Code ist falsch oder wurde schon benutzt.",
  TWO_FACTOR_NOT_ENABLED: "Die Zwei-Faktor-Anmeldung ist nicht eingerichtet.",
  UNAUTHORIZED: "Melde dich zuerst an.",
  VALIDATION: "Diese Eingabe ist ungültig.",
};

/** What can be wrong with a field, as the schemas and the password policy put it. */
const GERMAN_PROBLEMS: [RegExp, string][] = [
  [/^(is required|must not be empty)$/, "Fülle dieses Feld aus."],
  [/^must be a mail address$/, "Gib eine Mailadresse ein."],
  [/^must be an http or https address$/, "Gib eine Adresse mit http oder https ein."],
  [/^must be at most (\d+) characters long$/, "Erlaubt sind höchstens $1 Zeichen."],
  [/^is the current address$/, "Das ist schon deine Adresse."],
  [/^.*too short: use at least (\d+).*$/, "Das Passwort ist zu kurz: Nimm mindestens $1 Zeichen."],
  [/^.*too long: use at most (\d+).*$/, "Das Passwort ist zu lang: Nimm höchstens $1 Zeichen."],
  [/^.*known data breach.*$/, "Dieses Passwort steht in einem bekannten Datenleck."],
];

/** The first problem of a `VALIDATION` message, without the field's name. */
function problemOf({ code, message }: ApiError): string {
  return code === "VALIDATION" ? message.replace(/^[\w.]+: /, "").replace(/; [\w.]+: .*/, "") : message;
}

/** A refusal in the user's language, or in English where there is no translation. */
export function describeError(error: ApiError, locale: Locale): string {
  const problem = problemOf(error);
  if (locale === "de") {
    const known = GERMAN_PROBLEMS.find(([pattern]) => pattern.test(problem));
    return known ? problem.replace(...known) : (GERMAN[error.code] ?? error.message);
  }
  if (error.code !== "VALIDATION") return ENGLISH[error.code] ?? error.message;
  return `${/^[a-z]/.test(problem) ? "This " : ""}${problem}.`;
}

/** For `Action.errors`, where the address is not in question. */
export const WRONG_PASSWORD = {
  en: { INVALID_CREDENTIALS: "The password is wrong." },
  de: { INVALID_CREDENTIALS: "Das Passwort ist falsch." },
};

const RETURNED: Record<string, string> = {
  ACCOUNT_SUSPENDED: "This account is suspended.",
  EMAIL_NOT_VERIFIED: "Verify your address first, with the link in the mail.",
  PROVIDER_ALREADY_LINKED: "That account is linked to another user.",
  PROVIDER_CANCELLED: "The sign-in at the provider was cancelled.",
  PROVIDER_EMAIL_UNVERIFIED: "The provider has not verified your address. Verify it there first.",
  PROVIDER_FAILED: "The sign-in at the provider did not work. Try again.",
  PROVIDER_STATE_INVALID: "That sign-in took too long, or began in another browser. Try again.",
  SIGNUP_DISABLED: "You have no account here, and registration is closed.",
  SIGNUP_LIMIT_REACHED: "Today's places are taken. Try again tomorrow.",
};

/** The `error` that a browser brings back from a provider. Anyone can write one, so it is never quoted. */
export function describeReturnedError(code: string | undefined, locale: Locale): string | undefined {
  if (!code) return undefined;
  return (locale === "de" ? GERMAN : RETURNED)[Object.hasOwn(RETURNED, code) ? code : "PROVIDER_FAILED"];
}
