/** A file of levels as one or more tables, whether it has a header, a preamble of settings, or only numbers. */
import { InputError } from "../../base/checks";
import { readUserFile } from "../../base/files";
import { BLANK, LEFT_OUT, withSkipped, type TableAccount } from "../tables/account";
import { lineFilter } from "../tables/body";
import { delimiterName, givenDelimiter } from "../tables/delimiter";
import { decodeText } from "../tables/encoding";
import { cellsOf, splitRows } from "../tables/grid";
import { isNumber, parseNumber } from "../tables/numbers";
import { givenMark, parseTable, readGrid } from "../tables/read";
import { Table } from "../tables/table";
import { selectRows } from "../tables/where";
import { foldName } from "../tables/words";
import { isZip } from "../zip";
import { findBlocks, firstNumbers, SPACES, splitCells, type Block } from "./blocks";
import { isFrequency, isLevel } from "./columns";
import { MAX_TRACE_BYTES, MAX_TRACE_POINTS, type OverlayOptions } from "./options";
import { bareLine, detectorIn, numberOf, readPreamble, settingOf, type Preamble } from "./preamble";

/** One table of a file. An export has one for each run of numbers. */
export interface Section {
  preamble: Preamble;
  /** For bare numbers, the names given to their columns. A table with a header has none. */
  bare?: { frequencies: string[]; levels: string[] };
  /** It is read only when asked for. */
  table: () => Table;
}

type Form = Pick<TableAccount, "file" | "format" | "encoding" | "delimiter" | "sheet">;

const MAX_LINES = 8 * MAX_TRACE_POINTS;

function requireFewPoints(count: number, name: string): void {
  if (count <= MAX_TRACE_POINTS) return;
  const [has, limit] = [count, MAX_TRACE_POINTS].map((n) => n.toLocaleString("en"));
  throw new InputError(
    `${name} has ${has} rows, and the limit for one trace is ${limit}. Export fewer points, or a list of peaks`,
  );
}

