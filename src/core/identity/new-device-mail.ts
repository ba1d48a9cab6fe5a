import type { Locale } from "../../platform/locale.ts";
import type { MailContent } from "../../platform/mail/layout.tsx";

interface Details {
  device: string;
  ip: string;
  time: Date;
}

const utc = (time: Date): string => `${time.toISOString().slice(0, 16).replace("T", " ")} UTC`;

export const newDeviceMail: Record<Locale, (app: string, details: Details) => MailContent> = {
  en: (app, { device, ip, time }) => ({
    subject: `New sign-in to your ${app} account`,
    paragraphs: [`Your account was used on a new device: ${device}, from ${ip}, at ${utc(time)}.`],
    footnote: "If this was not you, reset your password now. That signs every device out.",
  }),
  de: (app, { device, ip, time }) => ({
    subject: `Neue Anmeldung bei deinem ${app}-Konto`,
    paragraphs: [`Dein Konto wurde auf einem neuen Gerät benutzt: ${device}, von ${ip}, am ${utc(time)}.`],
    footnote: "Warst du das nicht, setze jetzt dein Passwort zurück. Das meldet alle Geräte ab.",
  }),
};
