/** Solves a checked model at a list of frequencies, on the thread that asks. */
import { SPEED_OF_LIGHT } from "../../base/constants";
import { buildBasis, toCurrents, type Basis } from "./basis";
import { describeCurrents } from "./currents";
import { describeFerrites } from "./ferrite/results";
import { Job } from "./job";
import { excitation, portFinder } from "./lumped";
import { mediumAt } from "./medium";
import { piecesPerSegment } from "./mesh";
import type { FieldModel, FrequencySolution, Solution, SolveOptions } from "./model";
import { portsOf } from "./networks";
import { combineFeeds } from "./ports";
import { radiate } from "./radiation";
import { Sweep } from "./sweep";
import { System } from "./system";
import { requireSize } from "./validate";

export interface Run {
  basis: Basis;
  indices: number[];
}

/** The frequencies' indices in rising order, in runs that share a mesh. Most structures need only one. */
export function runsByMesh(model: FieldModel, frequenciesHz: number[]): Run[] {
  const runs = new Map<number, Run>();
  for (const index of [...frequenciesHz.keys()].sort((a, b) => frequenciesHz[a] - frequenciesHz[b])) {
    const wavelengthM = SPEED_OF_LIGHT / frequenciesHz[index];
    const pieces = (model.wires ?? []).reduce((sum, wire) => sum + piecesPerSegment(wire, wavelengthM), 0);
    if (!runs.has(pieces)) {
      const basis = buildBasis(model, wavelengthM);
      requireSize("unknowns", basis.unknowns);
      requireSize("elements", basis.elements.length);
      runs.set(pieces, { basis, indices: [] });
    }
    runs.get(pieces)!.indices.push(index);
  }
  return [...runs.values()];
}

export async function solveBand(model: FieldModel, options: SolveOptions, runs: Run[]): Promise<Solution> {
  const { frequenciesHz, pointsM = [], method = "fast", onProgress } = options;
  const job = new Job(options.signal);
  const frequencies = new Array<FrequencySolution>(frequenciesHz.length);
  let done = 0;
  for (const { basis, indices } of runs) {
    await job.pause();
    const system = new System(model, basis, job);
    await system.fillStatic();
    const excitations = portsOf(model)
      .map(portFinder(basis))
      .map((port) => excitation(basis, port, system.order));
    const sweep = new Sweep(system, excitations, method, job);
    for (const index of indices) {
      const medium = mediumAt(model.ground, frequenciesHz[index]);
      const { answers, factorised } = await sweep.solveAt(medium);
      const { coefficients, ...ports } = combineFeeds(model, excitations, answers, medium.omega);
      const currents = toCurrents(basis, coefficients);
      frequencies[index] = {
        frequencyHz: frequenciesHz[index],
        ...ports,
        fields: await radiate(
          system.space,
          basis,
          currents,
          medium,
          options.pointsByFrequencyM?.[index] ?? pointsM,
          job,
        ),
        ...describeFerrites(model, basis, currents, frequenciesHz[index]),
        ...(options.currents && { currents: describeCurrents(model.wires ?? [], basis, currents) }),
        estimatedError: Math.max(...answers.map(({ error }) => error)),
        factorised,
      };
      onProgress?.(++done, frequenciesHz.length);
      await job.pause();
    }
  }
  return { unknowns: runs.at(-1)!.basis.unknowns, frequencies, seconds: job.seconds };
}
