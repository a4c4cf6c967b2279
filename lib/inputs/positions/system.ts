/** Coordinate systems. A projection's metres need not be the ground's, so projected positions go through degrees. */
import type Proj4 from "proj4";
import { MAX_COORDINATE_M, type Buildings } from "../../limits/neighbours/measure";
import { metresPerUnit } from "../tables/units";
import { quoted } from "../tables/words";
import type { PositionOptions } from "./options";
import type { Position } from "./outline";
import { isLonLat, projectToMetres, tangentPlane } from "./projection";

type Fail = (problem: string) => never;

/** `name` completes "Positions are in …". */
export type CoordinateSystem = { name: string } & (
  | { kind: "degrees" }
  | { kind: "flat"; metresPerUnit: number }
  | { kind: "projected"; toDegrees: (position: Position) => number[] }
);

const IN_DEGREES: CoordinateSystem = { kind: "degrees", name: "degrees" };
/** WGS 84, and the datums of North America, Europe, Japan and Australia that have the same ellipsoid in effect. */
const DEGREES = /CRS:?8[34]$|(^|[:/])(4326|4979|4269|4258|4612|6668|6697|4283|7844)$|^WGS ?84$/i;
const WEB_MERCATOR = /(^|[:/])(3857|3785|900913|102100|102113)$|^web.?mercator$/i;
/** Some writers give Web Mercator's ellipsoid as that of WGS 84, though it is drawn from a sphere. */
const WEB_MERCATOR_TEXT = /^\s*PROJC(R?S)\[[^]*(Mercator_Auxiliary_Sphere|Pseudo.Mercator|Web_Mercator)/i;
const WORLD_MERCATOR = "+proj=merc +datum=WGS84 +units=m";
const MAX_DEFINITION_LENGTH = 20_000;

/** From an EPSG code in any spelling, a PROJ string, or the text of a .prj file. Undefined if it is not known. */
function knownSystem(stated: string): CoordinateSystem | undefined {
  if (stated.length > MAX_DEFINITION_LENGTH) return undefined;
  if (DEGREES.test(stated)) return IN_DEGREES;
  const code = /^[^[+]*?(\d+)$/.exec(stated)?.[1];
  const isWeb = WEB_MERCATOR.test(stated) || WEB_MERCATOR_TEXT.test(stated);
  const definition = isWeb ? "EPSG:3857" : code === "3395" ? WORLD_MERCATOR : code ? `EPSG:${code}` : stated;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- few files are projected
  const proj4 = require("proj4") as typeof Proj4;
  try {
    // The inverse alone, with no shift of datum: that would move a whole town alike, and may need grids that we lack.
    const projection = new proj4.Proj(definition) as InstanceType<typeof proj4.Proj> & { to_meter?: number };
    if (projection.names.includes("longlat")) return IN_DEGREES;
    const scale = projection.to_meter ?? 1;
    const toDegrees = ([x, y]: Position): number[] => {
      const point = projection.inverse({ x: x * scale, y: y * scale }) as { x: number; y: number } | null;
      return [point?.x, point?.y].map((radians) => ((radians ?? NaN) * 180) / Math.PI);
    };
    const name = isWeb
      ? "Web Mercator"
      : code
        ? `EPSG:${code}`
        : (/"([^"]{1,80})"/.exec(stated)?.[1] ?? quoted(stated));
    return { kind: "projected", name, toDegrees };
  } catch {
    return undefined;
  }
}

/** The system that the user gives; or else the one that the file states; or else a flat map in `unit`; or else degrees. */
export function chooseSystem(stated: string | undefined, { crs, unit }: PositionOptions, fail: Fail): CoordinateSystem {
  if (crs !== undefined) {
    if (unit !== undefined) fail("give --crs or --unit, but not both");
    const remedy = "give the text of its .prj file or a PROJ string, or treat the map as flat with --unit";
    return knownSystem(String(crs).trim()) ?? fail(`--crs ${quoted(String(crs))} is not known; ${remedy}`);
  }
  const known = stated === undefined ? undefined : knownSystem(stated.trim());
  const system = `its coordinate system, ${quoted(stated ?? "")},`;
  if (known?.kind === "degrees" && unit !== undefined) fail(`${system} is in degrees, so --unit does not apply`);
  // A survey grid may be taken as flat on request. Mercator never is.
  if (known && (unit === undefined || /Web Mercator|3395/.test(known.name))) return known;
  if (unit !== undefined) return { kind: "flat", name: unit, metresPerUnit: metresPerUnit(unit) };
  if (stated === undefined) return IN_DEGREES;
  return fail(`${system} is not known; give its unit, such as --unit m, or its definition with --crs`);
}

function degreesOf(system: CoordinateSystem & { kind: "projected" }, position: Position, fail: Fail): number[] {
  const degrees = Math.hypot(...position) <= MAX_COORDINATE_M ? system.toDegrees(position) : [NaN, NaN];
  return isLonLat(degrees[0], degrees[1]) ? degrees : fail(`its position is on no map in ${system.name}`);
}

/** The ground's area in one square unit of an outline's area, as `centroidAndArea` gives it. */
export function squareMetresAt(system: CoordinateSystem, [x, y]: Position, fail: Fail): number {
  if (system.kind !== "projected") return system.kind === "flat" ? system.metresPerUnit ** 2 : 1;
  const [origin, ...steps] = [[x, y] as Position, [x + 1, y] as Position, [x, y + 1] as Position].map((position) =>
    degreesOf(system, position, fail),
  );
  const [a, b] = steps.map(([lon, lat]) => tangentPlane(origin[0], origin[1])(lon, lat));
  return Math.abs(a[0] * b[1] - a[1] * b[0]);
}

/** `fail` is told of the first position that cannot be placed, and must throw. */
export function toMetres(
  system: CoordinateSystem,
  first: Float64Array,
  second: Float64Array,
  fail: (index: number, problem: string) => never,
): Buildings {
  if (system.kind === "degrees") return projectToMetres(first, second, fail);
  if (system.kind === "flat") {
    const [xM, yM] = [first, second].map((values) => values.map((value) => value * system.metresPerUnit));
    const wild = xM.findIndex((x, i) => !(Math.max(Math.abs(x), Math.abs(yM[i])) <= MAX_COORDINATE_M));
    return wild < 0 ? { xM, yM } : fail(wild, "its position is on no map");
  }
  if (first.length > 1 && first.every((x, i) => isLonLat(x, second[i]))) {
    fail(0, `the positions look like degrees, not like ${system.name}. If they are, give --crs EPSG:4326`);
  }
  const [lon, lat] = [first.slice(), second.slice()];
  first.forEach((x, i) => ([lon[i], lat[i]] = degreesOf(system, [x, second[i]], (problem) => fail(i, problem))));
  return projectToMetres(lon, lat, fail);
}
