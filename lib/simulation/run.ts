/** Runs a scenario's source, whichever kind it is, through the cache. */
import { join } from "node:path";
import { codeFingerprint } from "../cache/fingerprint";
import { cachedResults } from "../cache/store";
import { namedGround, type GroundName } from "../field/grounds";
import type { SolveOptions } from "../field/solver/model";
import type { Ground } from "../field/space";
import type { SourceSections } from "../scenario/source-types";
import { solveSource, sourceOf, type Source, type SourceField } from "./source";

/** How a long computation is watched and stopped. */
export interface RunOptions {
  /** Called as frequencies are finished. */
  onProgress?: (done: number, total: number) => void;
  signal?: AbortSignal;
}

export interface SimulationOptions extends RunOptions {
  /** Replaces the scenario's ground. */
  ground?: GroundName | Ground;
}

export type FieldRequest = Pick<SolveOptions, "frequenciesHz" | "pointsM" | "currents">;

async function compute(source: Source, request: FieldRequest, options: RunOptions): Promise<SourceField[]> {
  const { frequencies } = await solveSource(source, { ...request, ...options });
  return frequencies.map(({ frequencyHz, feeds, fields, currents }) => ({ frequencyHz, feeds, fields, currents }));
}

let fingerprint: string | undefined;

/** The same request for several sources, with one count of progress for all. */
export async function simulateAll(
  scenarios: SourceSections[],
  request: FieldRequest,
  { ground, onProgress, signal }: SimulationOptions = {},
): Promise<SourceField[][]> {
  fingerprint ??= codeFingerprint(["field", "numerics", "simulation"].map((folder) => join(__dirname, "..", folder)));
  const count = request.frequenciesHz.length;
  const jobs = scenarios.map((scenario, i) => {
    const source = sourceOf(ground === undefined ? scenario : { ...scenario, ground: namedGround(ground) });
    const report = (done: number): void => onProgress?.(i * count + done, scenarios.length * count);
    return {
      key: { fingerprint, source, request },
      compute: () => compute(source, request, { onProgress: report, signal }),
    };
  });
  return cachedResults(jobs, signal);
}

/** The fields of a scenario's source at any points and frequencies, with its feeds and, if asked, its currents. */
export async function simulate(
  scenario: SourceSections,
  request: FieldRequest,
  options?: SimulationOptions,
): Promise<SourceField[]> {
  return (await simulateAll([scenario], request, options))[0];
}
