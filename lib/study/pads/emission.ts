/** The absolute level of a charger at its fundamental, as a test house reads it, and its margin under a mask. */
import { InputError } from "../../base/checks";
import { fundamentalOf } from "../../field/charger/coupling";
import type { SourceSections } from "../../inputs/scenario/source-types";
import { maskCorners, maskReader, requireOverlay, type Overlay } from "../../limits/masks/overlay";
import { readingsAt, testSiteOf, type SolvedField } from "../../limits/solved/field";
import type { LimitStudy, TestSite } from "../../limits/study";
import { MEASUREMENT_DISTANCE_M } from "../../models/factor";
import type { RunOptions } from "../simulation/run";
import { solveField } from "../simulation/solved";

/** The solver's phasors are peak values, and a measuring receiver shows a carrier's RMS. */
const PEAK_OVER_RMS_DB = 10 * Math.log10(2);

/** A scenario, which need have no services. */
export type PadScenario = SourceSections & { study?: LimitStudy };

export interface Emission {
  frequencyHz: number;
  distanceM: number;
  testSite: TestSite;
  /** RMS, on the bearing where it is greatest, with the car at its mean position. */
  levelDbuAPerM: number;
  /** The mask, brought to `distanceM` by the charger's own field. Null if it sets no limit at this frequency. */
  maskDbuAPerM?: number | null;
  /** The mask less the level: negative where the level is over it. */
  marginDb?: number | null;
  /** The same with the mask converted by its own rule, if it has one. */
  byRuleMarginDb?: number;
}

export interface EmissionOptions extends RunOptions {
  mask?: Overlay;
}

/** Every level that a mask sets at one frequency: one for each side of a step, and its ceiling. */
function limitsAt(mask: Overlay, frequencyHz: number): { levelDbuAPerM: number; distanceM: number }[] {
  requireOverlay(mask);
  if (mask.kind !== "mask") throw new InputError(`${mask.name} is a spectrum, and a mask is needed`);
  const sides = maskReader(maskCorners(mask))(frequencyHz).map(({ point }) => ({
    levelDbuAPerM: point.levelDbuAPerM,
    distanceM: point.distanceM ?? mask.distanceM,
  }));
  return sides.length > 0 && mask.ceiling ? [...sides, mask.ceiling] : sides;
}

/** As `fundamentalEmission`. It solves nothing if `known` has the readings. */
export async function emissionOf(
  scenario: PadScenario,
  { mask, ...run }: EmissionOptions,
  known?: SolvedField,
): Promise<Emission> {
  const { charger, study } = scenario;
  if (!charger) throw new InputError('the level at the fundamental needs a scenario with a "charger"');
  const [frequencyHz, testSite] = [fundamentalOf(charger), testSiteOf(study ?? {})];
  const distanceM = study?.measurementDistanceM ?? MEASUREMENT_DISTANCE_M;
  const limits = mask ? limitsAt(mask, frequencyHz) : [];
  const distancesM = [distanceM, ...limits.map((limit) => limit.distanceM)];
  const order = {
    maps: [],
    site: { floors: [testSite.ground], heightM: testSite.heightM, distanceM },
    conversion: { distancesM, frequenciesHz: [frequencyHz] },
  };
  const table =
    readingsAt(known, testSite, distancesM).find(({ frequenciesHz }) => frequenciesHz.includes(frequencyHz)) ??
    (await solveField(scenario, order, run)).readings[0];
  const peaksDb = table[testSite.components][table.frequenciesHz.indexOf(frequencyHz)];
  const readingDb = (atM: number): number => peaksDb[table.distancesM.indexOf(atM)] - PEAK_OVER_RMS_DB;

  const levelDbuAPerM = readingDb(distanceM);
  const emission = { frequencyHz, distanceM, testSite, levelDbuAPerM };
  if (!mask) return emission;
  if (limits.length === 0) return { ...emission, maskDbuAPerM: null, marginDb: null };
  const tightest = (riseDb: (fromM: number) => number): number =>
    Math.min(...limits.map((limit) => limit.levelDbuAPerM + riseDb(limit.distanceM)));
  const maskDbuAPerM = tightest((fromM) => levelDbuAPerM - readingDb(fromM));
  const { ruleDbPerDecade: rule } = mask;
  const ruled = rule && { byRuleMarginDb: tightest((fromM) => rule * Math.log10(fromM / distanceM)) - levelDbuAPerM };
  return { ...emission, maskDbuAPerM, marginDb: maskDbuAPerM - levelDbuAPerM, ...ruled };
}

/** What the scenario's test site reads of its charger at the fundamental, by default at 10 m over the same ground. */
export function fundamentalEmission(scenario: PadScenario, options: EmissionOptions = {}): Promise<Emission> {
  return emissionOf(scenario, options);
}
