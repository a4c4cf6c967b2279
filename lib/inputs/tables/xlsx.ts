/** One sheet of a workbook as comma-separated text, so that workbooks and text files share every later step. */
import { strFromU8, unzipSync, zipSync } from "fflate";
import { InputError } from "../../base/checks";
import { MAX_XLSX_CELLS, MAX_XLSX_EXPANDED_BYTES } from "./limits";
import { foldName, quoted, quotedList } from "./words";

type Sheet = { sheet: string; data: unknown[][] };

export function isZip(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 4) === "PK\x03\x04";
}

/** The cells that a sheet's addresses span. The parser allocates them all, however few are filled. */
function spannedCells(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, digits] of xml.matchAll(/\sr\s*=\s*["']([A-Za-z]*)(\d+)["'](?![^<>]{0,80}\/>)/g)) {
    columns = Math.max(
      columns,
      [...letters.toUpperCase()].reduce((n, letter) => 26 * n + letter.charCodeAt(0) - 64, 0),
    );
    rows = Math.max(rows, Number(digits));
  }
  return rows * columns;
}

/** The workbook's XML, zipped again without compression once its sizes are known to be within the limits. */
function boundedWorkbook(bytes: Buffer, name: string): Uint8Array {
  let expandedBytes = 0;
  // fflate inflates into a buffer of the declared size and no further, so a false declaration gains nothing.
  const parts = unzipSync(bytes, {
    filter: ({ name: part, originalSize, size }) => {
      if (!/\.(xml|rels)$/i.test(part)) return false;
      expandedBytes += Math.max(originalSize, size);
      if (expandedBytes <= MAX_XLSX_EXPANDED_BYTES) return true;
      throw new InputError(
        `${name} expands to more than ${MAX_XLSX_EXPANDED_BYTES / 1e6} MB, the limit; save it as CSV`,
      );
    },
  });
  if (!parts["xl/workbook.xml"]) throw new InputError(`${name} is a zip archive but not an xlsx workbook`);
  let cells = 0;
  for (const part of Object.values(parts)) {
    const xml = strFromU8(part);
    if (!xml.includes("sheetData")) continue;
    cells += spannedCells(xml);
    if (
      /<\/(\w+:)?f>\s*(<(\w+:)?v\s*\/>|<v><\/v>)?\s*<\/(\w+:)?c>/.test(
        xml.replace(/<c [^<>]*t="str"[^<>]*><f[^<]*<\/f>/g, ""),
      )
    ) {
      throw new InputError(`${name} has formulas without saved results; open it in a spreadsheet and save it again`);
    }
  }
  if (cells > MAX_XLSX_CELLS) {
    throw new InputError(
      `${name} spans more than ${MAX_XLSX_CELLS.toLocaleString("en")} cells, the limit; save it as CSV`,
    );
  }
  return zipSync(parts, { level: 0 });
}

function chooseSheet(sheets: Sheet[], name: string, given?: string): Sheet {
  const list = (some: Sheet[]): string => quotedList(some.map(({ sheet }) => sheet));
  if (given !== undefined) {
    const chosen =
      sheets.find(({ sheet }) => sheet === given) ??
      sheets.find(({ sheet }) => foldName(sheet) === foldName(given)) ??
      sheets[Number(given) - 1];
    if (chosen) return chosen;
    throw new InputError(`${name} has no sheet ${quoted(given)}; --sheet takes one of ${list(sheets)}`);
  }
  const filled = sheets.filter(({ data }) => data.length > 0);
  const numeric = filled.filter(({ data }) => data.filter((row) => row.some(holdsNumber)).length > 1);
  const tables = numeric.length > 0 ? numeric : filled;
  if (tables.length === 0) throw new InputError(`${name} is empty`);
  if (tables.length > 1) throw new InputError(`${name} has tables on sheets ${list(tables)}; choose one with --sheet`);
  return tables[0];
}

function holdsNumber(cell: unknown): boolean {
  return typeof cell === "number" || (typeof cell === "string" && /^[\d０-９][\d０-９.,\s]*$/.test(cell));
}

/** A stored fraction is written with an exponent, a form that no choice of decimal mark can change. */
function cellText(cell: unknown): string {
  if (typeof cell === "number") return /\.\d+$/.test(String(cell)) ? `${cell}e0` : String(cell);
  if (cell instanceof Date) return cell.toJSON() ?? "invalid date";
  return `"${String(cell ?? "")
    .replace(/[\r\n]+/g, " ")
    .replaceAll('"', '""')}"`;
}

/** Row n of the sheet is line n of the text. */
export async function sheetAsText(
  bytes: Buffer,
  name: string,
  given?: string,
): Promise<{ utf8: Buffer; sheet: string }> {
  let sheets: Sheet[];
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- few files are workbooks
    const readWorkbook = require("read-excel-file/node") as (input: Buffer) => Promise<Sheet[]>;
    sheets = await readWorkbook(Buffer.from(boundedWorkbook(bytes, name)));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${name} is a damaged xlsx workbook: ${quoted(String((error as Error).message))}`);
  }
  const { sheet, data } = chooseSheet(sheets, name, given);
  // A shared string is stored once and may fill every cell.
  let length = 0;
  const lines = data.map((row) => {
    for (const cell of row) length += typeof cell === "string" ? cell.length : 0;
    if (length <= MAX_XLSX_EXPANDED_BYTES) return row.map(cellText).join(",");
    throw new InputError(`${name} expands to more than ${MAX_XLSX_EXPANDED_BYTES / 1e6} MB, the limit`);
  });
  return { utf8: Buffer.from(lines.join("\n")), sheet };
}
