/**
 * A spreadsheet runs a cell that starts with = + - or @, and shows one that starts with an apostrophe
 * as text. Where it splits rows at semicolons or tabs, a cell may also start after one of those.
 */
const FORMULA = String.raw`['" ]*[=+\-@＝＋－＠]`;
const NEEDS_APOSTROPHE = new RegExp(String.raw`(?<=^|[;\t\n])(?=${FORMULA})|^(?='+\d)`, "g");
const APOSTROPHE = new RegExp(String.raw`(?<=^|[;\t\n])'(?=${FORMULA})|^'(?='*\d)`, "g");

/** What an import takes for a null or a spreadsheet's error, unless an apostrophe comes first. */
export const MARKER = /^'*(NULL|\\N|#[A-Z/0!?#]+)$/;

/** One cell of a CSV file that no spreadsheet runs. */
export function escapeCell(value: string): string {
  const text = MARKER.test(value) ? `'${value}` : value.replace(NEEDS_APOSTROPHE, "'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Undoes the escape of a formula, and the ways in which people keep a leading zero: `'01067` and `="01067"`. */
export function unescapeCell(cell: string): string {
  if (cell.startsWith('="') && cell.endsWith('"')) return cell.slice(2, -1);
  return cell.includes("'") ? cell.replace(APOSTROPHE, "") : cell;
}
