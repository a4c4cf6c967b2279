/** A structure from its cards, and how the control cards address its segments. */
import { InputError } from "../../base/checks";
import { refuse, type Card, type Notify } from "./cards";
import { move, reflect, repeat, scale } from "./transforms";
import { arc, helix, straightWire, taperedWire, type Segment } from "./wires";

export interface Geometry {
  segments: Segment[];
  /** The segments' indices by tag. Tag 0 has them all. */
  byTag: Map<number, number[]>;
  /** The segments in one section of the symmetry that GR or GX left, as NEC-2 sees it. All, if there is none. */
  section: number;
  /** The GE card. */
  end: Card;
}

export const isGeometryCard = ({ name }: Card): boolean => /^G[WCAHMRXSE]$/.test(name);

/** Reads up to the first GE. */
export function readGeometry(cards: Card[], notify: Notify): Geometry {
  const segments: Segment[] = [];
  let section: number | undefined;
  let tilted = false;
  let i = 0;
  for (; i < cards.length && cards[i].name !== "GE"; i++) {
    const card = cards[i];
    const { name, fields } = card;
    let symmetric = false;
    if (name === "GR" || name === "GX") {
      [section, symmetric, tilted] = [segments.length, true, false];
      (name === "GR" ? repeat : reflect)(card, segments);
    } else if (name === "GM") {
      symmetric = move(card, segments, notify);
      tilted ||= fields[2] !== 0 || fields[3] !== 0;
    } else if (name === "GS") symmetric = scale(card, segments, notify);
    else if (name === "GA") arc(card, segments);
    else if (name === "GH") helix(card, segments);
    else if (name === "GC") refuse(card, "must follow a GW card whose radius is 0");
    else if (name !== "GW") refuse(card, "must come after the GE card that ends the geometry");
    else if (fields[8] === 0 && cards[i + 1]?.name === "GC") taperedWire(card, cards[++i], segments);
    else straightWire(card, segments);
    if (!symmetric) section = undefined;
  }
  if (segments.length === 0) throw new InputError("the deck has no wires: it needs a GW, GA or GH card");
  const end = cards[i];
  if (!end) throw new InputError("the deck has no GE card to end its geometry");
  if (Math.abs(end.fields[0]) > 1) refuse(end, `must be -1, 0 or 1; got ${end.fields[0]}`);
  if (tilted && end.fields[0] !== 0) section = undefined;

  const byTag = new Map([[0, [...segments.keys()]]]);
  segments.forEach(({ tag, wire }, index) => {
    if (![...wire.fromM, ...wire.toM, wire.radiusM].every(Number.isFinite)) {
      throw new InputError(`${wire.label} is too large to compute with`);
    }
    if (tag !== 0 && !byTag.get(tag)?.push(index)) byTag.set(tag, [index]);
  });
  return { segments, byTag, section: section ?? segments.length, end };
}

function tagged(card: Card, { byTag }: Geometry, tag: number): number[] {
  return byTag.get(tag) ?? refuse(card, `names tag ${tag}, which no wire has`);
}

/** The segment's number in a field, where 4nec2's "50%" is the segment that holds that share of them. */
function numberIn(card: Card, field: number, tag: number, count: number): number {
  const given = card.fields[field];
  if (card.percentages.includes(field)) {
    if (given < 0 || given > 100) refuse(card, `names ${given}% of a wire, and must name 0% to 100%`);
    return Math.max(1, Math.ceil((given * count) / 100));
  }
  if (given >= 1 && given <= count) return given;
  refuse(card, `names segment ${given}, but ${tag ? `tag ${tag}` : "the model"} has 1 to ${count}`);
}

/** The index of the segment that a card names by a tag in `field` and a number in the next. */
export function segmentAt(card: Card, geometry: Geometry, field: number): number {
  const tag = card.fields[field];
  const indices = tagged(card, geometry, tag);
  return indices[numberIn(card, field + 1, tag, indices.length) - 1];
}

/** The indices of an LD card's segments. With no numbers it has the whole tag, and with one that segment. */
export function loadedSegments(card: Card, geometry: Geometry): number[] {
  const tag = card.fields[1];
  const indices = tagged(card, geometry, tag);
  const isGiven = (field: number): boolean => card.fields[field] !== 0 || card.percentages.includes(field);
  if (!isGiven(2) && !isGiven(3)) return indices;
  const [from, to] = [2, isGiven(3) ? 3 : 2].map((field) => numberIn(card, field, tag, indices.length));
  if (to < from) refuse(card, `names segments ${from} to ${to}, which is backwards`);
  return indices.slice(from - 1, to);
}
