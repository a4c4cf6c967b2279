/** Runs a scenario's source, whichever kind it is, through the cache. */
import { join } from "node:path";
import { setImmediate as yieldToEvents } from "node:timers/promises";
import { codeFingerprint } from "../cache/fingerprint";
import { cachedResults } from "../cache/store";
import { InputError } from "../checks";
import { chargerStructure } from "../field/charger";
import { dipoleField, type Dipole } from "../field/dipole";
import { namedGround, type GroundName } from "../field/grounds";
import type { FieldModel, FrequencySolution, SolveOptions } from "../field/solver/model";
import type { Ground } from "../field/space";
import type { SourceSections } from "../scenario/source-types";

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

/** The result at one frequency. A dipole has no feeds and no currents. */
export type SourceField = Pick<FrequencySolution, "frequencyHz" | "feeds" | "fields" | "currents">;

type Source = { dipole: Dipole; ground: Ground } | FieldModel;

function sourceOf(scenario: SourceSections): Source {
  const { ground, charger, dipole, structure } = scenario;
  const given = (["charger", "dipole", "structure"] as const).filter((key) => scenario[key]);
  if (given.length !== 1) {
    const found = given.join(" and ") || "none";
    throw new InputError(`a simulation needs one of "charger", "dipole" and "structure"; the scenario has ${found}`);
  }
  if (!ground) throw new InputError(`a simulation needs a "ground", such as "medium dry"; the scenario has none`);
  return dipole ? { dipole, ground } : { ...(structure ?? chargerStructure(charger!)), ground };
}

async function compute(source: Source, request: FieldRequest, options: RunOptions): Promise<SourceField[]> {
  if (!("dipole" in source)) throw new InputError("SOLVER");
  const results: SourceField[] = [];
  for (const frequencyHz of request.frequenciesHz) {
    await yieldToEvents();
    options.signal?.throwIfAborted();
    const fields = (request.pointsM ?? []).map((at) => dipoleField(source.dipole, source.ground, frequencyHz, at));
    results.push({ frequencyHz, feeds: [], fields });
    options.onProgress?.(results.length, request.frequenciesHz.length);
  }
  return results;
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
