/** What the `field` command is asked to solve, and a deck as that. */
import type { Vector } from "../field/space";
import type { DeckRun } from "../inputs/nec/deck";
import { readDeck } from "../inputs/nec/file";
import type { Source } from "../study/simulation/source";

/** A scenario's source, or one run of a deck. */
export interface Problem {
  source: Source;
  frequenciesHz: number[];
  pointsM: Vector[];
  /** The ranges of `pointsM`, as for `slice`, at which each field is reported. */
  magnetic: [number, number];
  electric: [number, number];
  patterns?: DeckRun["patterns"];
}

export interface Problems {
  problems: Problem[];
  notices: string[];
}

function fromRun({ model, frequenciesHz, magneticPointsM, electricPointsM, patterns }: DeckRun): Problem {
  const pointsM = magneticPointsM.concat(electricPointsM);
  const divide = magneticPointsM.length;
  return { source: model, frequenciesHz, pointsM, magnetic: [0, divide], electric: [divide, pointsM.length], patterns };
}

/** `chosenHz` replaces the deck's frequencies. */
export function deckProblems(path: string, chosenHz?: number[]): Problems {
  const deck = readDeck(path, { frequenciesHz: chosenHz });
  return { problems: (deck.runs ?? [deck]).map(fromRun), notices: deck.notices };
}
