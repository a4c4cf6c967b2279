/** A NEC-2 deck as one model, with its frequencies and field points. docs/nec-decks.md lists the rules. */
import { InputError } from "../../base/checks";
import type { FieldModel, Load } from "../../field/solver/model";
import { SOLVER_LIMITS } from "../../field/solver/validate";
import type { Vector } from "../../field/space";
import { aboutCard, excerpt, readFields, refuse, splitCards, type Card } from "./cards";
import { readFeed, readFrequencies, readGround, readLoads, readPoints, type Notify } from "./control";
import { applyGeometryCard, isGeometryCard, type Segment } from "./geometry";

/** What a NEC-2 deck asks for. */
export interface Deck {
  /** It has one wire for each of the deck's segments, in NEC-2's order. */
  model: FieldModel;
  frequenciesHz: number[];
  /** From the NE cards. */
  electricPointsM: Vector[];
  /** From the NH cards. */
  magneticPointsM: Vector[];
  /** What was ignored, or read in a way that the user should know of. */
  notices: string[];
}

export const MAX_DECK_BYTES = 2_000_000;
/** Cards that each visit every segment. */
const MAX_CARDS: Record<string, number> = { GM: 1000, GS: 1000, LD: 10_000 };
const MAX_LOADS = 60_000;

const UNSUPPORTED: Record<string, string> = {
  GC: "a tapered wire",
  GD: "a second ground medium",
  GF: "a stored Green's function",
  GR: "copies about the z axis; GM can make them",
  GX: "a reflection",
  NT: "a two-port network",
  NX: "a further structure",
  SC: "a surface patch",
  SM: "surface patches",
  SP: "a surface patch",
  SY: "a symbol of 4nec2; write the numbers out",
  TL: "a transmission line",
};

const IGNORED: Record<string, string> = {
  CP: "coupling is not reported",
  EK: "it selects a kernel of NEC-2's own",
  KH: "every interaction is computed in full",
  PL: "no plot file is written",
  PQ: "charges are not reported",
  PT: "it only controls NEC-2's printing",
  RP: "far-field patterns are not computed; NE and NH give the fields at any point",
  WG: "no Green's function file is written",
};

const CONTROL = ["GN", "EX", "LD", "FR", "NE", "NH", "XQ"];

function requireKnown(cards: Card[]): void {
  const seen: Record<string, number> = {};
  for (const card of cards) {
    const { name, line, text } = card;
    if (name in UNSUPPORTED) refuse(card, `is not supported (${UNSUPPORTED[name]}), and would change the answer`);
    if (!(isGeometryCard(card) || name === "GE" || CONTROL.includes(name) || name in IGNORED)) {
      throw new InputError(`line ${line}: ${excerpt(name)} is not a NEC-2 card${text && "; a comment begins with CM"}`);
    }
    seen[name] = (seen[name] ?? 0) + 1;
    if (seen[name] > MAX_CARDS[name]) refuse(card, `may appear at most ${MAX_CARDS[name]} times`);
  }
}

function readGeometry(cards: Card[]): Segment[] {
  const segments: Segment[] = [];
  for (const card of cards) {
    if (!isGeometryCard(card)) refuse(card, "must come after the GE card that ends the geometry");
    applyGeometryCard(card, segments);
  }
  if (segments.length === 0) throw new InputError("the deck has no wires: it needs a GW, GA or GH card");
  return segments;
}

