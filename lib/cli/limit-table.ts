/** Rows of results as a table in the terminal. */
import type { Row } from "../present/plots/figure";
import { formatTable } from "./terminal";

function cell(column: string, value: Row[string]): string {
  if (typeof value !== "number") return String(value ?? "");
  if (!Number.isFinite(value)) return "–";
  return value.toFixed(/^(x$|Market)|±/.test(column) ? 2 : 1).replace(/^-(?=[0.]+$)/, "");
}

export function table(heading: string, rows: Row[]): string {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  return `${heading}\n${formatTable([columns, ...rows.map((row) => columns.map((column) => cell(column, row[column])))])}`;
}
