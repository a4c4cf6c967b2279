/** Tables: from a data frame or row objects to plain cells, and from those to HTML. */
import { InputError } from "../../base/checks";
import type { Row } from "../plots/figure";
import { escapeHtml } from "./html";

export interface TableOptions {
  /** Lower-case words joined by hyphens, unique in the report. Markdown links to it as `#tbl-ID`. */
  id: string;
  /** Markdown. */
  caption: string;
  /** The paper's number for the same table, such as "Table 1". */
  paper?: string;
  /** Decimals to show, in every column or in those named. The default is four significant digits. */
  digits?: number | Record<string, number>;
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

function toCell(value: unknown, column: string): Cell {
  if (value === null || value === undefined) return null;
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "string") return value;
  if (value instanceof Date) return value.toISOString();
  throw new InputError(`a table's cells are numbers or text; column "${column}" holds ${JSON.stringify(value)}`);
}

export function toGrid(source: TableSource): Grid {
  const records = (Array.isArray(source) ? source : (source as { toRecords(): object[] }).toRecords()) as Row[];
  const columns = [...new Set(records.flatMap(Object.keys))];
  return { columns, rows: records.map((record) => columns.map((column) => toCell(record[column], column))) };
}

/** A number to four significant digits, or to the unit if it has more before the point. */
export function shortNumber(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) return Number(value.toPrecision(4)).toExponential();
  return String(size >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
}

function cellText(cell: Cell, decimals: number | undefined): string {
  if (typeof cell !== "number") return cell ?? "–";
  const text = decimals === undefined ? shortNumber(cell) : cell.toFixed(decimals);
  const grouped = text.replace(/^-?\d{5,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
  return grouped.replace(/^-(?=[0.]+$)/, "").replace(/-/g, "−");
}

/** The header and the rows that are shown, as text. */
export function shownCells({ columns, rows, digits }: Table): string[][] {
  const decimals = columns.map((column) => (typeof digits === "object" ? digits[column] : digits));
  return [columns, ...rows.slice(0, MAX_ROWS_SHOWN).map((row) => row.map((cell, at) => cellText(cell, decimals[at])))];
}

export function tableHtml(table: Table): string {
  const [header, ...body] = shownCells(table);
  const numeric = header.map((_, at) => body.every((row) => /^([−+-]?\d[\d.,]*(e[−+-]?\d+)?|–|)$/.test(row[at])));
  const line = (cells: string[], tag: string, scope = ""): string => {
    const open = (at: number): string => `<${tag}${scope} style="text-align:${numeric[at] ? "right" : "left"}">`;
    return `<tr>${cells.map((cell, at) => `${open(at)}${escapeHtml(cell)}</${tag}>`).join("")}</tr>\n`;
  };
  const more = `<tr><td colspan="${header.length}">The first ${body.length} of ${table.rows.length} rows.</td></tr>`;
  const foot = table.rows.length > body.length ? `<tfoot>${more}</tfoot>` : "";
  const rows = body.map((row) => line(row, "td")).join("");
  return `<table>\n<thead>${line(header, "th", ' scope="col"')}</thead>\n<tbody>${rows}</tbody>${foot}</table>`;
}
