/** Building positions from a table's column of well-known text, such as POINT (139.66 35.7). */
import { wktToGeoJSON } from "betterknown";
import type { Buildings } from "../../limits/neighbours/measure";
import { isMissing } from "../tables/numbers";
import type { Table } from "../tables/table";
import { foldName, isGeometry, plainText, quoted, quotedList } from "../tables/words";
import { type Entry, type Fail, layerPositions } from "./features";
import type { PositionOptions } from "./options";
import { isRoofAreaName } from "./roof";
import { chooseSystem } from "./system";

const SRID = /^SRID=(\d+);\s*/i;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** The column that the user named, or else the one that holds geometries, if any does. */
export function geometryColumn(table: Table, given?: string): string | undefined {
  if (given !== undefined) return table.namedColumn(given, "--geometry");
  const found = [...table.sample()].flatMap(([column, cells]) => (cells.some(isGeometry) ? [column] : []));
  if (found.length > 1)
    table.failAtHeader(`${quotedList(found)} could each be the geometry; choose one with --geometry`);
  return found[0];
}

/** The parser reads "1.2.3" as 1.2, and refuses a height that no Z announces. So each position is checked, and cut to two. */
function parseWkt(text: string, fail: Fail): unknown {
  const refuse = (): never => fail(`${quoted(text)} is not a point or a polygon in well-known text`);
  if (!isGeometry(text) || !/(\)|EMPTY)$/i.test(text)) refuse();
  const flat = text
    .replace(/(POINT|POLYGON|STRING|COLLECTION) ?(?:ZM|Z|M)\b/gi, "$1")
    .replace(/[-+.\d][^,()]*/g, (position) => {
      const numbers = position.trim().split(/\s+/);
      if (numbers.length < 2 || numbers.length > 4 || !numbers.every((n) => n.length < 40 && NUMBER.test(n))) refuse();
      return `${Number(numbers[0])} ${Number(numbers[1])}`;
    });
  try {
    return wktToGeoJSON(flat);
  } catch {
    return refuse();
  }
}

export function wktPositions(table: Table, column: string, options: PositionOptions): [Buildings, Table] {
  const texts = table.texts(column);
  const code = SRID.exec(texts.find(isGeometry) ?? "")?.[1];
  const stated = Number(code) ? `EPSG:${code}` : undefined;
  const system = chooseSystem(stated, options, (problem) => table.failAtHeader(problem));
  const query = { what: "roof area", option: "--roof-column", given: options.roofColumn, matches: isRoofAreaName };
  const hasRoofs = options.minRoofAreaM2 && (options.roofColumn ?? table.columns.map(foldName).some(isRoofAreaName));
  const roofColumn = hasRoofs ? table.findColumn(query) : undefined;
  const isOutline = roofColumn === column && options.roofColumn === undefined;
  const roofs = roofColumn && !isOutline ? table.numbers(roofColumn) : undefined;

  function entry(row: number, fail: Fail): Entry {
    if (isMissing(texts[row])) return "no position";
    if (SRID.exec(texts[row])?.[1] !== code) fail("its SRID is not that of the first row");
    const properties = roofs && { [roofColumn!]: roofs[row] };
    return { geometry: parseWkt(plainText(texts[row]).replace(SRID, ""), fail), properties };
  }
  const layer = { count: texts.length, entry, place: (row: number) => `line ${table.line(row)}`, system };
  const reasons = new Map<number, string>();
  const named = { ...options, roofColumn: options.roofColumn && roofColumn };
  const buildings = layerPositions(layer, table.name, named, (reason, row) => reasons.set(row, reason));
  const used = table.without((row) => reasons.get(row));
  used.note(`Positions are from ${quoted(column)}, in ${system.name}.`);
  return [buildings, used];
}
