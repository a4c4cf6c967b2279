/** Building positions from GeoJSON (RFC 7946): points, and the centroids of polygons. */
import { InputError } from "../../base/checks";
import { foldName, quoted, quotedList } from "../tables/words";
import { MAX_COORDINATE_M, type Buildings } from "../../limits/neighbours/measure";
import { centroidAndArea, type Polygon, type Position } from "./outline";
import type { PositionOptions, PositionsAccount } from "./options";
import { projectToMetres } from "./projection";
import { metresPerUnit } from "../tables/units";
import { isRoofAreaName, squareMetresPerUnit } from "./roof";

type Json = Record<string, unknown>;
type Fail = (problem: string) => never;

/** WGS 84, and the datums of North America, Europe, Japan and Australia that have the same ellipsoid in effect. */
const DEGREES = /CRS:?8[34]$|\b(4326|4979|4269|4258|4612|6668|6697|4283|7844)$/i;
const WEB_MERCATOR = /\b(3857|3395|900913|102100)$/;

const isObject = (value: unknown): value is Json =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function featuresOf(document: unknown, fail: Fail): unknown[] {
  if (!isObject(document) || typeof document.type !== "string") fail('it is JSON, but no GeoJSON: it has no "type"');
  if (document.type === "Feature") return [document];
  if (document.type === "FeatureCollection") {
    return Array.isArray(document.features) ? document.features : fail('"features" must be a list');
  }
  const geometries = Array.isArray(document.geometries) ? document.geometries : [document];
  return geometries.map((geometry) => ({ geometry }));
}

/** Files older than RFC 7946 may name another coordinate system than degrees. */
function checkSystem({ crs }: Json, unit: string | undefined, fail: Fail): void {
  if (!isObject(crs)) return;
  const stated = isObject(crs.properties) ? (crs.properties.name ?? crs.properties.code) : undefined;
  const name = typeof stated === "string" || typeof stated === "number" ? String(stated) : "unnamed";
  const system = `its coordinate system, ${quoted(name)},`;
  if (WEB_MERCATOR.test(name)) fail(`${system} stretches distances; export it in WGS 84 (EPSG:4326)`);
  if (DEGREES.test(name) && unit !== undefined) fail(`${system} is in degrees, so --unit does not apply`);
  if (!DEGREES.test(name) && unit === undefined) {
    fail(`${system} is not known to be in degrees; give its unit, such as --unit m, or export it in WGS 84`);
  }
}

/** Checks that `value` is lists `depth` deep, of positions. */
function coordinates<T>(value: unknown, depth: number, fail: Fail): T {
  if (!Array.isArray(value)) fail("its coordinates are missing, or not nested as its type needs");
  if (depth > 0) for (const part of value) coordinates(part, depth - 1, fail);
  else if (!Number.isFinite(value[0]) || !Number.isFinite(value[1])) fail("a position must be two numbers");
  return value as T;
}

/** The buildings in one geometry, or why there are none. */
function buildingsIn(
  geometry: unknown,
  inDegrees: boolean,
  fail: Fail,
): { centre: Position; area?: number }[] | string {
  if (geometry === null || geometry === undefined) return "no geometry";
  if (!isObject(geometry) || typeof geometry.type !== "string") fail('its geometry has no "type"');
  const { type, coordinates: value } = geometry;
  if (Array.isArray(value) && value.length === 0) return "no geometry";
  if (type === "Point") return [{ centre: coordinates(value, 0, fail) }];
  if (type === "MultiPoint") return coordinates<Position[]>(value, 1, fail).map((centre) => ({ centre }));
  if (type === "Polygon" || type === "MultiPolygon") {
    const outline = centroidAndArea(coordinates<Polygon[]>(type === "Polygon" ? [value] : value, 3, fail), inDegrees);
    return outline ? [outline] : "an outline with no area";
  }
  if (type === "LineString" || type === "MultiLineString") return "a line";
  return fail(`a geometry of type ${quoted(type)} cannot be read; use points or polygons`);
}

