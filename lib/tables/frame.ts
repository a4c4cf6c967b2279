/** The work that polars does on whole columns. It is loaded on first use, and reads only the columns asked for. */
import type * as Polars from "nodejs-polars";
import { CELL_END, type Grid } from "./grid";

function readSeries(grid: Grid, separator: string, column: number): Polars.Series {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most commands read no table
  const pl = require("nodejs-polars") as typeof Polars;
  const width = separator === CELL_END ? grid.extents.reduce((a, b) => Math.max(a, b), column + 1) : 1;
  const frame = pl.readCSV(grid.bytes, {
    hasHeader: false,
    sep: separator,
    quoteChar: "",
    schema: Object.fromEntries(Array.from({ length: width }, (_, i) => [`c${i}`, pl.Utf8])),
    columns: [`c${column}`],
    inferSchemaLength: 0,
    ignoreErrors: false,
  });
  if (frame.height !== grid.lines.length) throw new Error(`polars read ${frame.height} of ${grid.lines.length} rows`);
  return frame.getColumn(`c${column}`);
}

/** The text of one column, for every row of the grid. */
export function columnTexts(grid: Grid, column: number): string[] {
  const cells = readSeries(grid, CELL_END, column).toArray() as (string | null)[];
  return cells.map((cell) => cell?.trim() ?? "");
}

/** The rows whose whole text matches a regular expression in Rust's syntax. */
export function rowsMatching(grid: Grid, pattern: string): Set<number> {
  const absentSeparator = "\x1e";
  const matches = readSeries(grid, absentSeparator, 0).str.contains(pattern).toArray() as (boolean | null)[];
  const rows = new Set<number>();
  matches.forEach((match, row) => match && rows.add(row));
  return rows;
}
