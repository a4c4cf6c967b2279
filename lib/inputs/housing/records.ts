/** A table with one dwelling in each row. */
import { max, sum } from "simple-statistics";
import { BLANK, TOTAL } from "../tables/account";
import type { Table } from "../tables/table";
import { quoted } from "../tables/words";
import { readAreasM2 } from "./columns";
import { isWhole } from "./names";

/** Among fewer records, one may well equal the sum of the rest by chance. */
const MANY = 10;

/** The row of a sum, which may have no label or one in any language, or −1. */
function findSum(table: Table, areasM2: Float64Array, siteAreasM2: number[]): number {
  const largest = max(siteAreasM2);
  if (siteAreasM2.length < 3 || Math.abs(sum(siteAreasM2) - 2 * largest) > 1e-6 * largest) return -1;
  const row = areasM2.indexOf(largest);
  const [line, cells] = [table.line(row), table.cells(row).filter(Boolean)];
  const isBare = !table.continuesMerge(row) && cells.length < table.cells(row === 0 ? 1 : 0).filter(Boolean).length;
  const followsLabel =
    cells.length === 1 &&
    table.account.skipped.some(({ reason, lines }) => reason !== BLANK && lines.includes(line - 1));
  if (siteAreasM2.length > MANY || isBare || followsLabel || cells.some(isWhole)) return row;
  table.note(`Warning: line ${line} equals the sum of the rest. If it is a total, give --skip-lines ${line}.`);
  return -1;
}

export function readRecords(table: Table, column: string, unit?: string): { table: Table; siteAreasM2: number[] } {
  const areasM2 = readAreasM2(table, column, column, unit);
  const siteAreasM2: number[] = [];
  areasM2.forEach((areaM2) => areaM2 > 0 && siteAreasM2.push(areaM2));
  if (siteAreasM2.length === 0) table.failAtHeader(`column ${quoted(column)} holds no site area above 0`);
  const totalRow = findSum(table, areasM2, siteAreasM2);
  if (totalRow >= 0) siteAreasM2.splice(siteAreasM2.indexOf(areasM2[totalRow]), 1);
  const used = table.without((row) => {
    if (row === totalRow) return TOTAL;
    return areasM2[row] > 0 ? undefined : areasM2[row] === 0 ? "a site area of 0" : "no site area";
  });
  return { table: used, siteAreasM2 };
}
