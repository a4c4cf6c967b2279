/** Telling the rows of data from the notes, repeated headers and totals among them. */
import { InputError } from "../checks";
import { LEFT_OUT } from "./account";
import { rowsMatching } from "./frame";
import { cellsOf, type Grid } from "./grid";
import type { Header } from "./header";
import { isFailedNumber, isMissing, isNumber } from "./numbers";
import { isNote, isSummary, isTotal, isTotalPhrase, NOTE_START, quoted, TOTAL_HINT } from "./words";

const NOTE = "a note, or a label with no values";
const MOST_FOOTNOTES = 50;

/** A test of whether a line is among "7,20-25". */
function lineFilter(skipLines = ""): (line: number) => boolean {
  const ranges = (skipLines === "" ? [] : String(skipLines).split(",")).map((part) => {
    const [, from, to = from] = /^\s*(\d+)(?:-(\d+))?\s*$/.exec(part) ?? [];
    if (Number(from) <= Number(to)) return [Number(from), Number(to)];
    throw new InputError(`--skip-lines takes lines and ranges, such as 7,20-25; got ${quoted(skipLines)}`);
  });
  return (line) => ranges.some(([from, to]) => from <= line && line <= to);
}

/**
 * The first of the footnotes that end the file. A comma in one can look like a delimiter, as in "Land Survey, 2018",
 * so they are known by being prose where the rows above have none.
 */
function footnotesRow(grid: Grid, header: Header): number {
  const end = grid.lines.length;
  const words = (row: number): number => cellsOf(grid, row)[0].split(" ").length;
  const sample = Array.from({ length: Math.min(100, (end - header.bodyRow) >> 1) }, (_, i) => header.bodyRow + i);
  const mostWords = Math.max(1, ...sample.map(words));
  const blank = new Set(grid.blankLines.slice(-MOST_FOOTNOTES));
  let first = end;
  for (let row = end - 1; row > header.bodyRow && row >= end - MOST_FOOTNOTES; row--) {
    const cells = cellsOf(grid, row);
    const isProse = words(row) > mostWords + 1 && !/^[\d\s.,<>]+$/.test(cells[0]) && !/^[\d<>]/.test(cells[0]);
    const hasValue = cells.some((cell) => isNumber(cell) || (cell !== "" && isMissing(cell)));
    if (isFailedNumber(cells[0]) || (hasValue && !isProse && !isNote(cells[0]))) break;
    const standsApart = blank.has(grid.lines[row] - 1) && !/^\d/.test(cells[0]);
    if (standsApart || isNote(cells[0]) || (isProse && !cells.slice(1).some((cell) => /\d/.test(cell)))) first = row;
  }
  return first;
}

/** Calls `skip` for each row below the header that holds no data, and returns the others. */
export function dataRows(
  grid: Grid,
  header: Header,
  skipLines: string | undefined,
  skip: (reason: string, row: number) => void,
): number[] {
  const isLeftOut = lineFilter(skipLines);
  const notes = rowsMatching(grid, `(?i)${NOTE_START}`);
  const footnotes = footnotesRow(grid, header);
  const { bytes, starts, extents } = grid;
  const headerBytes = bytes.subarray(starts[header.row], starts[header.row + 1]);
  const repeatsHeader = (row: number): boolean =>
    starts[row + 1] - starts[row] === headerBytes.length &&
    headerBytes.compare(bytes, starts[row], starts[row + 1]) === 0;
  // A row as wide as the table, with a number in it, is data even if it starts with an asterisk.
  const isMarkedNote = (row: number): boolean => {
    const cells = cellsOf(grid, row);
    if (isFailedNumber(cells[0])) return false;
    return cells.length !== header.names.length || !cells.some(isNumber) || /[:：]/.test(cells[0]);
  };
  const isLoneText = (row: number): boolean =>
    extents[row] === 1 && header.names.length > 1 && !/^[-+<\d０-９]/.test(cellsOf(grid, row)[0]);

  const rows: number[] = [];
  for (let row = header.bodyRow; row < grid.lines.length; row++) {
    if (isLeftOut(grid.lines[row])) skip(LEFT_OUT, row);
    else if (row >= footnotes || (notes.has(row) && isMarkedNote(row)) || isLoneText(row)) skip(NOTE, row);
    else if (repeatsHeader(row)) skip("the header again", row);
    else rows.push(row);
  }
  return rows;
}

/**
 * Refuses a row with too many cells, and returns those with too few. An empty cell too many counts unless most rows
 * have it: an unquoted "1,234" before an empty last cell looks just so.
 */
export function checkWidths(grid: Grid, header: Header, rows: number[], name: string): number[] {
  const columns = header.names.length;
  const sample = rows.slice(0, 1001).map((row) => grid.widths[row]);
  const usual = sample.sort((a, b) => a - b)[(sample.length - 1) >> 1];
  const allowed = Math.max(columns, usual);
  const wide = rows.find(
    (row) => grid.widths[row] > allowed || grid.extents[row] > Math.max(columns, grid.widths[header.row]),
  );
  if (wide === undefined) return rows.filter((row) => grid.widths[row] < columns);
  const line = grid.lines[wide];
  throw new InputError(
    `${name}, line ${line}: too many fields: ${grid.widths[wide]}, where the header on line ${grid.lines[header.row]} ` +
      `has ${columns}. Put quotation marks around a cell that holds the delimiter, as in "1,234", or leave the row ` +
      `out with --skip-lines ${line}. If the whole file is misread, give --delimiter or --header-line`,
  );
}

/** The rows labelled as a total or an average. */
export function totalRows(grid: Grid): Set<number> {
  const totals = rowsMatching(grid, TOTAL_HINT);
  for (const row of totals) {
    const cells = cellsOf(grid, row);
    const label = cells.find(Boolean) ?? "";
    const isLast = row >= grid.lines.length - 10;
    const hasGaps = cells.includes("") || cells.length <= 2;
    const labelled = isTotal(label) || ((isTotalPhrase(label) || isSummary(label)) && (isLast || hasGaps));
    if (!labelled && !cells.some(isTotal)) totals.delete(row);
  }
  return totals;
}
