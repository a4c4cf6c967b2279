/** A NEC-2 deck as its runs, each a model with what is asked of it. docs/nec-decks.md lists the rules. */
import { InputError } from "../../base/checks";
import { endOnGround } from "../../field/solver/element";
import type { FieldModel } from "../../field/solver/model";
import { SOLVER_LIMITS } from "../../field/solver/validate";
import { requireFrequency, type Vector } from "../../field/space";
import { aboutCard, readCards, refuse, type Card, type Notify } from "./cards";
import { readFrequencies } from "./frequencies";
import { readGeometry, type Geometry } from "./geometry";
import { readGround } from "./ground";
import { readLoads } from "./loads";
import { MAX_GAINS, readPatterns, type PatternRequest } from "./patterns";
import { countPoints, isPointsCard, readPoints } from "./points";
import { readFeeds, readNetworks } from "./ports";
import { repaired } from "./repairs";
import { cardsOfKind, MAX_RUNS, splitRuns, type RunCards } from "./runs";

/** One model of a deck, and what is asked of it. */
export interface DeckRun {
  /** It has one wire for each of the deck's segments, in NEC-2's order. A segment that is drawn twice counts once. */
  model: FieldModel;
  frequenciesHz: number[];
  /** From the NE cards. */
  electricPointsM: Vector[];
  /** From the NH cards. */
  magneticPointsM: Vector[];
  /** From the RP cards, if there are any. */
  patterns?: PatternRequest[];
}

/** What a NEC-2 deck asks for: its first run, and the rest if it has more. */
export interface Deck extends DeckRun {
  /** Every run, if there are several. */
  runs?: DeckRun[];
  /** What was ignored, or read in a way that the user should know of. */
  notices: string[];
}

export interface DeckOptions {
  /** Replaces the frequencies of every run. The FR cards may then be missing or out of band. */
  frequenciesHz?: number[];
}

export const MAX_DECK_BYTES = 2_000_000;
const MAX_DECK_LOADS = 600_000;

/** What the runs of a deck share. */
interface Reading extends DeckOptions {
  notify: Notify;
  note: (text: string) => void;
  /** What is left of the limits on a whole deck. */
  room: { samples: number; gains: number; loads: number };
}

function readRun(run: RunCards, geometry: Geometry, reading: Reading): DeckRun {
  const { notify, room } = reading;
  const { cards, spent } = run;
  const frequenciesHz = reading.frequenciesHz?.slice() ?? readFrequencies(run, notify);
  const lacks = (what: string): never => {
    throw new InputError(`the deck has no ${what} after the GE of line ${geometry.end.line}`);
  };
  const sweep = spent ?? cards.find(({ name }) => name === "FR");
  const firstHz = (): number =>
    sweep && sweep.fields[4] > 0
      ? sweep.fields[4] * 1e6
      : (frequenciesHz[0] ?? lacks("frequency: it needs an FR card"));

  const groundCard = cards.findLast(({ name }) => name === "GN");
  const earth = readGround(groundCard, firstHz, notify);
  const [contact] = geometry.end.fields;
  if (contact !== 0 && !groundCard) {
    notify(geometry.end, `${contact} expects a ground, but there is no GN card, so the model is in free space`);
  }
  const wires = geometry.segments.map(({ wire }) => ({ ...wire }));
  if (contact === 0 && earth.ground.kind !== "free-space") {
    const standing = wires.find(endOnGround);
    if (standing)
      notify(geometry.end, `0 leaves ${standing.label} open where it meets the ground; GE 1 would connect it`);
  }
  const loadCards = cardsOfKind(cards, "loads", notify);
  const loads = readLoads(loadCards, geometry, wires, firstHz, notify);
  if ((room.loads -= loads.length) < 0)
    refuse(loadCards.at(-1)!, `brings the runs past ${MAX_DECK_LOADS} loads in all`);
  const feeds = readFeeds(cardsOfKind(cards, "sources", notify), geometry, wires, notify);
  const networks = readNetworks(cardsOfKind(cards, "networks", notify), geometry, feeds);
  const pointCards = cards.filter(isPointsCard);
  for (const card of pointCards) {
    room.samples -= countPoints(card) * frequenciesHz.length;
    if (room.samples < 0)
      refuse(card, `brings points times frequencies past the limit of ${SOLVER_LIMITS.fieldSamples}`);
  }
  if (feeds.length === 0) lacks("source: it needs an EX card");
  if (frequenciesHz.length === 0) lacks("frequency: it needs an FR card");

  const model = repaired(
    {
      ground: earth.ground,
      wires,
      feeds,
      loads,
      ...(networks.length > 0 && { networks }),
      ...(earth.radials && { radials: earth.radials }),
      groundContact: contact === 1,
      touchingWires: "insulated",
    },
    reading.note,
  );
  const asking = {
    earth,
    firstHz,
    notify,
    room: room.gains / frequenciesHz.length,
    currents: wires.length * frequenciesHz.length,
  };
  const patterns = readPatterns(cards, asking);
  room.gains = asking.room * frequenciesHz.length;
  const [electricPointsM, magneticPointsM] = readPoints(pointCards, model, patterns.length > 0, notify);
  return { model, frequenciesHz, electricPointsM, magneticPointsM, ...(patterns.length > 0 && { patterns }) };
}

/** NX starts afresh, with a new structure. */
function splitStructures(cards: Card[]): Card[][] {
  const structures: Card[][] = [[]];
  for (const card of cards) {
    if (card.name !== "NX") structures.at(-1)!.push(card);
    else if (structures.at(-1)!.length > 0) structures.push([]);
  }
  return structures.filter((structure, i) => i === 0 || structure.length > 0);
}

/**
 * Reads the text of a NEC-2 deck. A card that is wrong, or that is unsupported and would change the answer, is refused
 * with its line. `solve` then checks the geometry as a whole, and names wires by their lines too.
 */
export function parseDeck(text: string, options?: DeckOptions): Deck {
  if (typeof text !== "string") throw new InputError("parseDeck takes the deck's text");
  if (text.length > MAX_DECK_BYTES) throw new InputError(`a deck may hold at most ${MAX_DECK_BYTES / 1e6} MB`);
  const frequenciesHz = options?.frequenciesHz;
  frequenciesHz?.forEach((frequencyHz, i) => requireFrequency(`frequenciesHz[${i}]`, frequencyHz));
  /** Each with its line, by which they are sorted. */
  const notices = new Map<string, number>();
  const reading: Reading = {
    frequenciesHz,
    notify: (card, about) => notices.set(aboutCard(card, about), card.line),
    note: (about) => notices.set(about, Number.MAX_VALUE),
    room: { samples: SOLVER_LIMITS.fieldSamples, gains: MAX_GAINS, loads: MAX_DECK_LOADS },
  };
  const { cards, ended } = readCards(text, reading.notify);
  const runs: DeckRun[] = [];
  for (const structure of splitStructures(cards)) {
    const geometry = readGeometry(structure, reading.notify);
    const own = splitRuns(structure.slice(structure.indexOf(geometry.end) + 1), reading.notify);
    if (runs.length + own.length > MAX_RUNS) refuse(geometry.end, `brings the deck past the limit of ${MAX_RUNS} runs`);
    for (const run of own) runs.push(readRun(run, geometry, reading));
  }
  if (runs.length > 1) reading.note(`the deck has ${runs.length} runs`);
  if (!ended) reading.note("the deck has no EN card, so it may have been cut short");
  const inOrder = [...notices].sort((a, b) => a[1] - b[1]).map(([notice]) => notice);
  return { ...runs[0], ...(runs.length > 1 && { runs }), notices: inOrder };
}
