/** From a scenario to its limits, simulating the field where that is needed. */
import { InputError, requireRange } from "../base/checks";
import type { FieldProfile } from "../limits/profile";
import { computeLimits, type Limits } from "../limits/curves";
import type { Overlay } from "../limits/margins";
import { scenarioProfile } from "./simulation/profile";
import type { RunOptions } from "./simulation/run";
import { hasSource } from "../inputs/scenario/complete";
import { requireStudy } from "../inputs/scenario/parse";
import type { Scenario } from "../inputs/scenario/types";

/**
 * The profile that the scenario's limits need: none, unless its propagation is "simulated" or there is an overlay to
 * convert from another distance.
 */
export async function limitProfile(
  scenario: Scenario,
  { overlay, ...options }: RunOptions & { overlay?: Pick<Overlay, "distanceM"> } = {},
): Promise<FieldProfile | undefined> {
  const { propagation, measurementDistanceM } = requireStudy(scenario);
  const fromM = overlay?.distanceM ?? measurementDistanceM;
  if (propagation !== "simulated" && fromM === measurementDistanceM) return undefined;
  requireRange("the distance of a mask or a spectrum", fromM, 1, 1000, "m");
  if (hasSource(scenario)) return scenarioProfile(scenario, options);
  const needs = "needs a ground and a charger, dipole or structure in the scenario";
  throw new InputError(
    propagation === "simulated"
      ? `propagation is "simulated", which ${needs}. Add them, or set propagation to "paper"`
      : `converting from ${fromM} m to ${measurementDistanceM} m uses the simulated field, which ${needs}`,
  );
}

/** The worst-case and statistical limits of a scenario. */
export async function scenarioLimits(scenario: Scenario, options?: RunOptions): Promise<Limits> {
  return computeLimits(requireStudy(scenario), await limitProfile(scenario, options));
}
