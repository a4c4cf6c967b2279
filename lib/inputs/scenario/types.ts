import type { LimitStudy } from "../../limits/study";
import type { SourceSections } from "./source-types";

/** One value of a scenario, as it was written, and where it comes from. */
export interface ScenarioInput {
  path: string;
  value: string;
  source: string;
  /** Whether the source is missing or begins with the word "assumption". */
  assumption: boolean;
}

/** A validated scenario, in SI units. */
export type Scenario = SourceSections & {
  version: 1;
  title?: string;
  /** Absent where the file lists no services. */
  study?: LimitStudy;
  /** Every value in the file, and every default that stands in for one. */
  inputs: ScenarioInput[];
  /** What was understood of the files that it names, if any. */
  notes?: string[];
  /** The JSON as it was written. */
  document: Record<string, unknown>;
};