function readControl(cards: Card[], segments: Segment[], notify: Notify): Omit<Deck, "notices"> {
  const model: FieldModel = { ground: { kind: "free-space" }, wires: segments.map(({ wire }) => wire), feeds: [] };
  const frequenciesHz = new Set<number>();
  const points: Record<string, Vector[]> = { NE: [], NH: [] };
  let loads: Load[] = [];
  /** The card at which NEC-2 would first solve. */
  let run: Card | undefined;
  let lowest: { card: Card; z: number } | undefined;

  for (const [i, card] of cards.entries()) {
    const { name } = card;
    const solves = name === "XQ" || name === "RP" || (name in points && frequenciesHz.size === 1);
    if (solves && model.feeds.length > 0) run ??= card;
    if (name in IGNORED) {
      notify(card, `is ignored: ${IGNORED[name]}`);
      continue;
    }
    if (!CONTROL.includes(name)) refuse(card, "must come before the GE card that ends the geometry");
    if (run && ["GN", "EX", "LD"].includes(name)) {
      refuse(
        card,
        `changes the model after the ${run.name} of line ${run.line} has run it; use one deck for each model`,
      );
    }
    const fields = readFields(card, 4, 6);
    const resumed = cards[i - 1]?.name !== name;
    if (name === "GN") model.ground = readGround(card, fields, notify);
    else if (name === "EX") {
      const feed = readFeed(card, fields, segments, notify);
      if (model.feeds.some(({ wire }) => wire === feed.wire)) refuse(card, "names a segment that has a source already");
      if (resumed && model.feeds.length > 0) notify(card, "acts with the earlier sources, which NEC-2 would drop");
      if (model.feeds.push(feed) > SOLVER_LIMITS.feeds) refuse(card, `may appear at most ${SOLVER_LIMITS.feeds} times`);
    } else if (name === "LD" && fields[0] === -1) {
      loads = [];
      for (const { wire } of segments) delete wire.conductor;
    } else if (name === "LD") {
      if (resumed && cards.slice(0, i).some((other) => other.name === name)) {
        notify(card, "acts with the earlier loads, which NEC-2 would drop");
      }
      const count = loads.push(...readLoads(card, fields, segments, notify));
      if (count > MAX_LOADS) refuse(card, `brings the model to ${count} loads, and the limit is ${MAX_LOADS}`);
    } else if (name === "FR") {
      for (const frequencyHz of readFrequencies(card, fields, notify)) frequenciesHz.add(frequencyHz);
    } else if (name in points) {
      for (const point of readPoints(card, fields, notify)) {
        points[name].push(point);
        if (point[2] < (lowest?.z ?? 0)) lowest = { card, z: point[2] };
      }
    } else if (fields[0] !== 0) notify(card, `gives no pattern: ${IGNORED.RP}`);

    const { frequencies, fieldSamples } = SOLVER_LIMITS;
    const samples = (points.NE.length + points.NH.length) * (frequenciesHz.size || 1);
    if (frequenciesHz.size > frequencies) refuse(card, `brings the deck past the limit of ${frequencies} frequencies`);
    if (samples > fieldSamples) refuse(card, `brings points times frequencies past the limit of ${fieldSamples}`);
  }
  if (model.feeds.length === 0) throw new InputError("the deck has no source: it needs an EX card");
  if (lowest && model.ground.kind !== "free-space")
    refuse(lowest.card, `has a point in the ground, at z = ${lowest.z} m`);
  return {
    model: { ...model, loads },
    frequenciesHz: [...frequenciesHz],
    electricPointsM: points.NE,
    magneticPointsM: points.NH,
  };
}

/**
 * Reads the text of a NEC-2 deck. A card that is wrong, or that is unsupported and would change the answer, is refused
 * with its line. `solve` then checks the geometry as a whole, and names wires by their lines too.
 */
export function parseDeck(text: string): Deck {
  if (typeof text !== "string") throw new InputError("parseDeck takes the deck's text");
  if (text.length > MAX_DECK_BYTES) throw new InputError(`a deck may hold at most ${MAX_DECK_BYTES / 1e6} MB`);
  const notices: string[] = [];
  const notify: Notify = (card, about) => notices.push(aboutCard(card, about));
  const all = splitCards(text);
  const end = all.findIndex(({ name, text }) => name === "EN" && !/^(?!d$)\p{L}/iu.test(text));
  const cards = end < 0 ? all : all.slice(0, end);
  requireKnown(cards);

  const divide = cards.findIndex(({ name }) => name === "GE");
  const segments = readGeometry(divide < 0 ? cards : cards.slice(0, divide));
  if (divide < 0) throw new InputError("the deck has no GE card to end its geometry");
  const [contact] = readFields(cards[divide], 2, 7);
  if (Math.abs(contact) > 1) refuse(cards[divide], `must be -1, 0 or 1; got ${contact}`);

  const control = cards.slice(divide + 1);
  const deck = readControl(control, segments, notify);
  if (deck.frequenciesHz.length === 0) throw new InputError("the deck has no frequency: it needs an FR card");
  deck.model.groundContact = contact === 1;
  if (contact !== 0 && !control.some(({ name }) => name === "GN")) {
    notify(cards[divide], `${contact} expects a ground, but there is no GN card, so the model is in free space`);
  }
  if (end < 0) notices.push("the deck has no EN card, so it may have been cut short");
  else if (end < all.length - 1) notify(all[end], "ends the deck, and the lines after it are ignored");
  return { ...deck, notices };
}
