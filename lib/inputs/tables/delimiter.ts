/** Which character parts the cells. */
import { InputError } from "../../base/checks";
import { cellsOf, splitRows } from "./grid";
import { findHeader } from "./header";
import { HEADER_SEARCH_ROWS } from "./limits";
import { isGeometry, isNote, quoted } from "./words";

/** A tie goes to the earlier: a comma is the likeliest to stand inside a name or a number. */
const DELIMITERS = new Map([
  ["tab", "\t"],
  ["semicolon", ";"],
  ["comma", ","],
  ["bar", "|"],
]);

export function delimiterName(delimiter: string): string {
  return [...DELIMITERS].find(([, character]) => character === delimiter)?.[0] ?? quoted(delimiter);
}

export function givenDelimiter(given: string): string {
  const delimiter = DELIMITERS.get(given === "\\t" ? "tab" : given) ?? given;
  if (/^[\t!#-/:-@^|~]$/.test(delimiter)) return delimiter;
  throw new InputError(`--delimiter must be comma, semicolon, tab or one punctuation mark; got ${quoted(given)}`);
}

/** The share of the first rows that are as wide as the header, or 0 unless the delimiter splits both. */
function agreement(text: Buffer, delimiter: string, headerLine?: number): number {
  try {
    const grid = splitRows(text, delimiter, "", HEADER_SEARCH_ROWS + (headerLine ?? 0));
    const header = findHeader(grid, "", headerLine);
    if (!header || grid.widths[header.row] < 2) return 0;
    const widths = grid.widths.filter((_, row) => row >= header.bodyRow && !isNote(cellsOf(grid, row)[0]));
    const matching = widths.filter((width) => width === grid.widths[header.row]).length;
    const split = widths.filter((width) => width > 1).length;
    return widths.length === 0 ? Number.MIN_VALUE : (matching + split) / (2 * widths.length);
  } catch (error) {
    // Such as an open quotation mark. If no other delimiter fits, the user should hear of that fault.
    if (error instanceof InputError) return Number.MIN_VALUE;
    throw error;
  }
}

/** A file of one column gets a delimiter that it does not hold, so that "1,234" stays whole. */
export function detectDelimiter(text: Buffer, headerLine?: number): string {
  const declared = /^"?sep=([\t;,|])/i.exec(text.toString("latin1", 0, 8));
  if (declared) return declared[1];
  const all = [...DELIMITERS.values()];
  const start = text.subarray(0, 1e6);
  // In a file of one column, the commas of an outline need no quotation marks.
  const [first, second = ""] = start.toString().split(/[\r\n]+/, 2);
  if (isGeometry(second) && !all.some((delimiter) => first.includes(delimiter))) return "\t";
  const scores = all.map((delimiter) => (start.includes(delimiter) ? agreement(text, delimiter, headerLine) : 0));
  const best = Math.max(...scores);
  if (best > 0) return all[scores.indexOf(best)];
  // A program quotes "1,234" in a file of one column only because its delimiter is the comma.
  if (/^"[\d,]+,\d+"\s*$/m.test(start.toString()) && !/^[\d,]+,\d/m.test(start.toString())) return ",";
  // With no header under any delimiter, the rows below the first decide which error the user gets.
  const lines = start.toString().split(/[\r\n]+/, 20);
  const splits = (delimiter: string): boolean =>
    lines.filter((line) => line.includes(delimiter) && !/^"?[-\d.,\s]+"?$/.test(line)).length > lines.length / 2;
  return all.find(splits) ?? all.find((delimiter) => !start.includes(delimiter)) ?? "\t";
}
