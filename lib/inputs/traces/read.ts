/** A user's limit mask or measured spectrum, from a table or an instrument's export. */
import { basename } from "node:path";
import { InputError, requirePositive } from "../../base/checks";
import { formatFrequency } from "../../base/units";
import type { Detector, LevelPoint, Overlay } from "../../limits/masks/overlay";
import type { TableAccount } from "../tables/account";
import type { DecimalMark } from "../tables/numbers";
import type { Table } from "../tables/table";
import { quoted } from "../tables/words";
import { chooseTrace, type Chosen } from "./choose";
import { frequencyColumn, markOfLevels, measuredColumn, rangeEnds, statedDistanceM } from "./columns";
import { readCorrections, type Correction } from "./corrections";
import type { OverlayOptions } from "./options";
import { DETECTOR_NAMES, detectorIn, numberOf } from "./preamble";
import { readSections } from "./sections";
import { connectorUnits, ELECTRIC, FIELD_UNITS } from "./units";

export type { OverlayOptions };

/** An overlay, with what the reader understood of its file. */
export interface OverlayFile extends Overlay {
  account: TableAccount;
  /** How a loop's three orientations were combined, where the file has them. */
  components?: OverlayOptions["components"];
}

type Shape = Pick<Overlay, "points" | "gapsAfterHz">;

/** A file of numbers alone gets one message with all that it needs. */
function requireDescribed({ table }: Chosen, { frequencyUnit, levelUnit, distanceM }: OverlayOptions): void {
  if (table.account.headerLine > 0 || table.titles.length > 0) return;
  const missing = [
    frequencyUnit === undefined && "--frequency-unit (Hz, kHz or MHz)",
    levelUnit === undefined && "--level-unit (such as dBuA/m, or dBm with --antenna-factor)",
    distanceM === undefined && "--distance (in metres)",
  ].filter(Boolean);
  if (missing.length > 0) table.failAtHeader(`the file has no header, so give ${missing.join(" and ")}`);
}

/** In dBµA/m, or with an antenna factor still to be added, in dBµV. */
function levelColumn(chosen: Chosen, column: string, options: OverlayOptions, mark?: DecimalMark): number[] {
  const { table, preamble, levelUnit: stated } = chosen;
  const { levelUnit: given, antennaFactor } = options;
  const impedanceOhm = numberOf(preamble.impedance, /^(ohms?|Ω)$/i) ?? 50;
  const units = [...FIELD_UNITS, ...connectorUnits(impedanceOhm)];
  const { values, used } = measuredColumn(table, column, { units, option: "--level-unit", given, stated, mark });
  const [field, connector] = [true, false].map((isField) =>
    used.find((unit) => FIELD_UNITS.includes(unit) === isField),
  );
  if (connector && antennaFactor === undefined) {
    table.failAtHeader(
      `column ${quoted(column)} is in ${connector.name}, a level at the receiver's connector and not a field. ` +
        `Add --antenna-factor FILE, a table of the loop's factor in dB(S/m) against frequency, and any --cable-loss`,
    );
  }
  if (field && antennaFactor !== undefined) {
    table.failAtHeader(
      `column ${quoted(column)} is in ${field.name}, a field already, so --antenna-factor would count twice`,
    );
  }
  if (given === undefined && used.some(({ name }) => name === ELECTRIC)) {
    table.failAtHeader(
      `column ${quoted(column)} is an electric field, which near a charger does not give the magnetic one. ` +
        `If it is a loop antenna's reading with 51.5 dB added, say so with --level-unit dBuV/m`,
    );
  }
  if (used.some(({ name }) => name === "dBm")) table.note(`The power is taken to be into ${impedanceOhm} Ω.`);
  return values;
}

/** One level from those of a loop's three orientations. */
function combined(
  { table, levels: names }: Chosen,
  axes: number[][],
  { components = "greatest" }: OverlayOptions,
): number[] {
  if (components !== "greatest" && components !== "total")
    throw new InputError('components must be "total" or "greatest"');
  const rule = components === "total" ? "the whole vector" : "the greatest";
  table.note(`${names.map(quoted).join(", ")} are a loop's three orientations, and the level is ${rule}.`);
  const rows = axes[0].map((_, row) => axes.map((axis) => axis[row]).filter((level) => !Number.isNaN(level)));
  const partial = rows.filter((levels) => levels.length === 1 || levels.length === 2).length;
  if (partial > 0)
    table.note(`Warning: an orientation is missing in ${partial} of the rows, whose level may be too low.`);
  return rows.map((levels) => {
    const most = levels.length > 0 ? Math.max(...levels) : NaN;
    if (components === "greatest") return most;
    return most + 10 * Math.log10(levels.reduce((power, level) => power + 10 ** ((level - most) / 10), 0));
  });
}

