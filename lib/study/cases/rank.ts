/** How far each assumption moves one limit, with the others held. */
import { InputError } from "../../base/checks";
import { PLANE_WAVE_DB } from "../../base/constants";
import { formatPercent } from "../../base/units";
import { inputLabel } from "../../inputs/scenario/labels";
import { requireStudy } from "../../inputs/scenario/parse";
import type { Scenario } from "../../inputs/scenario/types";
import { limitBudget } from "../../limits/budget";
import { channelsToExamine, computeLimits } from "../../limits/curves";
import type { LimitStudy, Service } from "../../limits/study";
import type { Channel } from "../../limits/terms";
import { moments } from "../../limits/uncertain";
import { limitProfile } from "../limits";
import type { RunOptions } from "../simulation/run";
import { inContext, valueText } from "./settings";
import { withProfiles } from "./solved";
import { caseContext, caseScenario, MAX_CASES } from "./vary";

/** One assumption, and the limit under each of its alternatives. */
export interface RankedAssumption {
  path: string;
  label: string;
  /** Ascending in the limit. `changeDb` is from the scenario's own limit. */
  alternatives: { value: string; statisticalDbuAPerM: number; changeDb: number }[];
  /** From the lowest limit to the highest, the scenario's own included. */
  swingDb: number;
}

/** The assumptions behind one limit, by falling swing. */
export interface Ranking extends Channel {
  statisticalDbuAPerM: number;
  assumptions: RankedAssumption[];
}

export interface RankOptions extends RunOptions {
  /** Default: the first that the scenario examines. */
  channel?: Channel;
  /** Values to try, by path and written as in a file. They join or replace the defaults; an empty list drops one. */
  alternatives?: Record<string, unknown[]>;
}

/** Round steps about the scenario's values. They are assumptions themselves, and none needs another field. */
function defaultAlternatives(study: LimitStudy, service: Service): Record<string, unknown[]> {
  const { criterion, housing, name, factorsDb } = service;
  const dwellings: { kind: string } & Partial<Record<"siteAreaM2" | "penetration" | "roadWidthM", number>> =
    study.housing[housing];
  const short = (value: number): number => Number(value.toPrecision(4));
  const halfAndTwice = (
    value: number | undefined,
    low: number,
    high: number,
    text: (value: number) => string,
  ): string[] => (value ? [value / 2, value * 2].filter((v) => v >= low && v <= high).map((v) => text(short(v))) : []);
  const either = (mean: number, unit: string): string[] =>
    [-6, 6].map((step) => `${Number((mean + step).toFixed(2))} ${unit}`);
  const own = `services.${name}`;
  const building = factorsDb?.buildingAttenuation === undefined ? "" : `${own}.`;
  return {
    "confidence.reception": ["50 %", "95 %"],
    [`housing.${housing}.siteArea`]: halfAndTwice(dwellings.siteAreaM2, 1, 1e8, (area) => `${area} m²`),
    [`housing.${housing}.penetration`]: halfAndTwice(dwellings.penetration, 1e-6, 1, formatPercent),
    [`housing.${housing}.roadWidth`]: halfAndTwice(dwellings.roadWidthM, 0, 1000, (width) => `${width} m`),
    ...(criterion.kind === "wanted signal"
      ? {
          [`${own}.wantedLevel`]: either(moments(criterion.wantedLevelDbuAPerM).mean + PLANE_WAVE_DB, "dBµV/m"),
          [`${own}.protectionRatio`]: either(moments(criterion.protectionRatioDb).mean, "dB"),
        }
      : {
          [`${own}.noise.environment`]: ["quiet rural", "city"],
          [`${own}.noise.permittedRise`]: halfAndTwice(criterion.permittedRiseDb, 0.001, 100, (rise) => `${rise} dB`),
        }),
    [`${building}factors.buildingAttenuation`]: ["0 dB", "6 dB"],
    productSpread: ["0 dB", "3 dB"],
  };
}

/**
 * Changes one assumption at a time, and ranks them by how far the statistical limit moves. The order depends on the
 * alternatives tried, which are no probabilities.
 */
export async function rankAssumptions(
  scenario: Scenario,
  { channel, alternatives, ...run }: RankOptions = {},
): Promise<Ranking> {
  const study = requireStudy(scenario);
  const { service, frequencyHz } =
    channel ?? channelsToExamine(computeLimits(study, await limitProfile(scenario, run)), study.examineAtHz)[0];
  const chosen = study.services.find(({ name }) => name === service);
  if (!chosen)
    throw new InputError(
      `service must be one of ${study.services.map(({ name }) => name).join(", ")}; got "${service}"`,
    );
  const lists = Object.entries({ ...defaultAlternatives(study, chosen), ...alternatives });
  const tried = lists.flatMap(([path, values]) => values.map((value) => ({ [path]: value })));
  if (tried.length > MAX_CASES)
    throw new InputError(`there are ${tried.length} alternatives, and the limit is ${MAX_CASES}`);

  const scenarios = [scenario, ...tried.map((values) => caseScenario(scenario, values))];
  const [base, ...limits] = await withProfiles(
    scenarios,
    run,
    (i, profile) => limitBudget(requireStudy(scenarios[i]), { service, frequencyHz }, profile).statisticalDbuAPerM,
    (i, error) => (i === 0 ? error : inContext(caseContext(tried[i - 1]), error)),
  );
  const assumptions = lists.flatMap(([path, values]): RankedAssumption[] => {
    const found = limits
      .splice(0, values.length)
      .map((limit, i) => ({ value: valueText(values[i]), statisticalDbuAPerM: limit, changeDb: limit - base }))
      .sort((a, b) => a.changeDb - b.changeDb);
    if (found.length === 0) return [];
    const swingDb = Math.max(0, found.at(-1)!.changeDb) - Math.min(0, found[0].changeDb);
    return [{ path, label: inputLabel(path), alternatives: found, swingDb }];
  });
  return {
    service,
    frequencyHz,
    statisticalDbuAPerM: base,
    assumptions: assumptions.sort((a, b) => b.swingDb - a.swingDb),
  };
}
