/** @jsxImportSource hono/jsx */
import type { Locale } from "../locale.ts";

/** What a mail says. Everything in it is text: the layout escapes it. */
export interface MailContent {
  subject: string;
  paragraphs: string[];
  action?: { label: string; url: string };
  footnote?: string;
}

export function renderText({ paragraphs, action, footnote }: MailContent, appName: string): string {
  const parts = [...paragraphs, action && `${action.label}:\n${action.url}`, footnote, appName];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}

export function renderHtml(content: MailContent, appName: string, locale: Locale): string {
  const { subject, paragraphs, action, footnote } = content;
  const page = (
    <html lang={locale}>
      <body style="font-family:system-ui,sans-serif;line-height:1.5;max-width:32rem;margin:2rem auto">
        <h1 style="font-size:1.25rem">{subject}</h1>
        {paragraphs.map((paragraph) => (
          <p>{paragraph}</p>
        ))}
        {action && (
          <p>
            <a href={action.url}>{action.label}</a>
          </p>
        )}
        {footnote && <p>{footnote}</p>}
        <p>{appName}</p>
      </body>
    </html>
  );
  return `<!doctype html>${page}`;
}
