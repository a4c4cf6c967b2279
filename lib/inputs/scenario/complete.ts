/** A scenario has two halves, the source and the study. `field` needs the first, `limit` the second, a report both. */
import { isObject } from "./json";
import { parseScenario } from "./parse";
import { ASSUMPTION } from "./provenance";
import { sourceShape } from "./source";
import { studySchema } from "./study";
import type { Scenario } from "./types";

export function hasSource({ charger, dipole, structure }: Scenario): boolean {
  return (charger ?? dipole ?? structure) !== undefined;
}

/** The scenario with what it lacks taken from `fallback`. Whatever it has stays, and each value keeps its own source. */
export function completed(scenario: Scenario, fallback: Scenario): Scenario {
  const keys = [
    ...(hasSource(scenario) ? ["ground"] : Object.keys(sourceShape)),
    ...(scenario.study ? [] : Object.keys(studySchema.shape)),
  ];
  const document = { ...scenario.document };
  const { source = ASSUMPTION } = fallback.document;
  for (const key of keys.filter((name) => name in fallback.document)) {
    const value = fallback.document[key];
    document[key] ??= isObject(value) ? { source, ...value } : { value, source };
  }
  // The fallback's services name its own housing.
  if (!scenario.study && fallback.study && scenario.document.housing) {
    const theirs = Object.entries(fallback.document.housing as object).filter(
      ([key]) => key in fallback.study!.housing,
    );
    const labelled = theirs.map(([name, entry]) => [name, { source, ...entry }]);
    document.housing = { ...Object.fromEntries(labelled), ...scenario.document.housing };
  }
  return parseScenario(document);
}
