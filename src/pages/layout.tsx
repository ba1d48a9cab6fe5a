/** @jsxImportSource hono/jsx */
import type { Child } from "hono/jsx";
import type { Locale } from "../platform/locale.ts";

export const STYLESHEET = `
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
main { max-width: 24rem; margin: 10vh auto; padding: 0 1rem; overflow-wrap: anywhere }
main.wide { max-width: 56rem; margin-top: 2rem }
label, input, button { display: block; width: 100%; box-sizing: border-box; font: inherit }
input, button { padding: .5rem .75rem; margin: .25rem 0 1rem }
details { border-top: 1px solid #8884; padding: .5rem 0 }
pre { overflow-x: auto; font-size: .85rem }
[role=alert] { color: light-dark(#b3261e, #f2b8b5) }
`;

interface PageOptions {
  title: string;
  locale: Locale;
  status?: number;
  wide?: boolean;
}

export function page({ title, locale, status = 200, wide }: PageOptions, content: Child): Response {
  const document = (
    <html lang={locale}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <link rel="stylesheet" href="/assets/pages.css" />
      </head>
      <body>
        <main class={wide ? "wide" : undefined}>
          <h1>{title}</h1>
          {content}
        </main>
      </body>
    </html>
  );
  return new Response(`<!doctype html>${document}`, {
    status,
    headers: {
      "content-type": "text/html; charset=utf-8",
      "content-security-policy":
        "default-src 'none'; style-src 'self'; base-uri 'none'; frame-ancestors 'none'",
    },
  });
}
