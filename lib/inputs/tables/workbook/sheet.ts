/** The cells of one worksheet. */
import { InputError } from "../../../base/checks";
import { MAX_UNZIPPED_BYTES } from "../../zip";
import type { Merge } from "../grid";
import { MAX_XLSX_CELLS } from "../limits";
import { type Format, plainNumber } from "./formats";
import { RichText, visitXml } from "./xml";

/** What the sheets of one workbook share. */
export interface Book {
  file: string;
  strings: string[];
  formats: Format[];
}

export interface Sheet {
  /** Row n of the sheet is at n − 1. Empty rows and cells are holes. */
  rows: string[][];
  rowsWithNumbers: number;
  merges: Merge[];
  /** The row of the first formula that has no saved result. */
  uncalculatedRow?: number;
}

/** "B7" is line 7 and column 1. */
function address(text: string): { line: number; column: number } {
  const [, letters, digits] = /^\$?([A-Z]{1,3})\$?([1-9]\d*)$/.exec(text.toUpperCase()) ?? [];
  if (!letters) throw new Error(`${text.slice(0, 20)} is no cell's address`);
  return {
    line: Number(digits),
    column: [...letters].reduce((n, letter) => 26 * n + letter.charCodeAt(0) - 64, 0) - 1,
  };
}

function cellText({ t: type = "n", s: style }: Record<string, string>, value: string, book: Book): string {
  if (value === "") return "";
  if (type === "b") return value === "1" || value === "true" ? "TRUE" : "FALSE";
  if (type === "s") {
    if (book.strings[Number(value)] === undefined) throw new Error(`shared string ${value.slice(0, 20)} is missing`);
    return book.strings[Number(value)];
  }
  const isNumber = type === "n" && value.trim() !== "" && Number.isFinite(Number(value));
  return isNumber ? (book.formats[Number(style ?? 0)] ?? plainNumber)(Number(value)) : value;
}

/** A row or a cell without an address follows the one before it. */
export async function readSheet(xml: Buffer, book: Book): Promise<Sheet> {
  const sheet: Sheet = { rows: [], rowsWithNumbers: 0, merges: [] };
  const inline = new RichText();
  let [line, column, width, length, lastNumberLine] = [0, -1, 1, 0, 0];
  let cell: Record<string, string> = {};
  let [value, isFormula] = ["", false];

  function store(text: string): void {
    width = Math.max(width, column + 1);
    if (Math.max(line, sheet.rows.length) * width > MAX_XLSX_CELLS) {
      const limit = MAX_XLSX_CELLS.toLocaleString("en");
      throw new InputError(`${book.file} spans more than ${limit} cells, the limit; save it as CSV`);
    }
    // A shared string is stored once and may fill every cell.
    if ((length += text.length) > MAX_UNZIPPED_BYTES) {
      throw new InputError(`${book.file} expands to more than ${MAX_UNZIPPED_BYTES / 1e6} MB, the limit`);
    }
    (sheet.rows[line - 1] ??= [])[column] = text;
    if (line !== lastNumberLine && ((cell.t ?? "n") === "n" || /^[\d０-９][\d０-９.,\s]*$/.test(text))) {
      lastNumberLine = line;
      sheet.rowsWithNumbers++;
    }
  }

  await visitXml(xml, {
    open(name, attributes) {
      if (name === "row") [line, column] = [address(`A${attributes().r ?? line + 1}`).line, -1];
      else if (name === "c") {
        [cell, value, isFormula] = [attributes(), "", false];
        if (cell.r) ({ line, column } = address(cell.r));
        else column++;
      } else if (name === "f") isFormula = true;
      else if (name === "mergeCell") {
        const [first, last = first] = (attributes().ref ?? "").split(":").map(address);
        sheet.merges.push({ lines: [first.line, last.line], columns: [first.column, last.column] });
      }
    },
    close(name, text) {
      if (name === "v") value = text;
      else if (name !== "c") inline.close(name, text);
      else {
        const content = inline.take() || cellText(cell, value, book);
        if (content !== "") store(content);
        else if (isFormula && cell.t !== "str") sheet.uncalculatedRow ??= line;
      }
    },
  });
  return sheet;
}
