/** In order of precedence, since most browsers also name the ones that they derive from. */
const BROWSERS: [string, RegExp][] = [
  ["Edge", /Edg(e|A|iOS)?\//],
  ["Opera", /OPR\//],
  ["Firefox", /Firefox\/|FxiOS\//],
  ["Chrome", /Chrome\/|CriOS\//],
  ["Safari", /Safari\//],
];

const SYSTEMS: [string, RegExp][] = [
  ["iOS", /iPhone|iPad|iPod/],
  ["Android", /Android/],
  ["Windows", /Windows/],
  ["ChromeOS", /CrOS/],
  ["macOS", /Mac OS X|Macintosh/],
  ["Linux", /Linux/],
];

/** The kind of browser and system, such as "Firefox (Windows)". Updates do not change it. */
export function describeAgent(userAgent: string | null): string {
  const agent = userAgent ?? "";
  const find = (known: [string, RegExp][]): string | undefined =>
    known.find(([, sign]) => sign.test(agent))?.[0];
  // Another client is named by its first word only: the result goes into mail, and must not be a link.
  const browser = find(BROWSERS) ?? /^[a-z][\w-]{0,29}/i.exec(agent)?.[0] ?? "Unknown";
  const system = find(SYSTEMS);
  return system ? `${browser} (${system})` : browser;
}
