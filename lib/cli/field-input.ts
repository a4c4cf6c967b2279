/** What the `field` command is asked to solve, from either kind of file. */
import { InputError } from "../base/checks";
import { MAX_DECK_BYTES, parseDeck } from "../inputs/nec/deck";
import type { Vector } from "../field/space";
import { readUserFile } from "../base/files";
import { BAND_FREQUENCIES_HZ, receiverHeightM } from "../study/simulation/profile";
import { sourceOf, type Source } from "../study/simulation/source";

export interface Problem {
  source: Source;
  frequenciesHz: number[];
  pointsM: Vector[];
  /** The ranges of `pointsM`, as for `slice`, at which each field is reported. */
  magnetic: [number, number];
  electric: [number, number];
  notices: string[];
}

/** Only comments can hold more than ASCII, so any code page will do. UTF-16 shows by its zero bytes. */
function decode(bytes: Buffer): string {
  const zero = bytes.subarray(0, 8).indexOf(0);
  return new TextDecoder(zero < 0 ? "utf-8" : zero % 2 ? "utf-16le" : "utf-16be").decode(bytes);
}

function fromDeck(text: string): Problem {
  const { model, frequenciesHz, magneticPointsM, electricPointsM, notices } = parseDeck(text);
  const pointsM = magneticPointsM.concat(electricPointsM);
  const divide = magneticPointsM.length;
  return { source: model, frequenciesHz, pointsM, magnetic: [0, divide], electric: [divide, pointsM.length], notices };
}

function fromScenario(scenario: Parameters<typeof sourceOf>[0]): Problem {
  const heightM = receiverHeightM(scenario);
  const { frequenciesHz = BAND_FREQUENCIES_HZ, pointsM = [10, 100].map((y): Vector => [0, y, heightM]) } =
    scenario.sweep ?? {};
  const all: [number, number] = [0, pointsM.length];
  return { source: sourceOf(scenario), frequenciesHz, pointsM, magnetic: all, electric: all, notices: [] };
}

export function readProblem(path: string): Problem {
  const text = decode(readUserFile(path, MAX_DECK_BYTES));
  const isScenario = /\.json$/i.test(path) || text.trimStart().startsWith("{");
  const scenario =
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- a deck should not wait for the schema library
    isScenario && (require("../inputs/scenario/load") as typeof import("../inputs/scenario/load")).loadScenario(path);
  try {
    return scenario ? fromScenario(scenario) : fromDeck(text);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}
