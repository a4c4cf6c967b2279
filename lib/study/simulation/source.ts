/** A scenario's source, whichever kind it is, and its fields. */
import { setImmediate as yieldToEvents } from "node:timers/promises";
import { InputError } from "../../base/checks";
import { chargerStructure } from "../../field/charger";
import { dipoleField, type Dipole } from "../../field/dipole";
import type { FieldModel, FrequencySolution, Solution, SolveOptions } from "../../field/solver/model";
import { solve } from "../../field/solver/solve";
import type { Ground } from "../../field/space";
import type { SourceSections } from "../../inputs/scenario/source-types";

export type Source = { dipole: Dipole; ground: Ground } | FieldModel;

/** The result at one frequency. A dipole has no feeds and no currents. */
export type SourceField = Pick<FrequencySolution, "frequencyHz" | "feeds" | "fields" | "currents">;

/** A dipole needs no solver, so it lacks the solver's figures. */
export type SourceSolution = Partial<Omit<Solution, "frequencies">> & {
  frequencies: (SourceField & Partial<FrequencySolution>)[];
};

export function sourceOf(scenario: SourceSections): Source {
  const { ground, charger, dipole, structure } = scenario;
  const given = (["charger", "dipole", "structure"] as const).filter((key) => scenario[key]);
  if (given.length !== 1) {
    const found = given.join(" and ") || "none";
    throw new InputError(`a simulation needs one of "charger", "dipole" and "structure"; the scenario has ${found}`);
  }
  if (!ground) throw new InputError(`a simulation needs a "ground", such as "medium dry"; the scenario has none`);
  return dipole ? { dipole, ground } : { ...(structure ?? chargerStructure(charger!)), ground };
}

export async function solveSource(source: Source, options: SolveOptions): Promise<SourceSolution> {
  if (!("dipole" in source)) return solve(source, options);
  const frequencies: SourceField[] = [];
  for (const frequencyHz of options.frequenciesHz) {
    await yieldToEvents();
    options.signal?.throwIfAborted();
    const fields = (options.pointsM ?? []).map((at) => dipoleField(source.dipole, source.ground, frequencyHz, at));
    frequencies.push({ frequencyHz, feeds: [], fields });
    options.onProgress?.(frequencies.length, options.frequenciesHz.length);
  }
  return { frequencies };
}
