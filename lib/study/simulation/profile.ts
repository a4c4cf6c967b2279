/** A scenario's field along the y axis, which is where Yamanaka et al. (2019) read it. */
import { namedGround, type GroundName } from "../../field/grounds";
import type { FieldProfile } from "../../limits/profile";
import { fieldStrength, type FieldSample, type Vector } from "../../field/space";
import { logSpace } from "../../base/numerics/spacing";
import type { SourceSections } from "../../inputs/scenario/source-types";
import { simulateAll, type RunOptions, type SimulationOptions } from "./run";

/** The paper's band, with the two frequencies of its Fig. 4. */
export const BAND_FREQUENCIES_HZ = [
  ...logSpace(150e3, 1e6, 9).slice(0, -1),
  ...logSpace(1e6, 10e6, 19).slice(0, -1),
  ...logSpace(10e6, 30e6, 17),
].map(Math.round);

/** The lower edge of LF broadcasting, which a limit needs. */
const LOWEST_HZ = 148.5e3;

/** The grounds that `profilesByGround` takes by default. */
export const COMPARED_GROUNDS: readonly GroundName[] = ["sea", "wet", "medium dry", "very dry", "metal"];

/** Closest from 10 to 100 m, where the waves through air and soil beat, and where most receivers are. */
const DISTANCES_M = [
  ...logSpace(1, 10, 21).slice(0, -1),
  ...logSpace(10, 100, 61).slice(0, -1),
  ...logSpace(100, 1000, 16),
];

/** The scenario's height, or else the paper's. */
export function receiverHeightM(scenario: SourceSections): number {
  return scenario.sweep?.heightM ?? 1.3;
}

/** The total magnetic field in dBµA/m. */
export function levelDb({ hAPerM }: FieldSample): number {
  return 20 * Math.log10(fieldStrength(hAPerM) / 1e-6);
}

async function profiles(scenarios: SourceSections[], options?: SimulationOptions): Promise<FieldProfile[]> {
  const wanted = [LOWEST_HZ, ...BAND_FREQUENCIES_HZ, ...(scenarios[0].sweep?.frequenciesHz ?? [])];
  const frequenciesHz = [...new Set(wanted)].sort((a, b) => a - b);
  const pointsM = DISTANCES_M.map((distanceM): Vector => [0, distanceM, receiverHeightM(scenarios[0])]);
  const runs = await simulateAll(
    scenarios.map((scenario) => [scenario, { frequenciesHz, pointsM }]),
    options,
  );
  return runs.map((run) => ({
    frequenciesHz,
    distancesM: [...DISTANCES_M],
    fieldDb: run.map(({ fields }) => fields.map(levelDb)),
  }));
}

/** The field from 1 m to 1 km, at 44 frequencies from 148.5 kHz to 30 MHz and at any others in the scenario's sweep. */
export async function scenarioProfile(scenario: SourceSections, options?: SimulationOptions): Promise<FieldProfile> {
  return (await profiles([scenario], options))[0];
}

/** The scenario's profile over each of several grounds, by default from sea to metal. */
export async function profilesByGround(
  scenario: SourceSections,
  { grounds = COMPARED_GROUNDS, onProgress, signal }: RunOptions & { grounds?: readonly GroundName[] } = {},
): Promise<{ ground: GroundName; profile: FieldProfile }[]> {
  if (grounds.length === 0) return [];
  const scenarios = grounds.map((name) => ({ ...scenario, ground: namedGround(name) }));
  return (await profiles(scenarios, { onProgress, signal })).map((profile, i) => ({ ground: grounds[i], profile }));
}
