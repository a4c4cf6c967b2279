/** From a scenario to its limits, simulating the field where that is needed. */
import { InputError, requireRange } from "../base/checks";
import type { FieldProfile } from "../limits/profile";
import { computeLimits, type Limits } from "../limits/curves";
import type { Overlay } from "../limits/margins";
import { logSpace } from "../base/numerics/spacing";
import { hasTestSite } from "../limits/conversion";
import { distancesOf } from "../limits/masks/conversion";
import { sameGround, testSiteOf, type SolvedField } from "../limits/solved/field";
import type { Antenna, LimitStudy } from "../limits/study";
import { BAND_FREQUENCIES_HZ, profiles } from "./simulation/profile";
import { receiverHeightM, solveField, studyOrder, type FieldOrder } from "./simulation/solved";
import { solverFingerprint, type RunOptions } from "./simulation/run";
import { cachedResults } from "./cache/store";
import { hasSource } from "../inputs/scenario/complete";
import { requireStudy } from "../inputs/scenario/parse";
import type { SourceSections } from "../inputs/scenario/source-types";
import type { Scenario } from "../inputs/scenario/types";

/** From the solver's lowest frequency up to the profile's, for masks that start there. */
const LOW_FREQUENCIES_HZ = logSpace(9e3, 150e3, 13).map(Math.round);

const METAL = { kind: "perfect" } as const;

export interface ProfileOptions extends RunOptions {
  /** A mask or a spectrum to convert from its own distance, or from each of its distances. */
  overlay?: Pick<Overlay, "distanceM"> & Partial<Pick<Overlay, "points" | "ceiling">>;
  /** Any further distances to convert from or to. */
  distancesM?: number[];
}

function requireSource(scenario: Scenario, { propagation, measurementDistanceM }: LimitStudy, fromM: number): void {
  if (hasSource(scenario)) return;
  const needs = "needs a ground and a charger, dipole or structure in the scenario";
  throw new InputError(
    propagation === "simulated" || propagation === "field"
      ? `propagation is "${propagation}", which ${needs}. Add them, or set propagation to "paper"`
      : `converting from ${fromM} m to ${measurementDistanceM} m uses the simulated field, which ${needs}`,
  );
}

/** What the scenario's limits ask of the solver. Without an order, the field along y is all that they need. */
function needs(scenario: Scenario, { overlay, distancesM = [] }: ProfileOptions): { order?: FieldOrder } | undefined {
  const study = requireStudy(scenario);
  const { propagation, measurementDistanceM, fundamentalHz } = study;
  const fromM = overlay?.distanceM ?? measurementDistanceM;
  const ownM = overlay ? distancesOf({ points: [], ...overlay }) : [];
  const othersM = [...new Set([fromM, ...ownM, ...distancesM])].filter(
    (distanceM) => distanceM !== measurementDistanceM,
  );
  if (propagation !== "simulated" && propagation !== "field" && othersM.length === 0) return undefined;
  requireRange("the distance of a mask or a spectrum", fromM, 1, 1000, "m");
  for (const distanceM of distancesM) requireRange("each of distancesM", distanceM, 1, 2000, "m");
  requireSource(scenario, study, othersM[0]);
  if (othersM.length === 0) return propagation === "field" ? { order: studyOrder(scenario, study) } : {};
  if (!hasTestSite(study)) return {};
  const sweptHz = scenario.sweep?.frequenciesHz ?? [];
  const frequenciesHz = [...LOW_FREQUENCIES_HZ, ...BAND_FREQUENCIES_HZ, fundamentalHz, ...sweptHz];
  return { order: { ...studyOrder(scenario, study), conversion: { distancesM: othersM, frequenciesHz } } };
}

/**
 * The profile that the scenario's limits need: none, unless its propagation is "field" or "simulated", or there is an
 * overlay to convert from another distance.
 */
export async function limitProfile(
  scenario: Scenario,
  options: ProfileOptions = {},
): Promise<FieldProfile | undefined> {
  const { overlay, distancesM, ...run } = options;
  const needed = needs(scenario, { overlay, distancesM });
  return needed && (await profiles([scenario], [needed.order], run))[0];
}

/** As `limitProfile`, but it saves the solve along y where neither the limit nor a conversion reads that. */
export async function leanProfile(scenario: Scenario, options: ProfileOptions = {}): Promise<FieldProfile | undefined> {
  const order = needs(scenario, options)?.order;
  if (!order || requireStudy(scenario).propagation === "simulated") return limitProfile(scenario, options);
  return { frequenciesHz: [], distancesM: [], fieldDb: [], solved: await solveField(scenario, order, options) };
}

/** The two antennas that are compared: a loop at the scenario's height, and a wire above the roof. */
export function usualAntennas(scenario: SourceSections): [Antenna, Antenna] {
  return [
    { kind: "magnetic", heightM: receiverHeightM(scenario) },
    { kind: "electric", heightM: 10 },
  ];
}

/** The field in every band, for both of the usual antennas too, and with the test reading over metal too. */
export async function comparisonField(scenario: Scenario, run?: RunOptions): Promise<SolvedField> {
  const study = requireStudy(scenario);
  requireSource(scenario, study, study.measurementDistanceM);
  const order = studyOrder(scenario, study);
  order.further = order.maps.flatMap((map) => usualAntennas(scenario).map((antenna) => ({ ...map, antenna })));
  if (!sameGround(order.site.floors[0], METAL)) order.site.floors.push(METAL);
  return solveField(scenario, order, run);
}

/** `computeLimits` for a scenario and its own profile. Those from the field take a while, so they go through the cache. */
export async function limitsOf(scenario: Scenario, profile: FieldProfile | undefined): Promise<Limits> {
  const study = requireStudy(scenario);
  if (study.propagation !== "field") return computeLimits(study, profile);
  const { ground, charger, dipole, structure } = scenario;
  const { heightM, notices } = profile!.solved!;
  const key = { fingerprint: solverFingerprint(), study, ground, charger, dipole, structure, heightM, notices };
  return (await cachedResults([{ key, compute: async () => computeLimits(study, profile) }]))[0];
}

/** The worst-case and statistical limits of a scenario. */
export async function scenarioLimits(scenario: Scenario, options?: RunOptions): Promise<Limits> {
  return limitsOf(scenario, await leanProfile(scenario, options));
}

/** The limits of a scenario whose propagation is "field", were its products tested over a metal floor. */
export async function metalFloorLimits(scenario: Scenario, options?: RunOptions): Promise<Limits> {
  const study = requireStudy(scenario);
  if (study.propagation !== "field")
    throw new InputError('a test floor moves the limit only where propagation is "field"');
  return scenarioLimits(
    { ...scenario, study: { ...study, testSite: { ...testSiteOf(study), ground: METAL } } },
    options,
  );
}
