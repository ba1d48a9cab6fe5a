import { fold } from "../../directory/fold.ts";
import { unreadable } from "./source.ts";

/** What a list's columns may be called. */
export interface Layout {
  /** The column of the address that rows are matched on. */
  key: string;
  /** Headings that stand for the key in a file that lacks it. */
  keyFallback?: string[];
  /** Synonyms by column, the likeliest first. */
  synonyms: Record<string, string[]>;
}

interface Match {
  column: string;
  rank: number;
}

/** "E-Mail", "e_mail" and "eMail *" are one heading. */
function squeeze(heading: string): string {
  return fold(heading).replace(/[^\p{L}\p{N}]/gu, "");
}

/** Turns a file's headings, or a JSON object's keys, into our column names. */
export class Headings {
  readonly #known = new Map<string, Match>();
  readonly #fallback: string[];

  constructor(readonly layout: Layout) {
    for (const [column, synonyms] of Object.entries(layout.synonyms)) {
      for (const [rank, name] of [...[column, ...synonyms].entries()].reverse())
        this.#known.set(squeeze(name), { column, rank });
    }
    this.#fallback = (layout.keyFallback ?? []).map(squeeze);
  }

  /** How much a row looks like the header: the number of its known cells, or 0 without the key. */
  score(cells: string[]): number {
    const columns = new Set(this.#match(cells).flatMap((match) => match?.column ?? []));
    return columns.has(this.layout.key) ? columns.size : 0;
  }

  /** Each heading's column. Of two synonyms the likelier is taken; two equal ones are refused. */
  resolve(headings: string[], line: number): (string | undefined)[] {
    const matches = this.#match(headings);
    return matches.map((match, index) => {
      if (!match) return undefined;
      const rivals = matches.flatMap((other, at) =>
        at !== index && other?.column === match.column ? other.rank : [],
      );
      if (rivals.includes(match.rank))
        throw unreadable(`Two columns are called "${headings[index]?.trim()}". Remove or rename one.`, line);
      return rivals.some((rank) => rank < match.rank) ? undefined : match.column;
    });
  }

  #match(headings: string[]): (Match | undefined)[] {
    // A remark may follow, as in "Birthday (DD/MM/YYYY)".
    const remark = /[([]\s*(optional|required|[dmyjt]{1,4}([./-][dmyjt]{1,4}){2})\s*[)\]]/i;
    const names = headings.map((heading) => squeeze(heading.replace(remark, "")));
    const matches = names.map((name) => this.#known.get(name));
    const { key } = this.layout;
    if (matches.some((match) => match?.column === key)) return matches;
    return matches.map((match, index) => {
      const rank = this.#fallback.indexOf(names[index] ?? "");
      return rank < 0 ? match : { column: key, rank };
    });
  }
}
