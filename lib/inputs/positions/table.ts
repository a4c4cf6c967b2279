/** Building positions from a table: two columns of coordinates, or one of well-known text. */
import { InputError } from "../../base/checks";
import type { Table } from "../tables/table";
import { foldName, quoted } from "../tables/words";
import { MAX_COORDINATE_M, type Buildings } from "../../limits/neighbours/measure";
import type { PositionOptions } from "./options";
import { isLonLat, projectToMetres } from "./projection";
import { areaUnit, lengthUnitIn, metresPerUnit } from "../tables/units";
import { isRoofAreaName, squareMetresPerUnit } from "./roof";
import { chooseSystem, toMetres } from "./system";
import { geometryColumn, wktPositions } from "./wkt";

const LONGITUDE = /\b(lon|lng|long|longitude)\b|経度/;
const LATITUDE = /\b(lat|latitude)\b|緯度/;
const X = /\b(x|x3857|easting|east|xcoord)\b|^x座標/;
const Y = /\b(y|y3857|northing|north|ycoord)\b|^y座標/;
const MERCATOR = /\b(merc|mercator|(epsg)?3857)\b/;
const WEB_MERCATOR_EDGE_M = 20_037_509;

interface Columns {
  inDegrees: boolean;
  names: [string, string];
}

/** The user's choice; or else metres, which need no projection; or else degrees. */
function positionColumns(table: Table, { x, y, lon, lat, unit }: PositionOptions): Columns {
  const askedDegrees = (lon ?? lat) !== undefined;
  const askedLengths = (x ?? y ?? unit) !== undefined;
  if (askedDegrees && askedLengths) throw new InputError("give --lon and --lat, or --x, --y and --unit, but not both");
  const isLength = (axis: RegExp) => (name: string) => axis.test(name) && !LONGITUDE.test(name) && !LATITUDE.test(name);
  const hasLengths = [X, Y].every((axis) => table.columnsMatching(isLength(axis)).length > 0);
  const [hasLon, hasLat] = [LONGITUDE, LATITUDE].map((axis) => table.columnsMatching((n) => axis.test(n)).length > 0);
  const inDegrees = askedDegrees || (!askedLengths && !hasLengths && (hasLon || hasLat));
  const find = (what: string, option: string, given: string | undefined, matches: (name: string) => boolean): string =>
    table.findColumn({ what, option, given, matches });
  const names: [string, string] = inDegrees
    ? [
        find("longitude", "--lon", lon, (n) => LONGITUDE.test(n)),
        find("latitude", "--lat", lat, (n) => LATITUDE.test(n)),
      ]
    : [
        find("x position", "--x (or --lon, for degrees, or --geometry)", x, isLength(X)),
        find("y position", "--y", y, isLength(Y)),
      ];
  if (names[0] === names[1]) table.failAtHeader(`${quoted(names[0])} cannot be both coordinates`);
  if (!inDegrees && !askedLengths && hasLon && hasLat) {
    table.note("The file has degrees too; --lon and --lat choose them.");
  }
  return { inDegrees, names };
}

function withLargeRoofs(table: Table, minRoofAreaM2: number, { roofColumn, roofUnit }: PositionOptions): Table {
  const query = { what: "roof area", option: "--roof-column", given: roofColumn, matches: isRoofAreaName };
  const column = table.findColumn(query);
  const scale = squareMetresPerUnit(column, roofUnit, (problem) => table.failAtHeader(problem));
  // A workbook's number format may put the column's unit after each value.
  const bare = (text: string): string => {
    const [, number, unit = ""] = /^(\S+) (.+)$/.exec(text) ?? [];
    return areaUnit(unit)?.squareMetres === scale ? number : text;
  };
  const areas = table.numbers(column, table.texts(column).map(bare));
  const negative = areas.findIndex((area) => area < 0);
  if (negative >= 0) table.fail(negative, `a roof area must be 0 or above; got ${areas[negative]}`);
  table.note(`Roof areas are from ${quoted(column)}.`);
  const known = areas.filter((area) => !Number.isNaN(area));
  return table
    .keep((row) => !Number.isNaN(areas[row]), "no roof area")
    .keep((row) => known[row] * scale >= minRoofAreaM2, `roof under ${minRoofAreaM2} m²`);
}