/** A mask's corners run up or down in frequency: one out of order is a slip. Its ranges may come in any order. */
function maskRows(table: Table, rows: LevelPoint[][]): Shape {
  const order = rows.map((_, row) => row);
  if (rows[0].length === 2) order.sort((a, b) => rows[a][0].frequencyHz - rows[b][0].frequencyHz);
  else if (rows[0][0].frequencyHz > rows.at(-1)![0].frequencyHz) order.reverse();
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

function distanceOf(table: Table, { levels, preamble }: Chosen, givenM?: number): number {
  const [statedM, settingM] = [statedDistanceM(table, levels), numberOf(preamble.distance, /^m(et[re]+s?)?$/i)];
  const distanceM = givenM ?? statedM ?? settingM;
  if (distanceM === undefined)
    table.failAtHeader("the levels' distance from the source is not stated; give it in metres with --distance");
  if (statedM !== undefined && statedM !== distanceM)
    table.failAtHeader(`the levels are stated for ${statedM} m, but --distance says ${distanceM} m`);
  requirePositive("--distance", distanceM);
  table.note(`The levels are for a distance of ${distanceM} m.`);
  if (settingM !== undefined && settingM !== distanceM)
    table.note(`Warning: the lines above the levels say ${settingM} m.`);
  return distanceM;
}

function detectorOf({ table, detector: stated }: Chosen, given?: string): Detector | undefined {
  const detector = given === undefined ? stated : detectorIn(given);
  if (given !== undefined && !detector)
    throw new InputError(`--detector must be one of ${DETECTOR_NAMES.join(", ")}; got ${quoted(given)}`);
  if (stated && stated !== detector)
    table.failAtHeader(`the levels are for the ${stated} detector, but --detector says ${detector}`);
  if (detector) table.note(`The levels are for the ${detector} detector.`);
  return detector;
}

const isWhole = (point: LevelPoint): boolean => !Number.isNaN(point.frequencyHz + point.levelDbuAPerM);

/** The rows that have all their numbers. */
function keepWhole<T>(table: Table, rows: T[], whole: (row: T) => boolean): [Table, T[]] {
  const kept = table.keep((row) => whole(rows[row]), "no frequency or no level");
  if (kept.rowCount === 0) table.failAtHeader("no row has both a frequency and a level");
  return [kept, rows.filter(whole)];
}

/** Doing without a row that lacks a number would join its neighbours by a false line. */
function maskOf(table: Table, frequencies: number[][], levels: number[][]): [Table, Shape] {
  const rows = frequencies[0].map((_, row) =>
    frequencies.map((ends, end) => ({ frequencyHz: ends[row], levelDbuAPerM: (levels[end] ?? levels[0])[row] })),
  );
  const isEmpty = (point: LevelPoint): boolean => Number.isNaN(point.frequencyHz) && Number.isNaN(point.levelDbuAPerM);
  const broken = rows.findIndex((row) => !row.every(isWhole) && !row.every(isEmpty));
  if (broken >= 0) {
    const remedy = `Complete it, or leave it out with --skip-lines ${table.line(broken)}`;
    table.fail(broken, `this row of the mask lacks a frequency or a level. ${remedy}`);
  }
  const [kept, keptRows] = keepWhole(table, rows, (row) => row.every(isWhole));
  return [kept, maskRows(kept, keptRows)];
}

function corrected([table, points]: [Table, LevelPoint[]], { db, note, outside }: Correction): [Table, LevelPoint[]] {
  for (const point of points) point.levelDbuAPerM += db(point.frequencyHz);
  const kept = table.keep((row) => isWhole(points[row]), outside);
  if (kept.rowCount === 0) table.failAtHeader(`every point is ${outside}. Check the units of the frequencies`);
  kept.note(note);
  const lost = points.length - kept.rowCount;
  if (lost > 0) kept.note(`Warning: ${lost} of ${points.length} points have no margin, since they are ${outside}.`);
  return [kept, points.filter(isWhole)];
}

function spectrumOf(
  table: Table,
  frequenciesHz: number[],
  levels: number[],
  corrections: Correction[],
): [Table, Shape] {
  const given = frequenciesHz.map((frequencyHz, row) => ({ frequencyHz, levelDbuAPerM: levels[row] }));
  const [kept, points] = corrections.reduce(corrected, keepWhole(table, given, isWhole));
  return [kept, { points }];
}

/**
 * Reads a frequency and a level from each row of a table, or of a test receiver's or an analyser's export. A mask's rows
 * may also be ranges, with a start and a stop.
 */
export async function readOverlay(
  path: string,
  kind: Overlay["kind"],
  options: OverlayOptions = {},
): Promise<OverlayFile> {
  const isMask = kind === "mask";
  if (isMask && (options.antennaFactor ?? options.cableLoss) !== undefined)
    throw new InputError("--antenna-factor and --cable-loss are for a spectrum, and a mask must be a field");
  const chosen = chooseTrace(await readSections(path, options, isMask), path, options, isMask);
  const { table, preamble } = chosen;
  requireDescribed(chosen, options);
  const mark = markOfLevels(table, chosen.levels);
  const query = { given: options.frequencyUnit, stated: preamble.frequencyUnit, mark };
  const ends = isMask && chosen.frequencies.length === 1 ? rangeEnds(table, chosen.frequencies[0]) : undefined;
  const frequencies =
    ends?.map((texts) => frequencyColumn(table, chosen.frequencies[0], { ...query, texts })) ??
    chosen.frequencies.map((column) => frequencyColumn(table, column, query, !isMask));
  const columns = chosen.levels.map((column) => levelColumn(chosen, column, options, mark));
  const levels = columns.length === 3 ? [combined(chosen, columns, options)] : columns;
  const [distanceM, detector] = [distanceOf(table, chosen, options.distanceM), detectorOf(chosen, options.detector)];

  const corrections = await readCorrections(options);
  const [kept, shape] = isMask
    ? maskOf(table, frequencies, levels)
    : spectrumOf(table, frequencies[0], levels[0], corrections);
  return {
    name: basename(path),
    kind,
    distanceM,
    ...(detector && { detector }),
    ...shape,
    ...(columns.length === 3 && { components: options.components ?? "greatest" }),
    account: kept.account,
  };
}
