/** The solver against nec2c, whose answers are stored so that the comparison runs without it. */
import { join } from "node:path";
import { parseDeck, MAX_DECK_BYTES } from "../../inputs/nec/deck";
import type { FrequencySolution } from "../../field/solver/model";
import { solve } from "../../field/solver/solve";
import { fieldStrength, type Vector } from "../../field/space";
import { PACKAGE_ROOT, readUserFile } from "../../base/files";
import { abs, sub, type Complex } from "../../base/numerics/complex";

export const NEC2C_FOLDER = join(PACKAGE_ROOT, "data/nec2c");

/** What nec2c printed at one frequency. */
export interface Nec2cAnswer {
  frequencyHz: number;
  /** For each source. */
  impedanceOhm: Complex[];
  /** In the order of the deck's points. */
  nearH: { pointM: Vector; totalAPerM: number }[];
}

/** data/nec2c/answers.json. */
export interface Nec2cAnswers {
  version: 1;
  program: string;
  decks: Record<string, Nec2cAnswer[]>;
}

/** The solver and nec2c on one deck at one frequency. */
export interface Nec2cComparison {
  /** The deck's first comment. */
  model: string;
  frequencyHz: number;
  /** At the first source. */
  impedanceOhm: Complex;
  nec2cImpedanceOhm: Complex;
  /** The size of the complex difference, against nec2c's impedance, at the source where it is largest. */
  impedanceErrorPercent: number;
  /** The difference in total H, at the point where it is largest. */
  fieldErrorDb: number;
}

function compare(
  model: string,
  { frequencyHz, feeds, fields }: FrequencySolution,
  theirs: Nec2cAnswer,
): Nec2cComparison {
  const impedanceErrors = theirs.impedanceOhm.map((z, i) => abs(sub(feeds[i].impedanceOhm, z)) / abs(z));
  const fieldRatios = theirs.nearH.map(({ totalAPerM }, i) => fieldStrength(fields[i].hAPerM) / totalAPerM);
  return {
    model,
    frequencyHz,
    impedanceOhm: feeds[0].impedanceOhm,
    nec2cImpedanceOhm: theirs.impedanceOhm[0],
    impedanceErrorPercent: 100 * Math.max(...impedanceErrors),
    fieldErrorDb: Math.max(...fieldRatios.map((ratio) => Math.abs(20 * Math.log10(ratio)))),
  };
}

/** Solves a deck, and sets each frequency beside nec2c's answer for it. */
export async function compareDeck(text: string, answers: Nec2cAnswer[]): Promise<Nec2cComparison[]> {
  const { model, frequenciesHz, magneticPointsM } = parseDeck(text);
  const { frequencies } = await solve(model, { frequenciesHz, pointsM: magneticPointsM });
  return frequencies.map((ours, i) => compare(/^CM (.*)/.exec(text)?.[1] ?? "", ours, answers[i]));
}

/**
 * Solves the package's decks of coupled loops and wire grids, in free space and over perfect ground, and compares the
 * results with those that nec2c gave for them.
 */
export async function nec2cComparison(): Promise<Nec2cComparison[]> {
  const read = (name: string): string => readUserFile(join(NEC2C_FOLDER, name), MAX_DECK_BYTES).toString();
  const { decks } = JSON.parse(read("answers.json")) as Nec2cAnswers;
  const rows: Nec2cComparison[] = [];
  for (const [name, answers] of Object.entries(decks)) rows.push(...(await compareDeck(read(name), answers)));
  return rows;
}
