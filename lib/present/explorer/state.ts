/**
 * The reader's choices become a scenario, and everything shown is computed from that scenario. So the file that they
 * download is not a description of the view: it is the view's own input.
 */
import type { GroundName } from "../../field/grounds";
import { limitBudget, type LimitBudget } from "../../limits/budget";
import { channelsToExamine, computeLimits, type Limits } from "../../limits/curves";
import type { Dwellings, LimitStudy } from "../../limits/study";
import { limitTerms } from "../../limits/terms";
import type { PowerLaw } from "../../models/factor";
import { editScenario } from "../../inputs/scenario/edit";
import { parseScenario, requireStudy } from "../../inputs/scenario/parse";
import type { Scenario } from "../../inputs/scenario/types";
import type { ExplorerData } from "./data";

/** Each choice applies to every service. What is not chosen stays as the scenario has it. */
export interface Choices {
  model?: Dwellings["kind"];
  /** The name of a region, whose site area is used in place of `siteAreaM2`. */
  region?: string;
  siteAreaM2?: number;
  penetrationPercent?: number;
  roadWidthM?: number;
  /** A simulated ground, or the paper's x(f). */
  ground?: GroundName | "paper";
  locationMethod?: LimitStudy["locationMethod"];
  confidencePercent?: number;
  frequencyHz?: number;
}

export interface View {
  scenario: Scenario;
  study: LimitStudy;
  limits: Limits;
  /** Of the strictest service at the chosen frequency, as are the two that follow. */
  budget: LimitBudget;
  dwellings: Dwellings;
  law: Required<PowerLaw>;
}

const chosen = (value: unknown): object => ({ value, source: "assumption: chosen in the explorer" });

/** The value in the first of `entries` that has one. Where none does, the paper's stands in. */
export function modelParameters(entries: Dwellings[]): { penetrationPercent: number; roadWidthM: number } {
  const penetration = entries.find((entry) => entry.kind === "macroscopic")?.penetration ?? 0.01;
  const roadWidthM = entries.find((entry) => entry.kind === "microscopic")?.roadWidthM ?? 5;
  return { penetrationPercent: Number((100 * penetration).toPrecision(12)), roadWidthM };
}

function housingChanges({ regions }: ExplorerData, { housing }: LimitStudy, choices: Choices): [string, unknown][] {
  const region = regions?.areas.find((entry) => entry.region === choices.region);
  const usual = modelParameters(Object.values(housing));
  return Object.entries(housing).flatMap(([name, { kind }]) => {
    const changes: Record<string, unknown> = {};
    const model = choices.model ?? kind;
    const [key, other, parameter, unit] =
      model === "macroscopic"
        ? (["penetration", "roadWidth", "penetrationPercent", "%"] as const)
        : (["roadWidth", "penetration", "roadWidthM", "m"] as const);
    if (model !== kind) Object.assign(changes, { model: chosen(model), [other]: undefined });
    if (model !== kind || choices[parameter] !== undefined)
      changes[key] = chosen(`${choices[parameter] ?? usual[parameter]} ${unit}`);
    if (region)
      changes.siteArea = { value: `${region.meanSiteAreaM2} m²`, source: `${region.region}: ${regions!.source}` };
    else if (choices.siteAreaM2 !== undefined) changes.siteArea = chosen(`${choices.siteAreaM2} m²`);
    return Object.entries(changes).map(([part, value]): [string, unknown] => [`housing.${name}.${part}`, value]);
  });
}

function scenarioFor(data: ExplorerData, choices: Choices): Scenario {
  const base = parseScenario(data.scenario);
  const { ground, locationMethod, confidencePercent } = choices;
  return editScenario(base, {
    ...Object.fromEntries(housingChanges(data, requireStudy(base), choices)),
    ...(ground === "paper" && { propagation: chosen("paper") }),
    ...(ground && ground !== "paper" && { propagation: chosen("simulated"), ground: chosen(ground) }),
    ...(locationMethod && { locationMethod: chosen(locationMethod) }),
    ...(confidencePercent !== undefined && { "confidence.reception": chosen(`${confidencePercent} %`) }),
  });
}

/** Throws an InputError for a choice that the scenario format or a model refuses. */
export function explore(data: ExplorerData, choices: Choices): View {
  const scenario = scenarioFor(data, choices);
  const study = requireStudy(scenario);
  const profile = data.grounds.find(({ ground }) => ground === choices.ground)?.profile ?? data.profile;
  const limits = computeLimits(study, profile);
  const frequencyHz = choices.frequencyHz ?? channelsToExamine(limits, study.examineAtHz)[0].frequencyHz;
  const budget = channelsToExamine(limits, [frequencyHz])
    .map((channel) => limitBudget(study, channel, profile))
    .reduce((a, b) => (b.statisticalDbuAPerM < a.statisticalDbuAPerM ? b : a));
  const { dwellings, law } = limitTerms(study, budget, profile);
  return { scenario, study, limits, budget, dwellings, law };
}

/** The view as a scenario file, which `wpt-limits limit` examines at the view's frequency. */
export function scenarioText({ scenario, budget }: View): string {
  const { document } = editScenario(scenario, {
    title: `${scenario.title ?? "A scenario"}, as set in the explorer`,
    examineAt: chosen([`${budget.frequencyHz} Hz`]),
  });
  return `${JSON.stringify(document, null, 2)}\n`;
}
