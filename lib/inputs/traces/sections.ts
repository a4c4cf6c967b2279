/** A file of levels as one or more tables, whether it has a header, a preamble of settings, or only numbers. */
import { InputError } from "../../base/checks";
import { readUserFile } from "../../base/files";
import { delimiterName, givenDelimiter } from "../tables/delimiter";
import { decodeText } from "../tables/encoding";
import { cellsOf } from "../tables/grid";
import { isNumber } from "../tables/numbers";
import { parseTable, readGrid } from "../tables/read";
import { foldName } from "../tables/words";
import { isZip } from "../zip";
import { bareSection, type Form, type Section } from "./bare";
import { findBlocks, firstNumbers, SPACES, splitCells } from "./blocks";
import { isFrequency, isLevel } from "./columns";
import { MAX_TRACE_BYTES, MAX_TRACE_POINTS, requireFewPoints, type OverlayOptions } from "./options";
import { readPreamble } from "./preamble";

const MAX_LINES = 8 * MAX_TRACE_POINTS;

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
    const hasLevel =
      names.some(isLevel) ||
      levelColumn !== undefined ||
      line === first - 1 ||
      /^f(req(uency)?)?( [km]?hz)?$/.test(names[0]);
    return names.some(isFrequency) && hasLevel && !(isSetting && cells.length === 2 && !names.some(isLevel));
  };
  let line = first - 1;
  while (line >= 0 && !isHeader(line)) line--;
  // A row of units looks like a header too.
  return line > 0 && isHeader(line - 1) ? line - 1 : line;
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
