/** The fields of several scenarios, each distinct one solved once. */
import { requireStudy } from "../../inputs/scenario/parse";
import type { Scenario } from "../../inputs/scenario/types";
import type { FieldProfile } from "../../limits/profile";
import { assessmentProfile, type Overlays } from "../assess";
import type { RunOptions } from "../simulation/run";

/** What is known to leave the field alone. Anything else makes two scenarios distinct. */
const IDLE = new Set([
  ...["title", "inputs", "document", "notes"],
  ...["housing", "locationMethod", "factorsDb", "productSpreadDb", "confidence", "monteCarlo"],
  ...["wantedLevelDbuAPerM", "protectionRatioDb", "environment", "bandwidthHz", "permittedRiseDb", "variationDb"],
]);

function fieldKey(scenario: Scenario): string {
  requireStudy(scenario);
  return JSON.stringify(scenario, (key, value: unknown) => (IDLE.has(key) ? undefined : value));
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
  const results: T[] = [];
  for (const [done, members] of [...groups.values()].entries()) {
    let index = members[0];
    try {
      const part = (count: number, total: number): void => onProgress?.(done + count / total, groups.size);
      const profile = await assessmentProfile(scenarios[index], overlays, { onProgress: part, signal });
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
