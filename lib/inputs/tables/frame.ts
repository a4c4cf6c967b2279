/** The work that polars does on whole columns. It is loaded on first use, and reads only the columns asked for. */
import type * as Polars from "nodejs-polars";
import { CELL_END, type Grid } from "./grid";

// eslint-disable-next-line @typescript-eslint/no-require-imports -- most commands read no table
const polars = (): typeof Polars => require("nodejs-polars") as typeof Polars;

function readColumn(grid: Grid, separator: string, column: number): Polars.DataFrame {
  const pl = polars();
  const width = separator === CELL_END ? grid.extents.reduce((a, b) => Math.max(a, b), column + 1) : 1;
  // Polars takes a start such as "x^" for zlib's signature.
  const bytes = grid.bytes[0] === "x".charCodeAt(0) ? Buffer.concat([Buffer.from(" "), grid.bytes]) : grid.bytes;
  const frame = pl.readCSV(bytes, {
    hasHeader: false,
    sep: separator,
    quoteChar: "",
    schema: Object.fromEntries(Array.from({ length: width }, (_, i) => [`c${i}`, pl.Utf8])),
    columns: [`c${column}`],
    inferSchemaLength: 0,
    ignoreErrors: false,
  });
  if (frame.height !== grid.lines.length) throw new Error(`polars read ${frame.height} of ${grid.lines.length} rows`);
  return frame;
}

/** The text of one column, for every row of the grid. One long string leaves polars far faster than many short ones. */
export function columnTexts(grid: Grid, column: number): string[] {
  const cells = readColumn(grid, CELL_END, column);
  const joined = cells
    .select(polars().col(`c${column}`).fillNull(polars().lit("")).str.concat("\n"))
    .row(0)[0] as string;
  const texts = joined.split("\n");
  return /[^\S\n]/.test(joined) ? texts.map((text) => text.trim()) : texts;
}

/** The rows whose whole text matches a regular expression in Rust's syntax. */
export function rowsMatching(grid: Grid, pattern: string): Set<number> {
  const absentSeparator = "\x1e";
  const rows = readColumn(grid, absentSeparator, 0).withRowIndex("row");
  return new Set(rows.filter(polars().col("c0").str.contains(pattern)).getColumn("row").toArray() as number[]);
}