/** The line above the numbers that names the columns, as a table's header does. */
function headerAbove(lines: string[], first: number, { frequencyColumn, levelColumn }: OverlayOptions): number {
  const cellsAt = (line: number): string[] =>
    lines[line]
      .slice(0, 2000)
      .replaceAll('"', "")
      .split(/[;,\t|]/)
      .map((cell) => cell.trim())
      .filter(Boolean);
  const isHeader = (line: number): boolean => {
    const cells = cellsAt(line);
    if (cells.length < 2 || /^[!#%]/.test(cells[0]) || cells.some(isNumber)) return false;
    const names = cells.map(foldName);
    if (frequencyColumn !== undefined) return names.some((name) => name.startsWith(foldName(frequencyColumn)));
    const isSetting = Object.keys(readPreamble([lines[line]])).length > 0;
    const hasLevel = names.some(isLevel) || levelColumn !== undefined || line === first - 1;
    return names.some(isFrequency) && hasLevel && !(isSetting && cells.length === 2 && !names.some(isLevel));
  };
  let line = first - 1;
  while (line >= 0 && !isHeader(line)) line--;
  // A row of units looks like a header too.
  return line > 0 && isHeader(line - 1) ? line - 1 : line;
}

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
  const startHz = numberOf(
    block.preamble
      .map(bareLine)
      .find((line) => /^xstart\W/i.test(line))
      ?.slice(7),
    /^hz$/i,
  );
  if (width === 2 && startHz === stop && startHz !== start) return [block.heading ?? "Level", "Frequency (Hz)"];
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
  const cells = grid.lines.map((_, row) => cellsOf(grid, row));
  const isLeftOut = lineFilter(options.skipLines);
  const all = grid.lines.map((_, row) => row);
  const loaded = new Map(columns.map((column, i) => [column, cells.map((row) => row[i] ?? "")]));
  const commasPart = delimiter === "," && !text.includes('"');
  const decimal = givenMark(options.decimal) ?? (commasPart ? "." : undefined);
  const account: TableAccount = { ...form, headerLine: 0, rows: all.length, skippedRows: 0, skipped: [], notes: [] };
  const blanks = grid.blankLines.filter((line) => line > block.start);
  const source = { grid, columns, titles: block.preamble, rows: all, suspects: new Set<number>(), decimal, loaded };
  const table = new Table(source, all, withSkipped(account, BLANK, blanks)).without((row) =>
    isLeftOut(grid.lines[row]) ? LEFT_OUT : /^[!#%*/]/.test(cells[row][0]) ? "a remark" : undefined,
  );
  const kept = new Set(table.lines);
  const wide = cells.findIndex((row, i) => row.length > columns.length && kept.has(grid.lines[i]));
  if (wide >= 0) {
    const line = grid.lines[wide];
    throw new InputError(
      `${name}, line ${line}: ${cells[wide].length} fields, where the other rows have ${columns.length}. ` +
        `Correct it, or leave it out with --skip-lines ${line}. If the whole file is misread, give --delimiter`,
    );
  }
  return selectRows(table, options.where ?? []);
}

function bareSection(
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

async function asText(
  bytes: Buffer,
  file: string,
  options: OverlayOptions,
): Promise<[string, Omit<Form, "delimiter">]> {
  if (isZip(bytes)) {
    const [grid, { sheet }] = await readGrid(bytes, file, options);
    const lines: string[] = [];
    grid.lines.forEach((line, row) => (lines[line - 1] = cellsOf(grid, row).join("\t")));
    return [lines.join("\n"), { file, format: "xlsx", encoding: null, sheet }];
  }
  const { utf8, encoding } = decodeText(bytes, file, options.encoding);
  return [utf8.toString(), { file, format: "text", encoding, sheet: null }];
}

/** With `ranged`, three or four bare columns are the start and stop of a range, and its levels. */
export async function readSections(path: string, options: OverlayOptions, ranged = false): Promise<Section[]> {
  const bytes = readUserFile(path, MAX_TRACE_BYTES);
  const headed = async (headerLine?: number): Promise<Section[]> => {
    const table = await parseTable(bytes, path, { ...options, headerLine });
    requireFewPoints(table.rowCount, path);
    return [{ preamble: readPreamble(table.titles), table: () => table }];
  };
  // The table's reader has the words for an old workbook, and for a sheet asked of a text file.
  const isRefused = bytes.toString("hex", 0, 4) === "d0cf11e0" || (options.sheet !== undefined && !isZip(bytes));
  if (options.headerLine !== undefined || isRefused) return headed(options.headerLine);

  const [text, form] = await asText(bytes, path, options);
  const lines = text.split(/\r\r\n|\r\n?|\n/, MAX_LINES + 1);
  if (lines.length > MAX_LINES)
    throw new InputError(`${path} has more than ${MAX_LINES.toLocaleString("en")} lines, the limit`);
  const given = form.format === "xlsx" ? "\t" : options.delimiter && givenDelimiter(options.delimiter);
  const first = firstNumbers(lines, given);
  if (!first) return headed();
  const header = headerAbove(lines, first.line, options);
  if (header >= 0) {
    if (!options.where) requireFewPoints(lines.slice(first.line).filter((line) => /\d/.test(line)).length, path);
    const hasSettings = lines
      .slice(0, header)
      .some((line) => splitCells(line.slice(0, 2000), first.delimiter).some(isNumber));
    return headed(hasSettings ? header + 1 : undefined);
  }
  const delimiter =
    form.format === "xlsx" ? null : first.delimiter === SPACES ? "spaces" : delimiterName(first.delimiter);
  const blocks = findBlocks(lines, first.line, first.delimiter, path);
  return blocks.map((block) => bareSection(lines, block, first.delimiter, { ...form, delimiter }, options, ranged));
}
