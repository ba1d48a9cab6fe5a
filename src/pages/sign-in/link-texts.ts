import { texts } from "../kit/index.ts";

export const ASK_VERIFY = texts(
  { title: "Verify your address", lead: "We will mail you a new link.", button: "Send link" },
  { title: "Bestätige deine Adresse", lead: "Wir schicken dir einen neuen Link.", button: "Link senden" },
);

export const ASK_RESET = texts(
  {
    title: "Forgot your password?",
    lead: "We will mail you a link to choose a new one.",
    button: "Send reset link",
  },
  {
    title: "Passwort vergessen?",
    lead: "Wir schicken dir einen Link, mit dem du ein neues wählst.",
    button: "Link senden",
  },
);

export const ASK_MAGIC = texts(
  {
    title: "Sign in with a link",
    lead: "We will mail you a link. No password needed.",
    button: "Send sign-in link",
  },
  {
    title: "Mit einem Link anmelden",
    lead: "Wir schicken dir einen Link, ganz ohne Passwort.",
    button: "Anmeldelink senden",
  },
);

export const LINK_TEXTS = texts(
  {
    verify: "Verify your address",
    verifyLead: (email: string) => `Confirm that ${email} is yours.`,
    verifyButton: "Verify",
    choosePassword: (email: string) => `${email} was registered more than once. Choose a password to finish.`,
    verified: "Your address is verified",
    verifiedLead: "Thank you. That was all.",
    changeAgain: "Ask for the change again on your account page.",
    reset: "Reset your password",
    resetLead: (email: string) => `Choose a new password for ${email}. This signs all your devices out.`,
    resetButton: "Set password",
    wasReset: "Your password is set",
    wasResetLead: "Sign in with it now.",
    magic: "Sign in",
    magicLead: (email: string) => `Continue as ${email}.`,
    setup: "Create the first admin",
    setupLead: "This account will manage all others.",
    setupButton: "Create admin",
    setUp: "You are the admin now.",
    restart: "While there is no admin, each start of the service prints a new one.",
  },
  {
    verify: "Bestätige deine Adresse",
    verifyLead: (email) => `Bestätige, dass ${email} dir gehört.`,
    verifyButton: "Bestätigen",
    choosePassword: (email) => `${email} wurde mehrmals registriert. Wähle zum Abschluss ein Passwort.`,
    verified: "Deine Adresse ist bestätigt",
    verifiedLead: "Danke, das war alles.",
    changeAgain: "Fordere die Änderung auf deiner Kontoseite noch einmal an.",
    reset: "Setze dein Passwort zurück",
    resetLead: (email) => `Wähle ein neues Passwort für ${email}. Das meldet alle deine Geräte ab.`,
    resetButton: "Passwort festlegen",
    wasReset: "Dein Passwort ist festgelegt",
    wasResetLead: "Melde dich jetzt damit an.",
    magic: "Anmelden",
    magicLead: (email) => `Weiter als ${email}.`,
    setup: "Erstes Admin-Konto anlegen",
    setupLead: "Dieses Konto verwaltet alle anderen.",
    setupButton: "Admin anlegen",
    setUp: "Du bist jetzt Admin.",
    restart: "Solange es keinen Admin gibt, gibt jeder Start des Dienstes einen neuen aus.",
  },
);