/** A point's roof area in m², or NaN if it has none. */
function statedRoofAreaM2(properties: unknown, { roofColumn, roofUnit }: PositionOptions, fail: Fail): number {
  if (!isObject(properties)) return NaN;
  const wanted = (name: string): boolean =>
    roofColumn === undefined ? isRoofAreaName(name) : name === foldName(roofColumn);
  const names = Object.keys(properties).filter((name) => wanted(foldName(name)));
  if (names.length > 1) fail(`${quotedList(names)} could each be the roof area; choose one with --roof-column`);
  const value = names.length === 0 ? null : properties[names[0]];
  if (value === null || value === "") return NaN;
  const area = typeof value === "string" && /^\d+(\.\d+)?$/.test(value) ? Number(value) : value;
  if (typeof area !== "number" || area < 0) fail(`${quoted(names[0])} must be a number, 0 or above`);
  return area * squareMetresPerUnit(names[0], roofUnit, fail);
}

function parse(text: string, fail: Fail): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position = /at position (\d+)/.exec(message);
    const line = position ? ` on line ${text.slice(0, Number(position[1])).split("\n").length}` : "";
    return fail(`it is not valid JSON${line} (${message.replace(/\s+/g, " ")})`);
  }
}

export function geoJsonPositions(text: string, file: string, options: PositionOptions): [Buildings, PositionsAccount] {
  const { unit, minRoofAreaM2, roofColumn } = options;
  const failInFile: Fail = (problem) => {
    throw new InputError(`${file}: ${problem}`);
  };
  const failInFeature = (number: number, problem: string): never => {
    throw new InputError(`${file}, feature ${number}: ${problem}`);
  };
  const document = parse(text, failInFile);
  const features = featuresOf(document, failInFile);
  checkSystem(document as Json, unit, failInFile);
  const scale = unit === undefined ? 1 : metresPerUnit(unit);

  const [first, second, featureNumbers]: number[][] = [[], [], []];
  const skipped = new Map<string, number>();
  const skip = (reason: string): unknown => skipped.set(reason, (skipped.get(reason) ?? 0) + 1);
  features.forEach((feature, index) => {
    const fail: Fail = (problem) => failInFeature(index + 1, problem);
    if (!isObject(feature) || !("geometry" in feature)) fail('it must be an object with a "geometry"');
    const found = buildingsIn(feature.geometry, unit === undefined, fail);
    if (typeof found === "string") return skip(found);
    for (const { centre, area } of found) {
      if (!centre.slice(0, 2).every((value) => Math.abs(value * scale) <= MAX_COORDINATE_M))
        fail("its position is on no map");
      if (minRoofAreaM2) {
        const fromOutline = area !== undefined && roofColumn === undefined;
        const roofM2 = fromOutline ? area * scale ** 2 : statedRoofAreaM2(feature.properties, options, fail);
        if (!(roofM2 >= minRoofAreaM2)) {
          skip(Number.isNaN(roofM2) ? "no roof area" : `roof under ${minRoofAreaM2} m²`);
          continue;
        }
      }
      first.push(centre[0] * scale);
      second.push(centre[1] * scale);
      featureNumbers.push(index + 1);
    }
  });
  if (first.length === 0 && skipped.has("no roof area")) {
    failInFile("--min-roof-area leaves no building; name the property that holds the roof area with --roof-column");
  }

  const [x, y] = [new Float64Array(first), new Float64Array(second)];
  const buildings =
    unit === undefined
      ? projectToMetres(x, y, (i, problem) => failInFeature(featureNumbers[i], problem))
      : { xM: x, yM: y };
  const counts = [...skipped].map(([reason, count]) => ({ reason, count }));
  const lines = [
    `Read ${file} (GeoJSON, in ${unit ?? "degrees"}): ${x.length.toLocaleString("en")} positions used.`,
    ...counts.map(({ reason, count }) => `Skipped ${count.toLocaleString("en")}: ${reason}.`),
  ];
  return [buildings, { file, format: "geojson", skipped: counts, description: lines }];
}
