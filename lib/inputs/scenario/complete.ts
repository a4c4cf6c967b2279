/** A scenario has two halves, the source and the study. `field` needs the first, `limit` the second, a report both. */
import { withPaperMethod } from "./edit";
import { originOf } from "./files";
import { isObject } from "./json";
import { parseFrom } from "./parse";
import { ASSUMPTION } from "./provenance";
import { sourceShape } from "./source";
import { studySchema } from "./study";
import type { Scenario } from "./types";

export function hasSource({ charger, dipole, structure }: Scenario): boolean {
  return (charger ?? dipole ?? structure) !== undefined;
}

/**
 * The scenario with what it lacks taken from `other`. Whatever it has stays, and each value keeps its own source. The
 * physical method is never taken over: a scenario that does not ask for it keeps the paper's.
 */
export function completed(scenario: Scenario, other: Scenario): Scenario {
  const fallback = withPaperMethod(other);
  const keys = [
    ...(!hasSource(scenario) ? [...Object.keys(sourceShape), "deck"] : scenario.ground ? [] : ["ground"]),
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
  const [own, theirs] = [scenario, fallback].map((each) => originOf(each.document));
  return parseFrom(document, { folder: own.folder, found: new Map([...theirs.found, ...own.found]) });
}
