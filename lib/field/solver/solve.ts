import { availableParallelism } from "node:os";
import { runsByMesh, solveBand, type Run } from "./band";
import type { FieldModel, Solution, SolveOptions } from "./model";
import { withNotices } from "./notices";
import { solveInThread } from "./thread";
import { requireProblem } from "./validate";

/** A second thread repeats the static fill and the first factorisation, which pays only in a long, large sweep. */
const SHARED_FROM = { frequencies: 8, entriesTimesFrequencies: 2.5e7 };
/** It doubles the memory too. */
const SHARED_UP_TO_UNKNOWNS = 4000;

/** The indices of the frequencies to hand to a second thread: the lower half, or none. */
function shareOf(runs: Run[]): number[] {
  const indices = runs.flatMap((run) => run.indices);
  const { unknowns } = runs.at(-1)!.basis;
  const pays =
    indices.length >= SHARED_FROM.frequencies && unknowns ** 2 * indices.length >= SHARED_FROM.entriesTimesFrequencies;
  return pays && unknowns <= SHARED_UP_TO_UNKNOWNS && availableParallelism() > 1
    ? indices.slice(0, indices.length >> 1)
    : [];
}

/**
 * Currents, port impedances and fields of wires and plates, by the method of moments, from 9 kHz to 30 MHz.
 * docs/solver.md gives the formulation and its limits.
 */
export async function solve(model: FieldModel, options: SolveOptions): Promise<Solution> {
  requireProblem(model, options);
  const runs = runsByMesh(model, options.frequenciesHz);
  const shared = shareOf(runs);
  if (shared.length === 0 || options.pointsByFrequencyM)
    return withNotices(model, await solveBand(model, options, runs));

  // Each half stops when the caller asks, and when the other half fails.
  const stop = new AbortController();
  const relay = (): void => stop.abort(options.signal?.reason);
  options.signal?.throwIfAborted();
  options.signal?.addEventListener("abort", relay);
  let done = 0;
  const half = {
    ...options,
    signal: stop.signal,
    onProgress: () => options.onProgress?.(++done, options.frequenciesHz.length),
  };
  const kept = runs
    .map(({ basis, indices }) => ({ basis, indices: indices.filter((index) => !shared.includes(index)) }))
    .filter(({ indices }) => indices.length > 0);
  try {
    const [lower, solution] = await Promise.all([
      solveInThread(model, { ...half, frequenciesHz: shared.map((index) => options.frequenciesHz[index]) }),
      solveBand(model, half, kept),
    ]);
    shared.forEach((index, i) => (solution.frequencies[index] = lower.frequencies[i]));
    for (const phase of Object.keys(lower.seconds) as (keyof Solution["seconds"])[]) {
      solution.seconds[phase] += lower.seconds[phase];
    }
    return withNotices(model, solution);
  } finally {
    options.signal?.removeEventListener("abort", relay);
    stop.abort();
  }
}
