/** What the report's explorer is given: the scenario, and every field that its controls can ask for. */
import { requirePositive } from "../../base/checks";
import type { GroundName } from "../../field/grounds";
import type { FieldProfile } from "../../limits/profile";
import { hasSource } from "../../inputs/scenario/complete";
import { limitProfile } from "../../study/limits";
import type { Scenario } from "../../inputs/scenario/types";
import { profilesByGround } from "../../study/simulation/profile";
import type { RunOptions } from "../../study/simulation/run";

/** Places whose site area the reader can pick by name. */
export interface ExplorerRegions {
  /** The control's label, such as "Prefecture". */
  label: string;
  source: string;
  areas: { region: string; meanSiteAreaM2: number }[];
}

/** Plain JSON, for `publish("explorer", …)`. */
export interface ExplorerData {
  /** The scenario's document. */
  scenario: Record<string, unknown>;
  /** The scenario's own field, if its limits need one. */
  profile?: FieldProfile;
  grounds: { ground: GroundName; profile: FieldProfile }[];
  regions?: ExplorerRegions;
}

/** Simulates the scenario's source, if it has one, over each ground that the explorer is to offer. */
export async function explorerData(
  scenario: Scenario,
  { regions, grounds, ...run }: RunOptions & { regions?: ExplorerRegions; grounds?: readonly GroundName[] } = {},
): Promise<ExplorerData> {
  for (const { region, meanSiteAreaM2 } of regions?.areas ?? []) requirePositive(`${region}'s area`, meanSiteAreaM2);
  return {
    scenario: scenario.document,
    grounds: hasSource(scenario) ? await profilesByGround(scenario, { ...run, grounds }) : [],
    profile: await limitProfile(scenario, run),
    regions,
  };
}
