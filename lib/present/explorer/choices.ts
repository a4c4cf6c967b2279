/**
 * What the reader's choices do. Each is applied twice over, side by side: to the typed study, from which the view is
 * computed, and to the scenario's JSON, which is what they download.
 */
import { requireNumber } from "../../base/checks";
import { namedGround, type GroundName } from "../../field/grounds";
import { testSiteOf } from "../../limits/solved/field";
import type { Antenna, Dwellings, LimitStudy } from "../../limits/study";
import type { ExplorerRegions } from "./data";

/** Each choice applies to every service. What is not chosen stays as the scenario has it. */
export interface Choices {
  model?: Dwellings["kind"];
  /** The name of a region, whose site area is used in place of `siteAreaM2`. */
  region?: string;
  siteAreaM2?: number;
  penetrationPercent?: number;
  roadWidthM?: number;
  /** Over the scenario's own ground. */
  propagation?: "field" | "simulated";
  /** A power law over another simulated ground, or the paper's x(f). */
  ground?: GroundName | "paper";
  testFloor?: "same" | "metal";
  antenna?: Antenna;
  locationMethod?: LimitStudy["locationMethod"];
  confidencePercent?: number;
  frequencyHz?: number;
}

export interface Chosen {
  study: LimitStudy;
  /** As for `editScenario`. */
  changes: Record<string, unknown>;
}

const SOURCE = "assumption: chosen in the explorer";
const chosen = (value: unknown): object => ({ value, source: SOURCE });
/** The very number that a scenario reads from "7 %". */
const fraction = (percent: number): number => Number(`${percent}e-2`);

/** The ranges of the scenario format. */
function requireChoices({ siteAreaM2, penetrationPercent, roadWidthM, confidencePercent }: Choices): void {
  for (const [name, value, low, high, range] of [
    ["siteArea", siteAreaM2, 1, 1e8, "from 1 m2 to 10000 ha"],
    ["penetration", penetrationPercent, 1e-4, 100, "from 0.0001 % to 100 %"],
    ["roadWidth", roadWidthM, 0, 1000, "from 0 m to 1 km"],
    ["confidence", confidencePercent, 1e-4, 99.9999, "from 0.0001 % to 99.9999 %"],
  ] as const) {
    if (value !== undefined) requireNumber(name, value, range, () => value >= low && value <= high);
  }
}

/** The value in the first of `entries` that has one. Where none does, the paper's stands in. */
export function modelParameters(entries: Dwellings[]): { penetrationPercent: number; roadWidthM: number } {
  const models = entries.filter((entry) => !entry.measured);
  const penetration = models.find((entry) => entry.kind === "macroscopic")?.penetration ?? 0.01;
  const roadWidthM = models.find((entry) => entry.kind === "microscopic")?.roadWidthM ?? 5;
  return { penetrationPercent: Number((100 * penetration).toPrecision(12)), roadWidthM };
}

/** Measured distances have no parameters, so only a chosen model replaces them. */
function chooseHousing({ study, changes }: Chosen, choices: Choices, regions?: ExplorerRegions): void {
  const region = regions?.areas.find((entry) => entry.region === choices.region);
  const usual = modelParameters(Object.values(study.housing));
  for (const [name, { varying: spreads, measured, ...own }] of Object.entries(study.housing)) {
    if (measured && !choices.model) continue;
    const [path, kind, varying] = [`housing.${name}`, choices.model ?? own.kind, { ...spreads }];
    const isNew = kind !== own.kind || measured !== undefined;
    let entry = own as Dwellings;
    if (measured) changes[path] = { siteArea: `${own.siteAreaM2} m²`, source: SOURCE };
    if (isNew) {
      changes[`${path}.model`] = chosen(kind);
      changes[`${path}.${kind === "macroscopic" ? "roadWidth" : "penetration"}`] = undefined;
    }
    const given = kind === "macroscopic" ? choices.penetrationPercent : choices.roadWidthM;
    if (isNew || given !== undefined) {
      delete varying.penetration;
      delete varying.roadWidthM;
      if (kind === "macroscopic") {
        const percent = given ?? usual.penetrationPercent;
        entry = { kind, siteAreaM2: own.siteAreaM2, penetration: fraction(percent) };
        changes[`${path}.penetration`] = chosen(`${percent} %`);
      } else {
        entry = { kind, siteAreaM2: own.siteAreaM2, roadWidthM: given ?? usual.roadWidthM };
        changes[`${path}.roadWidth`] = chosen(`${entry.roadWidthM} m`);
      }
    }
    const areaM2 = region?.meanSiteAreaM2 ?? choices.siteAreaM2;
    if (areaM2 !== undefined) {
      delete varying.siteAreaM2;
      entry.siteAreaM2 = areaM2;
      const source = region ? `${region.region}: ${regions!.source}` : SOURCE;
      changes[`${path}.siteArea`] = { value: `${areaM2} m²`, source };
    }
    study.housing[name] = Object.keys(varying).length > 0 ? { ...entry, varying } : entry;
  }
}

/** Throws an InputError for a choice that the scenario format would refuse. */
export function applyChoices(base: LimitStudy, choices: Choices, regions?: ExplorerRegions): Chosen {
  requireChoices(choices);
  const study = { ...base, housing: { ...base.housing } };
  const changes: Chosen["changes"] = {};
  chooseHousing({ study, changes }, choices, regions);

  const { ground, testFloor, antenna, locationMethod, confidencePercent } = choices;
  const propagation = ground === "paper" ? ground : ground ? "simulated" : choices.propagation;
  if (propagation) changes.propagation = chosen((study.propagation = propagation));
  if (ground && ground !== "paper") changes.ground = chosen(ground);
  if (testFloor) {
    study.testSite = { ...testSiteOf(base), ground: testFloor === "same" ? testFloor : namedGround(testFloor) };
    changes["testSite.ground"] = chosen(testFloor);
  }
  if (antenna) {
    study.services = base.services.map((service) => ({ ...service, antenna }));
    const written = { kind: antenna.kind, height: `${antenna.heightM} m`, source: SOURCE };
    for (const { name } of base.services) changes[`services.${name}.antenna`] = written;
  }
  if (locationMethod) changes.locationMethod = chosen((study.locationMethod = locationMethod));
  if (confidencePercent !== undefined) {
    study.confidence = { ...base.confidence, reception: fraction(confidencePercent) };
    changes["confidence.reception"] = chosen(`${confidencePercent} %`);
  }
  return { study, changes };
}

export const examining = (frequencyHz: number): object => chosen([`${frequencyHz} Hz`]);
