/** The `field` command's JSON. */
import type { FeedResult, FrequencySolution, Solution } from "../field/solver/model";
import { fieldStrength, type ComplexVector, type FieldSample, type Vector } from "../field/space";
import type { GainPattern, WithPatterns } from "../study/decks/solve";
import type { Problem } from "./field-deck";
import type { AccurateSolution } from "./mesh-options";

type FromSolver = "inputPowerW" | "estimatedError" | "factorised" | "currents" | "ferrites";

export interface FrequencyResult extends Partial<Pick<FrequencySolution, FromSolver>> {
  frequencyHz: number;
  sources: FeedResult[];
  nearH: { pointM: Vector; fieldAPerM: ComplexVector }[];
  nearE: { pointM: Vector; fieldVPerM: ComplexVector }[];
  propagationCoefficient?: number;
  patterns?: GainPattern[];
}

export interface RunResult extends Pick<AccurateSolution, "pads" | "meshError"> {
  frequencies: FrequencyResult[];
  unknowns?: number;
  seconds?: Solution["seconds"];
}

/** The first run's keys stand at the top. */
export interface FieldResult extends RunResult {
  runs?: RunResult[];
  notices: string[];
}

/** x, where H is known at 10 and 100 m along y, at one height, and is not 0. */
function coefficient(samples: FieldSample[]): number | undefined {
  const near = samples.find(({ pointM: [x, y] }) => x === 0 && y === 10);
  const far = samples.find(({ pointM: [x, y, z] }) => x === 0 && y === 100 && z === near?.pointM[2]);
  const x = near && far && Math.log10(fieldStrength(near.hAPerM) / fieldStrength(far.hAPerM));
  return Number.isFinite(x) ? x : undefined;
}

export type Solved = WithPatterns<AccurateSolution>;

function runResult(
  { magnetic, electric }: Problem,
  { frequencies, unknowns, seconds, pads, meshError }: Solved,
): RunResult {
  const at = ({ frequencyHz, feeds, fields, currents, ...rest }: Solved["frequencies"][number]): FrequencyResult => ({
    frequencyHz,
    sources: feeds,
    nearH: fields.slice(...magnetic).map(({ pointM, hAPerM }) => ({ pointM, fieldAPerM: hAPerM })),
    nearE: fields.slice(...electric).map(({ pointM, eVPerM }) => ({ pointM, fieldVPerM: eVPerM })),
    propagationCoefficient: coefficient(fields.slice(...magnetic)),
    inputPowerW: rest.inputPowerW,
    estimatedError: rest.estimatedError,
    factorised: rest.factorised,
    currents,
    ferrites: rest.ferrites,
    patterns: rest.patterns,
  });
  return { frequencies: frequencies.map(at), unknowns, seconds, pads, meshError };
}

export function fieldResult(problems: Problem[], solutions: Solved[], fileNotices: string[]): FieldResult {
  const runs = problems.map((problem, i) => runResult(problem, solutions[i]));
  const notices = [...fileNotices];
  for (const notice of new Set(solutions.flatMap(({ notices = [] }) => notices))) {
    const numbers = solutions.flatMap((solution, i) => (solution.notices?.includes(notice) ? [i + 1] : []));
    notices.push(numbers.length === runs.length ? notice : `run ${numbers.join(", ")}: ${notice}`);
  }
  return { ...runs[0], ...(runs.length > 1 && { runs }), notices };
}
