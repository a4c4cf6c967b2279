/** The fields of several scenarios, each distinct one solved once. */
import { hasSource } from "../../inputs/scenario/complete";
import { requireStudy } from "../../inputs/scenario/parse";
import type { Scenario } from "../../inputs/scenario/types";
import type { FieldProfile } from "../../limits/profile";
import { assessmentProfile, type Overlays } from "../assess";
import type { RunOptions } from "../simulation/run";
import { studyOrder } from "../simulation/solved";

/** What leaves the solve alone, or can share it. Anything else makes two scenarios distinct. */
const IDLE = new Set([
  ...["title", "inputs", "document", "notes", "antenna", "components"],
  ...["housing", "locationMethod", "factorsDb", "productSpreadDb", "confidence", "monteCarlo"],
  ...["wantedLevelDbuAPerM", "protectionRatioDb", "environment", "bandwidthHz", "permittedRiseDb", "variationDb"],
]);

function fieldKey(scenario: Scenario): string {
  return JSON.stringify(scenario, (key, value: unknown) => (IDLE.has(key) ? undefined : value));
}

/** The first of some scenarios, with the antennas of all, so that one solve serves them. */
function withAllAntennas(scenarios: Scenario[]): Scenario {
  const study = requireStudy(scenarios[0]);
  const services = scenarios.flatMap((scenario) =>
    requireStudy(scenario).services.map(({ antenna }, i) => ({ ...study.services[i], antenna })),
  );
  const distinct = new Map(services.map((service) => [JSON.stringify([service.name, service.antenna]), service]));
  return { ...scenarios[0], study: { ...study, services: [...distinct.values()] } };
}

/** What the solver would refuse of a scenario, found without solving. */
function requireSolvable(scenario: Scenario): void {
  const study = requireStudy(scenario);
  if (study.propagation === "field" && hasSource(scenario)) studyOrder(scenario, study);
}

/** For each scenario in turn, calls `use` with its profile. Only one profile is held at a time. */
export async function withProfiles<T>(
  scenarios: Scenario[],
  { onProgress, signal, ...overlays }: RunOptions & Overlays,
  use: (index: number, profile: FieldProfile | undefined) => T,
  explain: (index: number, error: unknown) => unknown,
): Promise<T[]> {
  const groups = new Map<string, number[]>();
  for (const [index, key] of scenarios.map(fieldKey).entries()) groups.set(key, [...(groups.get(key) ?? []), index]);
  for (const [index, scenario] of scenarios.entries()) {
    try {
      requireSolvable(scenario);
    } catch (error) {
      throw explain(index, error);
    }
  }
  const results: T[] = [];
  for (const [done, members] of [...groups.values()].entries()) {
    let index = members[0];
    try {
      const part = (count: number, total: number): void => onProgress?.(done + count / total, groups.size);
      const profile = await assessmentProfile(withAllAntennas(members.map((i) => scenarios[i])), overlays, {
        onProgress: part,
        signal,
      });
      for (index of members) {
        signal?.throwIfAborted();
        results[index] = use(index, profile);
      }
    } catch (error) {
      throw explain(index, error);
    }
    onProgress?.(done + 1, groups.size);
  }
  return results;
}
