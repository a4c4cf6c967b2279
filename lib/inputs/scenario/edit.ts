/** Changing a scenario from code, as one would change its file. */
import { requirePositive } from "../../base/checks";
import { editDocument } from "./document";
import { originOf } from "./files";
import { parseFrom, requireStudy } from "./parse";
import { ASSUMPTION } from "./provenance";
import type { Scenario } from "./types";

/**
 * A copy of the scenario with other values, given by path and written as in a file:
 * `{ "housing.sparse.siteArea": "300 m2" }`. A value is an assumption unless it comes as `{ value, source }`.
 * `undefined` removes an entry.
 */
export function editScenario(scenario: Scenario, changes: Record<string, unknown>): Scenario {
  return parseFrom(editDocument(scenario.document, changes), originOf(scenario.document));
}

/**
 * A copy of the scenario with the paper's method in the place of the physical one: a power law with the simulated x, and
 * the normal factor of its Table 1. That has no test site and no antennas. Any other method stays as it is.
 */
export function withPaperMethod(scenario: Scenario): Scenario {
  const { study } = scenario;
  if (!study) return scenario;
  const antennas = study.services
    .filter(({ antenna }) => antenna)
    .map(({ name }) => [`services.${name}.antenna`, undefined]);
  const document = editDocument(scenario.document, {
    ...Object.fromEntries(antennas),
    testSite: undefined,
    ...(study.locationMethod === "quantile" && {
      locationMethod: { value: "paper", source: "Yamanaka et al. (2019), Table 1" },
    }),
  });
  if (study.propagation === "field") document.propagation = "simulated";
  return parseFrom(document, originOf(scenario.document));
}

/** Site areas for each kind of dwelling model, and where they come from. A kind that is left out keeps its area. */
export interface SiteAreas {
  macroscopicM2?: number;
  microscopicM2?: number;
  /** Default: "assumption". */
  source?: string;
}

/** A copy of the scenario with other site areas in every entry of its housing but those of measured distances. */
export function withSiteAreas(scenario: Scenario, areas: SiteAreas): Scenario {
  const changes = Object.entries(requireStudy(scenario).housing).flatMap(([name, { kind, measured }]) => {
    const areaM2 = areas[`${kind}M2`];
    if (areaM2 === undefined || measured) return [];
    requirePositive(`${kind}M2`, areaM2);
    return [[`housing.${name}.siteArea`, { value: `${areaM2} m²`, source: areas.source ?? ASSUMPTION }]];
  });
  return editScenario(scenario, Object.fromEntries(changes));
}
