/** Files of building positions. The content decides the format. */
import { InputError, requireNonNegative } from "../../base/checks";
import { readUserFile } from "../../base/files";
import type { Buildings } from "../../limits/neighbours/measure";
import { describeAccount } from "../tables/account";
import { decodeText } from "../tables/encoding";
import { MAX_TABLE_BYTES } from "../tables/limits";
import { parseTable } from "../tables/read";
import { isZip, openZip } from "../zip";
import { type Layer, layerPositions } from "./features";
import { jsonLayer } from "./json";
import type { PositionOptions, PositionsAccount } from "./options";
import { isBareShapefile, shapefileLayer, shapefilesIn } from "./shapefile";
import { tablePositions } from "./table";

/** The buildings in a file, and how it was read. */
export type BuildingFile = Buildings & { account: PositionsAccount };

const TABLE_ONLY = "where delimiter decimal headerLine sheet skipLines x y lon lat geometry".split(" ");
const MAP_FORMATS = { geojson: "GeoJSON", overpass: "Overpass JSON", shapefile: "a shapefile" };

/** Whether an object or a list of them opens the file, in any encoding, or GeoJSON follows some stray text. */
function isJson(bytes: Buffer): boolean {
  const start = bytes.toString("latin1", 0, 4096).replaceAll("\0", "").replaceAll("\x1e", "");
  return /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*(\[\s*)?\{/.test(start) || /\n\{\s*"type"\s*:/.test(start);
}

function readLayer(
  [layer, format]: [Layer, keyof typeof MAP_FORMATS],
  file: string,
  options: PositionOptions,
  form = MAP_FORMATS[format],
): BuildingFile {
  const unusable = TABLE_ONLY.find((key) => options[key as keyof PositionOptions] !== undefined);
  if (unusable) {
    const option = unusable.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`);
    throw new InputError(`${file} is ${MAP_FORMATS[format]}, and --${option} applies only to tables`);
  }
  const counts = new Map<string, number>();
  const buildings = layerPositions(layer, file, options, (reason) => counts.set(reason, (counts.get(reason) ?? 0) + 1));
  const skipped = [...counts].map(([reason, count]) => ({ reason, count }));
  if (buildings.xM.length === 0 && format === "overpass" && skipped.length > 0) {
    throw new InputError(`${file} gives no building: ${skipped.map(({ reason }) => reason).join("; ")}`);
  }
  const description = [
    `Read ${file} (${form}, in ${layer.system.name}): ${buildings.xM.length.toLocaleString("en")} positions used.`,
    ...skipped.map(({ reason, count }) => `Skipped ${count.toLocaleString("en")}: ${reason}.`),
  ];
  return { ...buildings, account: { file, format, skipped, description } };
}

/** As `readBuildings`, for bytes in hand. `name` stands for the file in messages. */
export async function parseBuildings(
  bytes: Buffer,
  name: string,
  options: PositionOptions = {},
): Promise<BuildingFile> {
  if (options.minRoofAreaM2 !== undefined) requireNonNegative("minRoofAreaM2", options.minRoofAreaM2);
  else if ((options.roofColumn ?? options.roofUnit) !== undefined) {
    throw new InputError("--roof-column and --roof-unit do nothing without --min-roof-area");
  }
  if (isBareShapefile(bytes)) {
    throw new InputError(`${name} is one part of a shapefile; zip it with its .prj and .dbf files, and give the zip`);
  }
  const archive = isZip(bytes) ? openZip(bytes, name, "zip archive") : undefined;
  if (archive && shapefilesIn(archive).length > 0) {
    const [layer, path] = await shapefileLayer(archive, name, options);
    return readLayer([layer, "shapefile"], name, options, path);
  }
  if (options.layer !== undefined) throw new InputError(`${name} is no zipped shapefile, so --layer does not apply`);
  if (!archive && isJson(bytes)) {
    // The separator of RFC 8142 would make the decoder take the file for binary.
    const text = bytes[0] === 0x1e ? bytes.toString() : decodeText(bytes, name, options.encoding).utf8.toString();
    return readLayer(jsonLayer(text, name, options), name, options);
  }
  const [buildings, { account }] = tablePositions(await parseTable(bytes, name, options), options);
  const skipped = account.skipped.map(({ reason, count }) => ({ reason, count }));
  return {
    ...buildings,
    account: { file: name, format: account.format, skipped, description: describeAccount(account) },
  };
}

/** Positions in metres from a CSV or xlsx table, GeoJSON, Overpass JSON or a zipped shapefile. */
export async function readBuildings(path: string, options: PositionOptions = {}): Promise<BuildingFile> {
  return parseBuildings(readUserFile(path, MAX_TABLE_BYTES), path, options);
}
