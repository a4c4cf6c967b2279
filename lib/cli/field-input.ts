/** What the `field` command is asked to solve, from either kind of file. */
import { InputError } from "../base/checks";
import { formatFrequency } from "../base/units";
import { fundamentalOf } from "../field/charger/coupling";
import type { Vector } from "../field/space";
import type { DeckRun } from "../inputs/nec/deck";
import { readDeck, readDeckText } from "../inputs/nec/file";
import type { Scenario } from "../inputs/scenario/types";
import { BAND_FREQUENCIES_HZ, receiverHeightM } from "../study/simulation/profile";
import { sourceOf, type Source } from "../study/simulation/source";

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

function fromScenario(scenario: Scenario, chosenHz?: number[]): Problems {
  const { charger, sweep, notes = [] } = scenario;
  const drivenHz = charger?.powerW === undefined ? [] : [fundamentalOf(charger)];
  const frequenciesHz = chosenHz ?? sweep?.frequenciesHz ?? [...drivenHz, ...BAND_FREQUENCIES_HZ];
  const pointsM = sweep?.pointsM ?? [10, 100].map((y): Vector => [0, y, receiverHeightM(scenario)]);
  const all: [number, number] = [0, pointsM.length];
  const notices = drivenHz.map(
    (frequencyHz) =>
      `the drive delivers its power at ${formatFrequency(frequencyHz)}, so only there is the field an absolute level; ` +
      "its RMS is 3.01 dB below the peak",
  );
  return {
    problems: [{ source: sourceOf(scenario), frequenciesHz, pointsM, magnetic: all, electric: all }],
    notices: [...notes, ...notices],
  };
}

/** `chosenHz` replaces the file's frequencies, and `settings` are those of `--set`. */
export function readProblems(path: string, chosenHz?: number[], settings?: string[]): Problems {
  if (!/\.json$/i.test(path) && !readDeckText(path).trimStart().startsWith("{")) {
    if (settings) throw new InputError(`--set changes a scenario, and ${path} is a NEC-2 deck`);
    const deck = readDeck(path, { frequenciesHz: chosenHz });
    return { problems: (deck.runs ?? [deck]).map(fromRun), notices: deck.notices };
  }
  /* eslint-disable @typescript-eslint/no-require-imports -- a deck should not wait for the schema library */
  const { loadScenario } = require("../inputs/scenario/load") as typeof import("../inputs/scenario/load");
  const { applySettings } = require("../study/cases/settings") as typeof import("../study/cases/settings");
  /* eslint-enable */
  const scenario = applySettings(loadScenario(path), settings);
  try {
    return fromScenario(scenario, chosenHz);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}
