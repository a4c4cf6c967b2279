/** From a scenario to its limits, simulating the field where that is needed. */
import { InputError } from "../checks";
import type { FieldProfile } from "../field/profile";
import { computeLimits, type Limits } from "../limit/curves";
import { scenarioProfile } from "../simulation/profile";
import type { RunOptions } from "../simulation/run";
import { requireStudy } from "./parse";
import type { Scenario } from "./types";

export function hasSource({ charger, dipole, structure }: Scenario): boolean {
  return (charger ?? dipole ?? structure) !== undefined;
}

/** The profile that the scenario's limits need: none, unless its propagation is "simulated". */
export async function limitProfile(scenario: Scenario, options?: RunOptions): Promise<FieldProfile | undefined> {
  if (requireStudy(scenario).propagation !== "simulated") return undefined;
  if (!hasSource(scenario)) {
    throw new InputError(
      'propagation is "simulated", which needs a ground and a charger, dipole or structure. Add them, or set propagation to "paper"',
    );
  }
  return scenarioProfile(scenario, options);
}

/** The worst-case and statistical limits of a scenario. */
export async function scenarioLimits(scenario: Scenario, options?: RunOptions): Promise<Limits> {
  return computeLimits(requireStudy(scenario), await limitProfile(scenario, options));
}
