/** A user's limit mask or measured spectrum, from a CSV or xlsx file. */
import { basename } from "node:path";
import { requirePositive } from "../../base/checks";
import type { LevelPoint, Overlay } from "../../limits/margins";
import type { TableAccount } from "../tables/account";
import type { ReadOptions } from "../tables/options";
import { readTable } from "../tables/read";
import type { Table } from "../tables/table";
import { quoted } from "../tables/words";
import { formatFrequency } from "../../base/units";
import { findColumns, measuredColumn, statedDistanceM } from "./columns";
import { ELECTRIC, FREQUENCY_UNITS, LEVEL_UNITS } from "./units";

/** What a file does not say of itself. Each is an option of `wpt-limits limit` too. */
export interface OverlayOptions extends ReadOptions {
  /** Where the levels were measured, or where the mask applies. */
  distanceM?: number;
  frequencyColumn?: string;
  /** "Hz", "kHz" or "MHz". */
  frequencyUnit?: string;
  levelColumn?: string;
  /** "dBuA/m", "dBpT", or "dBuV/m" for a loop antenna's reading that was scaled by the impedance of free space. */
  levelUnit?: string;
}

/** An overlay, with what the reader understood of its file. */
export interface OverlayFile extends Overlay {
  account: TableAccount;
}

function frequenciesHz(table: Table, column: string, given?: string): number[] {
  const { values } = measuredColumn(table, column, { units: FREQUENCY_UNITS, option: "--frequency-unit", given });
  const bad = values.findIndex((value) => value <= 0 || value === Infinity);
  if (bad >= 0) table.fail(bad, `a frequency must be above 0; got ${quoted(table.texts(column)[bad])}`);
  return values;
}

function levelsDbuAPerM(table: Table, column: string, given?: string): number[] {
  const { values, used } = measuredColumn(table, column, { units: LEVEL_UNITS, option: "--level-unit", given });
  if (given === undefined && used.some(({ name }) => name === ELECTRIC)) {
    table.failAtHeader(
      `column ${quoted(column)} is an electric field, which near a charger does not give the magnetic one. ` +
        `If it is a loop antenna's reading with 51.5 dB added, say so with --level-unit dBuV/m`,
    );
  }
  return values;
}

/** A mask's rows run up or down in frequency. One out of order is a slip, which sorting would hide. */
function maskRows(table: Table, rows: LevelPoint[][]): Pick<Overlay, "points" | "gapsAfterHz"> {
  const order = rows.map((_, row) => row);
  if (rows[0][0].frequencyHz > rows.at(-1)![0].frequencyHz) order.reverse();
  const points: LevelPoint[] = [];
  const gapsAfterHz: number[] = [];
  for (const row of order) {
    for (const [end, point] of rows[row].entries()) {
      const lastHz = points.at(-1)?.frequencyHz ?? NaN;
      if (point.frequencyHz < lastHz) {
        const [here, last] = [point.frequencyHz, lastHz].map(formatFrequency);
        table.fail(row, `a mask's frequencies must be in order, without overlap, but ${here} follows ${last}`);
      }
      if (rows[row].length === 2 && end === 0 && point.frequencyHz > lastHz) gapsAfterHz.push(lastHz);
      points.push(point);
    }
  }
  if (points.length < 2) table.fail(0, "a mask needs two points or more; for single levels use --spectrum");
  return { points, ...(gapsAfterHz.length > 0 && { gapsAfterHz }) };
}

function distanceOf(table: Table, levelColumns: string[], givenM?: number): number {
  const statedM = statedDistanceM(table, levelColumns);
  const distanceM = givenM ?? statedM;
  if (distanceM === undefined)
    table.failAtHeader("the levels' distance from the source is not stated; give it in metres with --distance");
  if (statedM !== undefined && statedM !== distanceM)
    table.failAtHeader(`the levels are stated for ${statedM} m, but --distance says ${distanceM} m`);
  requirePositive("--distance", distanceM);
  table.note(`The levels are for a distance of ${distanceM} m.`);
  return distanceM;
}

/** Reads a frequency and a level from each row. A mask's rows may also be ranges, with a start and a stop. */
export async function readOverlay(
  path: string,
  kind: Overlay["kind"],
  options: OverlayOptions = {},
): Promise<OverlayFile> {
  const table = await readTable(path, options);
  const frequencyColumns = findColumns(table, "frequency", options.frequencyColumn, kind === "mask");
  const levelColumns = findColumns(table, "level", options.levelColumn, frequencyColumns.length === 2);
  const frequencies = frequencyColumns.map((column) => frequenciesHz(table, column, options.frequencyUnit));
  const levels = levelColumns.map((column) => levelsDbuAPerM(table, column, options.levelUnit));
  const distanceM = distanceOf(table, levelColumns, options.distanceM);

  const rows = frequencies[0].map((_, row) =>
    frequencies.map((ends, end) => ({ frequencyHz: ends[row], levelDbuAPerM: (levels[end] ?? levels[0])[row] })),
  );
  // A spectrum does without a row that lacks a number. In a mask, that would join its neighbours by a false line.
  const cells = (row: number): number[] => rows[row].flatMap((point) => [point.frequencyHz, point.levelDbuAPerM]);
  const isWanted = (row: number): boolean => !cells(row)[kind === "mask" ? "every" : "some"](Number.isNaN);
  const broken = rows.findIndex((_, row) => isWanted(row) && cells(row).some(Number.isNaN));
  if (broken >= 0) {
    const remedy = `Complete it, or leave it out with --skip-lines ${table.lines[broken]}`;
    table.fail(broken, `this row of the mask lacks a frequency or a level. ${remedy}`);
  }
  const kept = table.keep(isWanted, "no frequency or no level");
  if (kept.rowCount === 0) table.failAtHeader("no row has both a frequency and a level");
  const keptRows = rows.filter((_, row) => isWanted(row));
  const shape = kind === "mask" ? maskRows(kept, keptRows) : { points: keptRows.flat() };
  return { name: basename(path), kind, distanceM, ...shape, account: kept.account };
}