/** GIS programs write degrees under the names X and Y. As metres, they would put a town in a few square metres. */
function couldBeDegrees(first: Float64Array, second: Float64Array): boolean {
  const span = (values: Float64Array): number =>
    values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  const onEarth = first.every((value, i) => isLonLat(value, second[i]) || isLonLat(second[i], value));
  return first.length > 1 && onEarth && Math.max(span(first), span(second)) < 6;
}

function lengthsInMetres(table: Table, names: string[], [first, second]: Float64Array[], unit?: string): Buildings {
  const stated = names.map((name) => unit ?? lengthUnitIn(foldName(name)));
  const units = [stated[0] ?? stated[1] ?? "m", stated[1] ?? stated[0] ?? "m"];
  const pair = names.map(quoted).join(" and ");
  const unstated = stated.every((name) => name === undefined);
  if (unstated && couldBeDegrees(first, second)) {
    table.failAtHeader(`${pair} look like degrees. If they are, name them with --lon and --lat; if not, give --unit m`);
  }
  const unitText = unstated ? "taken to be in metres; --unit changes that" : `in ${[...new Set(units)].join(" and ")}`;
  table.note(`Positions are from ${pair}, ${unitText}.`);
  // The numbers alone cannot tell Web Mercator from a survey grid.
  const [x, y] = [first[0], second[0]];
  if (unit === undefined && units[0] === "m" && Math.hypot(x, y) > 1e6 && Math.abs(x) < WEB_MERCATOR_EDGE_M) {
    table.note("Warning: if these are Web Mercator, the distances are too long. Then give --crs EPSG:3857.");
  }
  const [xM, yM] = [first, second].map((values, axis) => {
    const scale = metresPerUnit(units[axis]);
    const wild = values.findIndex((value) => Math.abs(value * scale) > MAX_COORDINATE_M);
    if (wild >= 0) table.fail(wild, `${values[wild]} in column ${quoted(names[axis])} is too large to be a position`);
    return values.map((value) => value * scale);
  });
  return { xM, yM };
}

/** The coordinate system that the columns' names give, or a column of its own. */
function statedSystem(table: Table, names: string[]): string | undefined {
  if (names.some((name) => MERCATOR.test(foldName(name)))) return "EPSG:3857";
  const [column] = table.columnsMatching((name) => /^(crs|srid|srs|epsg|wkid)$/.test(name));
  return column && table.texts(column).find((text) => /\b(3857|900913|102100)$/.test(text));
}

/** The buildings, and the table of the rows that gave them, whose account says what was left out. */
export function tablePositions(whole: Table, options: PositionOptions): [Buildings, Table] {
  const has = (...axes: RegExp[]): boolean => axes.every((axis) => whole.columnsMatching((n) => axis.test(n)).length);
  const named = (options.x ?? options.y ?? options.lon ?? options.lat) !== undefined;
  if (named && options.geometry !== undefined) throw new InputError("give --geometry or two columns, but not both");
  if (options.geometry !== undefined || !(named || has(X, Y) || has(LONGITUDE, LATITUDE))) {
    const column = geometryColumn(whole, options.geometry);
    if (column !== undefined) return wktPositions(whole, column, options);
  }
  const { inDegrees, names } = positionColumns(whole, options);
  const large = options.minRoofAreaM2 ? withLargeRoofs(whole, options.minRoofAreaM2, options) : whole;
  const columns = names.map((name) => large.numbers(name));
  const placed = (row: number): boolean => !Number.isNaN(columns[0][row] + columns[1][row]);
  const table = large.keep(placed, "no position");
  const [first, second] = columns.map((values) => values.filter((_, row) => placed(row)));
  const stated = inDegrees ? undefined : statedSystem(table, names);
  if (options.crs !== undefined || stated) {
    const system = chooseSystem(stated, options, (problem) => table.failAtHeader(problem));
    table.note(`Positions are from ${quoted(names[0])} and ${quoted(names[1])}, in ${system.name}.`);
    return [toMetres(system, first, second, (row, problem) => table.fail(row, problem)), table];
  }
  if (!inDegrees) return [lengthsInMetres(table, names, [first, second], options.unit), table];
  table.note(`Positions are from ${quoted(names[0])} and ${quoted(names[1])}, in degrees.`);
  return [projectToMetres(first, second, (row, problem) => table.fail(row, problem)), table];
}
