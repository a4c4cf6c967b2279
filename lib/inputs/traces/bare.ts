/** A run of bare numbers as a table, with the names and settings that its preamble gives. */
import { InputError } from "../../base/checks";
import { BLANK, LEFT_OUT, withSkipped, type TableAccount } from "../tables/account";
import { lineFilter } from "../tables/body";
import { CELL_END, splitRows } from "../tables/grid";
import { isFailedNumber, isNumber, parseNumber } from "../tables/numbers";
import { givenMark } from "../tables/read";
import { Table } from "../tables/table";
import { selectRows } from "../tables/where";
import { foldName } from "../tables/words";
import { SPACES, splitCells, type Block } from "./blocks";
import { isFrequency } from "./columns";
import { requireFewPoints, type OverlayOptions } from "./options";
import { bareLine, detectorIn, numberOf, readPreamble, settingOf, startsAtHz, type Preamble } from "./preamble";

/** One table of a file. An export has one for each run of numbers. */
export interface Section {
  preamble: Preamble;
  /** For bare numbers, the names given to their columns. A table with a header has none. */
  bare?: { frequencies: string[]; levels: string[] };
  /** It is read only when asked for. */
  table: () => Table;
}

export type Form = Pick<TableAccount, "file" | "format" | "encoding" | "delimiter" | "sheet">;

/** Names for the columns of bare numbers: the file's own where it has them. */
function nameColumns(block: Block, preamble: Preamble, row: string[], delimiter: string, ranged: boolean): string[] {
  const width = row.length;
  const own = [preamble.columns ?? "", bareLine(block.preamble.at(-1) ?? "")]
    .flatMap((line) => [splitCells(line, delimiter), splitCells(line, ","), line.split(/\s{2,}|\t|(?<=[)\]])\s/)])
    .map((cells) => cells.filter(Boolean))
    .find(
      (cells) =>
        cells.length === width &&
        !cells.some(isNumber) &&
        isFrequency(foldName(cells[0])) &&
        !/units?$/i.test(cells[0]),
    );
  if (own && new Set(own).size === width) return own;
  const [start, stop] = row.map((cell) => parseNumber(cell.replace(",", ".")));
  if (ranged && width === 3 && stop > start) return ["Start frequency", "Stop frequency", "Level"];
  if (ranged && width === 4 && stop > start) return ["Start frequency", "Stop frequency", "Start level", "Stop level"];
  // Some analysers put the level first, and then the frequency is the one that starts where the preamble says.
  if (width === 2 && startsAtHz(preamble, stop) && stop !== start) return [block.heading ?? "Level", "Frequency (Hz)"];
  if (width === 2) return ["Frequency", block.heading ?? "Level"];
  const listed = row.slice(1).map((_, i) => settingOf(preamble.traceNames, i, width - 1));
  const named = new Set(listed).size === width - 1 && !listed.includes("Frequency");
  const numbered = (i: number): string => (block.heading ? `${block.heading}, column ${i + 2}` : `Trace ${i + 1}`);
  return ["Frequency", ...listed.map((name, i) => (named ? name! : numbered(i)))];
}

function blockTable(
  lines: string[],
  block: Block,
  columns: string[],
  delimiter: string,
  form: Form,
  options: OverlayOptions,
): Table {
  const name = form.file;
  requireFewPoints(block.end - block.start, name);
  const body = lines.slice(block.start, block.end);
  const text = (delimiter === SPACES ? body.map((line) => line.trim().replace(/\s+/g, "\t")) : body).join("\n");
  const grid = splitRows(Buffer.from("\n".repeat(block.start) + text), delimiter === SPACES ? "\t" : delimiter, name);
  const texts = columns.map(() => grid.lines.map(() => ""));
  const whole = grid.bytes.toString();
  const ends = new RegExp(`[${CELL_END}\n]`, "g");
  for (let row = 0; row < grid.lines.length; row++) {
    for (let column = 0; column < grid.extents[row]; column++) {
      const from = ends.lastIndex;
      ends.test(whole);
      if (column < columns.length) texts[column][row] = whole.slice(from, ends.lastIndex - 1).trim();
    }
  }
  const isLeftOut = lineFilter(options.skipLines);
  const all = grid.lines.map((_, row) => row);
  const loaded = new Map(columns.map((column, i) => [column, texts[i]]));
  const commasPart = delimiter === "," && !text.includes('"');
  const decimal = givenMark(options.decimal) ?? (commasPart ? "." : undefined);
  const account: TableAccount = { ...form, headerLine: 0, rows: all.length, skippedRows: 0, skipped: [], notes: [] };
  const blanks = grid.blankLines.filter((line) => line > block.start);
  const source = { grid, columns, titles: block.preamble, rows: all, suspects: new Set<number>(), decimal, loaded };
  const whyNot = (row: number): string | undefined =>
    isLeftOut(grid.lines[row])
      ? LEFT_OUT
      : /^[!#%*/]/.test(texts[0][row]) && !isFailedNumber(texts[0][row])
        ? "a remark"
        : undefined;
  const table = new Table(source, all, withSkipped(account, BLANK, blanks)).without(whyNot);
  const wide = grid.extents.findIndex((extent, row) => extent > columns.length && !whyNot(row));
  if (wide >= 0) {
    const line = grid.lines[wide];
    throw new InputError(
      `${name}, line ${line}: ${grid.extents[wide]} fields, where the other rows have ${columns.length}. ` +
        `Correct it, or leave it out with --skip-lines ${line}. If the whole file is misread, give --delimiter`,
    );
  }
  return selectRows(table, options.where ?? []);
}

export function bareSection(
  lines: string[],
  block: Block,
  delimiter: string,
  form: Form,
  options: OverlayOptions,
  ranged: boolean,
): Section {
  const preamble = readPreamble(block.preamble);
  const rows = lines
    .slice(block.start, Math.min(block.end, block.start + 21))
    .map((line) => splitCells(line.slice(0, 2000), delimiter));
  const filled = rows
    .map((row) => row.slice(0, row.map(Boolean).lastIndexOf(true) + 1))
    .filter((row) => row.length > 1);
  const width = filled.map((row) => row.length).sort((a, b) => a - b)[filled.length >> 1];
  const usual = filled.find((row) => row.length === width) ?? ["", ""];
  if (startsAtHz(preamble, parseNumber(filled[0]?.[0].replace(",", ".") ?? ""))) preamble.frequencyUnit ??= "Hz";
  const columns = nameColumns(block, preamble, usual, delimiter, ranged);
  const frequencies = columns.filter((column, i) =>
    i < 2 ? isFrequency(foldName(column)) && !/^trace/i.test(column) : false,
  );
  const levels = columns.filter((column) => !frequencies.includes(column));
  // An auto-peak trace lists the greatest and the least level of each point.
  const envelope =
    /auto/i.test(preamble.detector ?? "") && detectorIn(preamble.detector) === "peak" && levels.length === 2;
  const table = (): Table => {
    const read = blockTable(lines, block, columns, delimiter, form, options);
    const [stated, found] = [numberOf(preamble.points, /^$/), read.rowCount];
    if (stated !== undefined && stated !== found && !options.where && !options.skipLines)
      read.note(`Warning: the preamble announces ${stated} points, but there are ${found}. Is the file complete?`);
    if (envelope) read.note("Of the auto-peak detector's two levels, the greater is used.");
    return read;
  };
  return { preamble, bare: { frequencies, levels: envelope ? levels.slice(0, 1) : levels }, table };
}
