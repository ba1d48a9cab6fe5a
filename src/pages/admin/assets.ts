import { type Api, anyone } from "../../platform/http/api.ts";
import { digest } from "../../platform/secrets.ts";
import { SECTIONS } from "./sections.ts";

export const STYLES_PATH = "/assets/console.css";

const SHEETS = ["frame", "lists", "details"];

/** The sidebar's links are plain text, so their icons are masks. */
function iconRules(): string[] {
  return Object.values(SECTIONS).map(({ href, icon }) => {
    const svg =
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="black" stroke-width="1.7" ' +
      `stroke-linecap="round" stroke-linejoin="round"><path d="${icon}"/></svg>`;
    return `.frame>nav a[href="${href}"]{--icon:url("data:image/svg+xml,${encodeURIComponent(svg)}")}`;
  });
}

async function styles(): Promise<string> {
  const sheets = SHEETS.map((name) => Bun.file(new URL(`styles/${name}.css`, import.meta.url)).text());
  return [...(await Promise.all(sheets)), ...iconRules()].join("\n");
}

/** The console's styles are a file of their own, which the sign-in pages never load. */
export function mountStyles(api: Api): void {
  let body: string | undefined;
  api.raw({ method: "get", path: STYLES_PATH, access: anyone, quiet: true }, async (visit) => {
    body ??= await styles();
    const etag = `"${digest(body)}"`;
    const headers = {
      etag,
      "content-type": "text/css; charset=utf-8",
      "cache-control": "public, max-age=300",
    };
    const unchanged = visit.headers.get("if-none-match")?.endsWith(etag);
    return unchanged ? new Response(null, { status: 304, headers }) : new Response(body, { headers });
  });
}
