/** A table with one dwelling in each row. */
import { sum } from "simple-statistics";
import { TOTAL } from "../tables/account";
import type { Table } from "../tables/table";
import { quoted } from "../tables/words";
import { readAreasM2 } from "./columns";

/** Among fewer records, the last may well equal the sum of the rest by chance. */
const MANY = 10;

/** A spreadsheet's sum under the records may have no label, or one in any language. */
function endsInTotal(table: Table, areasM2: number[], lastRow: number): boolean {
  const last = areasM2.at(-1)!;
  if (areasM2.length < 3 || Math.abs(sum(areasM2) - 2 * last) > 1e-6 * last) return false;
  const filled = (row: number): number => table.cells(row).filter(Boolean).length;
  if (areasM2.length > MANY || filled(lastRow) < filled(0)) return true;
  const line = table.line(lastRow);
  table.note(`Warning: line ${line} equals the sum of the rest. If it is a total, give --skip-lines ${line}.`);
  return false;
}

export function readRecords(table: Table, column: string, unit?: string): { table: Table; siteAreasM2: number[] } {
  const areasM2 = readAreasM2(table, column, column, unit);
  const siteAreasM2: number[] = [];
  areasM2.forEach((areaM2) => areaM2 > 0 && siteAreasM2.push(areaM2));
  if (siteAreasM2.length === 0) table.failAtHeader(`column ${quoted(column)} holds no site area above 0`);
  const lastRow = areasM2.findLastIndex((areaM2) => areaM2 > 0);
  const totalRow = endsInTotal(table, siteAreasM2, lastRow) ? lastRow : -1;
  if (totalRow >= 0) siteAreasM2.pop();
  const used = table.without((row) => {
    if (row === totalRow) return TOTAL;
    return areasM2[row] > 0 ? undefined : areasM2[row] === 0 ? "a site area of 0" : "no site area";
  });
  return { table: used, siteAreasM2 };
}
