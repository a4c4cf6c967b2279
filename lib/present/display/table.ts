/** Tables: from a data frame or row objects to plain cells, and from those to HTML. */
import { InputError } from "../../base/checks";
import type { Row } from "../plots/figure";
import { escapeHtml } from "./html";
import { significant, typeset } from "./quote";

export interface TableOptions {
  /** Lower-case words joined by hyphens, unique in the report. Markdown links to it as `#tbl-ID`. */
  id: string;
  /** Markdown. */
  caption: string;
  /** The paper's number for the same table, such as "Table 1". */
  paper?: string;
  /**
   * Decimals to show: in every column, or by heading, or by the unit in a heading's brackets, where "dB" covers every
   * level in decibels. The default is four significant digits.
   */
  digits?: number | Record<string, number>;
  /** Headings of the columns whose text needs the most room. Default: "Verdict". */
  wide?: string[];
  /** The report moves the table to its appendix. */
  appendix?: boolean;
}

export type Cell = string | number | null;

export interface Grid {
  columns: string[];
  rows: Cell[][];
}

export type Table = TableOptions & Grid;

/** A polars data frame, or one object for each row. */
export type TableSource = { toRecords(): object[] } | readonly object[];

const MAX_ROWS_SHOWN = 60;
const WIDE_COLUMN_CHARACTERS = 32;

export function toCell(value: unknown, column: string): Cell {
  if (value === null || value === undefined) return null;
  if (typeof value === "number") return Number.isFinite(value) ? value : null;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "string") return value;
  if (value instanceof Date) return value.toISOString();
  throw new InputError(`a table's cells are numbers or text; column "${column}" holds ${JSON.stringify(value)}`);
}

export function headingsOf(records: Row[]): string[] {
  const headings = new Set<string>();
  for (const record of records) for (const heading of Object.keys(record)) headings.add(heading);
  return [...headings];
}

export function toGrid(source: TableSource): Grid {
  const records = (Array.isArray(source) ? source : (source as { toRecords(): object[] }).toRecords()) as Row[];
  const columns = headingsOf(records);
  return { columns, rows: records.map((record) => columns.map((column) => toCell(record[column], column))) };
}

function cellText(cell: Cell, decimals: number | undefined): string {
  if (typeof cell !== "number") return cell ?? "–";
  return typeset(decimals === undefined ? significant(cell, 4) : cell.toFixed(decimals));
}

function decimalsOf(column: string, digits: Table["digits"]): number | undefined {
  if (typeof digits !== "object") return digits;
  const unit = /\(([^()]+)\)$/.exec(column)?.[1] ?? "";
  const key = [column, unit, unit.replace(/^dB.*/, "dB")].find((name) => Object.hasOwn(digits, name));
  return key === undefined ? undefined : digits[key];
}

/** The header and the rows that are shown, as text. */
export function shownCells({ columns, rows, digits }: Table): string[][] {
  const decimals = columns.map((column) => decimalsOf(column, digits));
  return [columns, ...rows.slice(0, MAX_ROWS_SHOWN).map((row) => row.map((cell, at) => cellText(cell, decimals[at])))];
}

export function tableHtml(table: Table): string {
  const [header, ...body] = shownCells(table);
  const numeric = header.map((_, at) => body.every((row) => /^([−+-]?\d[\d.,]*(e[−+-]?\d+)?|–|)$/.test(row[at])));
  const style = (at: number): string => {
    const align = `text-align:${numeric[at] ? "right" : "left"}`;
    if (!(table.wide ?? ["Verdict"]).includes(header[at])) return align;
    const longest = Math.max(0, ...body.map((row) => row[at].length));
    return `${align};${longest > WIDE_COLUMN_CHARACTERS ? `min-width:${WIDE_COLUMN_CHARACTERS}ch` : "white-space:nowrap"}`;
  };
  const styles = header.map((_, at) => style(at));
  const line = (cells: string[], tag: string, scope = ""): string => {
    const open = (at: number): string => `<${tag}${scope} style="${styles[at]}">`;
    return `<tr>${cells.map((cell, at) => `${open(at)}${escapeHtml(cell)}</${tag}>`).join("")}</tr>\n`;
  };
  const more = `<tr><td colspan="${header.length}">The first ${body.length} of ${table.rows.length} rows.</td></tr>`;
  const foot = table.rows.length > body.length ? `<tfoot>${more}</tfoot>` : "";
  const rows = body.map((row) => line(row, "td")).join("");
  return `<table>\n<thead>${line(header, "th", ' scope="col"')}</thead>\n<tbody>${rows}</tbody>${foot}</table>`;
}
