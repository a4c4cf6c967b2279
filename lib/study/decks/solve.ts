/** Solves the runs of a NEC-2 deck, with their patterns. */
import { formatFrequency } from "../../base/units";
import { gainPattern, type Gain } from "../../field/far-field";
import type { Solution, SolveOptions } from "../../field/solver/model";
import { solve } from "../../field/solver/solve";
import type { Deck, DeckRun } from "../../inputs/nec/deck";
import type { SourceSolution } from "../simulation/source";

/** What one RP card gives at one frequency. */
export interface GainPattern {
  /** The card's line in the deck. */
  line: number;
  gains: Gain[];
}

export type WithPatterns<S extends SourceSolution> = Omit<S, "frequencies"> & {
  frequencies: (S["frequencies"][number] & { patterns?: GainPattern[] })[];
};

/** In each frequency's `fields`, the points of NH come before those of NE. */
export type RunSolution = WithPatterns<Solution>;

type Watch = Pick<SolveOptions, "onProgress" | "onAdvance">;

export type DeckSolveOptions = Watch & Pick<SolveOptions, "currents" | "method" | "signal">;

/** A solution with its patterns, for which it must hold the currents. */
export function withPatterns<S extends SourceSolution>(
  solution: S,
  patterns: DeckRun["patterns"],
  keepCurrents?: boolean,
): WithPatterns<S> {
  if (!patterns) return solution;
  const powerless: number[] = [];
  const frequencies = solution.frequencies.map(({ currents, ...at }) => {
    const { frequencyHz, inputPowerW = 0 } = at;
    const kept = { ...at, ...(keepCurrents && { currents }) };
    if (!(inputPowerW > 0)) {
      powerless.push(frequencyHz);
      return kept;
    }
    const source = { frequencyHz, inputPowerW, segments: currents!.segments };
    const found = patterns.map(({ line, directions, terrain }) => ({
      line,
      gains: gainPattern(source, directions, terrain),
    }));
    return { ...kept, patterns: found };
  });
  if (powerless.length === 0) return { ...solution, frequencies };
  const others = powerless.length > 1 ? ` and ${powerless.length - 1} other frequencies` : "";
  const notice = `the sources deliver no power at ${formatFrequency(powerless[0])}${others}, so there is no gain to give`;
  return { ...solution, frequencies, notices: [...(solution.notices ?? []), notice] };
}

/** Calls `task` for each item in turn, with one count of frequencies for the progress of all. */
export async function inTurn<Item extends { frequenciesHz: number[] }, T>(
  items: Item[],
  { onProgress, onAdvance }: Watch,
  task: (item: Item, watch: Watch) => Promise<T>,
): Promise<T[]> {
  const total = items.reduce((sum, { frequenciesHz }) => sum + frequenciesHz.length, 0);
  const results: T[] = [];
  let before = 0;
  for (const item of items) {
    const { length } = item.frequenciesHz;
    const watch: Watch = {
      onProgress: (done, of) => onProgress?.(before + (length * done) / of, total),
      onAdvance: (share) => onAdvance?.((before + length * share) / total),
    };
    results.push(await task(item, watch));
    before += length;
  }
  return results;
}

/** One solution for each run of a deck. */
export function solveDeck(deck: Deck, options: DeckSolveOptions = {}): Promise<RunSolution[]> {
  return inTurn<DeckRun, RunSolution>(deck.runs ?? [deck], options, async (run, watch) => {
    const { model, frequenciesHz, magneticPointsM, electricPointsM, patterns } = run;
    const request = { frequenciesHz, pointsM: magneticPointsM.concat(electricPointsM), ...watch };
    const solution = await solve(model, { ...options, ...request, currents: options.currents || !!patterns });
    return withPatterns(solution, patterns, options.currents);
  });
}
