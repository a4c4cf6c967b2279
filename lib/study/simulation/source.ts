/** A scenario's source, whichever kind it is, and its fields. */
import { setImmediate as yieldToEvents } from "node:timers/promises";
import { InputError } from "../../base/checks";
import { chargerStructure, type Charger } from "../../field/charger";
import { parkedAt } from "../../field/charger/parking";
import { dipoleFields, type Dipole } from "../../field/dipole";
import type { FieldModel, FrequencySolution, Solution, SolveOptions } from "../../field/solver/model";
import { solve } from "../../field/solver/solve";
import type { Ground } from "../../field/space";
import type { SourceSections } from "../../inputs/scenario/source-types";
import { tunedCharger } from "./tuning";

/** A charger stays beside the parts that it was built into, to be tuned and refined. */
export type Source = { dipole: Dipole; ground: Ground } | (FieldModel & { charger?: Charger });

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
  if (charger) return { ...chargerStructure(charger), ground, charger: parkedAt(charger) };
  return dipole ? { dipole, ground } : { ...structure!, ground };
}

export async function solveSource(source: Source, options: SolveOptions): Promise<SourceSolution> {
  if (!("dipole" in source)) {
    const { charger, ...model } = source;
    if (charger?.powerW === undefined) return solve(model, options);
    const { feeds, loads } = chargerStructure(await tunedCharger(charger, model.ground, options));
    return solve({ ...model, feeds, loads }, options);
  }
  const frequencies: SourceField[] = [];
  for (const [i, frequencyHz] of options.frequenciesHz.entries()) {
    await yieldToEvents();
    options.signal?.throwIfAborted();
    const pointsM = options.pointsByFrequencyM?.[i] ?? options.pointsM ?? [];
    const fields = dipoleFields(source.dipole, source.ground, frequencyHz, pointsM);
    frequencies.push({ frequencyHz, feeds: [], fields });
    options.onProgress?.(frequencies.length, options.frequenciesHz.length);
  }
  return { frequencies };
}
