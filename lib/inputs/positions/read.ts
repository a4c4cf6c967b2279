/** Files of building positions. The content decides whether one is GeoJSON or a table. */
import { InputError, requireNonNegative } from "../../base/checks";
import { readUserFile } from "../../base/files";
import { describeAccount } from "../tables/account";
import { decodeText } from "../tables/encoding";
import { MAX_TABLE_BYTES } from "../tables/limits";
import { parseTable } from "../tables/read";
import type { Buildings } from "../../limits/neighbours/measure";
import { geoJsonPositions } from "./geojson";
import type { PositionOptions, PositionsAccount } from "./options";
import { tablePositions } from "./table";

/** The buildings in a file, and how it was read. */
export type BuildingFile = Buildings & { account: PositionsAccount };

const TABLE_ONLY = [
  "where",
  "delimiter",
  "decimal",
  "headerLine",
  "sheet",
  "skipLines",
  "x",
  "y",
  "lon",
  "lat",
] as const;

/** Whether an object or a list of them opens the file, in any encoding, or GeoJSON follows some stray text. */
function isJson(bytes: Buffer): boolean {
  const start = bytes.toString("latin1", 0, 4096).replaceAll("\0", "");
  return /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*(\[\s*)?\{/.test(start) || /\n\{\s*"type"\s*:/.test(start);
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
  if (!isJson(bytes)) {
    const [buildings, { account }] = tablePositions(await parseTable(bytes, name, options), options);
    const skipped = account.skipped.map(({ reason, count }) => ({ reason, count }));
    return {
      ...buildings,
      account: { file: name, format: account.format, skipped, description: describeAccount(account) },
    };
  }
  const unusable = TABLE_ONLY.find((key) => options[key] !== undefined);
  if (unusable) {
    const option = unusable.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`);
    throw new InputError(`${name} is GeoJSON, and --${option} applies only to tables`);
  }
  const [buildings, account] = geoJsonPositions(
    decodeText(bytes, name, options.encoding).utf8.toString(),
    name,
    options,
  );
  return { ...buildings, account };
}

/** Positions in metres from a CSV or xlsx table, in metres or degrees, or from GeoJSON points and polygons. */
export async function readBuildings(path: string, options: PositionOptions = {}): Promise<BuildingFile> {
  return parseBuildings(readUserFile(path, MAX_TABLE_BYTES), path, options);
}
