/** All that can be said of one scenario: its limits, the trials that test them, and the margins of a mask and a spectrum. */
import { hasSource } from "../inputs/scenario/complete";
import { requireStudy } from "../inputs/scenario/parse";
import type { Scenario, ScenarioInput } from "../inputs/scenario/types";
import type { TableAccount } from "../inputs/tables/account";
import type { OverlayFile } from "../inputs/traces/read";
import { LIMIT_CAVEAT, limitBudget, type LimitBudget } from "../limits/budget";
import { channelsToExamine, computeLimits, type Limits } from "../limits/curves";
import { simulateManyChargers, type ManyChargersResult } from "../limits/many-chargers";
import { marginsAgainst, type Margins } from "../limits/margins";
import { compareWithMask, type MaskComparison } from "../limits/masks/compare";
import { distancesOf } from "../limits/masks/conversion";
import type { NamedMask } from "../limits/masks/named";
import { simulateInterference, type MonteCarloResult } from "../limits/monte-carlo";
import type { FieldProfile } from "../limits/profile";
import { describeMethod } from "../limits/rows";
import { limitProfile } from "./limits";
import type { RunOptions } from "./simulation/run";

/** Margins, with the account of their file or the standing of their named mask. */
export type SourcedMargins = Margins & { input: TableAccount | null } & Partial<
    Pick<NamedMask, "title" | "source" | "standing">
  >;

export interface Assessment extends Limits {
  title: string | null;
  caveat: string;
  /** How the limit is found, in words. */
  method: string;
  /** The same bands' limits were the products tested over a metal floor. Only `--metal-floor` gives it. */
  metalFloor?: Limits;
  examined: (LimitBudget & { monteCarlo: MonteCarloResult | null; manyChargers: ManyChargersResult | null })[];
  /** Of the spectrum, or without one, of the mask. */
  margins: SourcedMargins | null;
  /** These two are given where there are both a spectrum and a mask. */
  maskMargins?: SourcedMargins;
  spectrumAgainstMask?: MaskComparison;
  inputs: ScenarioInput[];
}

export interface Overlays {
  mask?: OverlayFile | NamedMask;
  spectrum?: OverlayFile;
}

/** The field that the limits need, and that brings the overlays to the measurement distance. */
export function assessmentProfile(
  scenario: Scenario,
  { mask, spectrum }: Overlays,
  run?: RunOptions,
  solve = limitProfile,
): Promise<FieldProfile | undefined> {
  // A mask with a rule of its own can do without a source.
  const converted = mask && (hasSource(scenario) || !mask.ruleDbPerDecade) ? mask : undefined;
  const distancesM = spectrum && converted ? distancesOf(converted) : [];
  return solve(scenario, { ...run, overlay: spectrum ?? converted, distancesM });
}

/** `profile` is that of `assessmentProfile`. */
export function assess(
  scenario: Scenario,
  profile: FieldProfile | undefined,
  { mask, spectrum, trials, onProgress }: Overlays & Pick<RunOptions, "onProgress"> & { trials?: boolean },
  limits = computeLimits(requireStudy(scenario), profile),
): Assessment {
  const study = requireStudy(scenario);
  const [margins = null, maskMargins] = [spectrum ?? [], mask ?? []].flat().map((overlay): SourcedMargins => {
    const found = marginsAgainst(study, limits, overlay, profile);
    if ("account" in overlay) return { ...found, input: overlay.account };
    return { title: overlay.title, source: overlay.source, standing: overlay.standing, ...found, input: null };
  });
  const both = spectrum &&
    mask && { maskMargins, spectrumAgainstMask: compareWithMask(study, spectrum, mask, profile) };
  const examined = channelsToExamine(limits, study.examineAtHz).map((channel, done, channels) => {
    onProgress?.(done, channels.length);
    return {
      ...limitBudget(study, channel, profile),
      monteCarlo: trials ? simulateInterference(study, channel, profile) : null,
      manyChargers: trials ? simulateManyChargers(study, channel, profile) : null,
    };
  });
  const { title = null, inputs } = scenario;
  return { title, caveat: LIMIT_CAVEAT, method: describeMethod(study), ...limits, examined, margins, ...both, inputs };
}

/** What was left out or should be doubted, one sentence each. */
export function assessmentNotes({ notes, margins, maskMargins, spectrumAgainstMask }: Assessment): string[] {
  const own = (found?: Margins | null): string[] =>
    found?.notes.map((note) => (maskMargins ? `${found.name}: ${note}` : note)) ?? [];
  return [...notes, ...own(margins), ...own(maskMargins), ...(spectrumAgainstMask?.notes ?? [])];
}
