/** The cards that move, copy or scale the wires before them. */
import { METRES } from "../../base/units";
import type { Vector } from "../../field/space";
import { refuse, type Card, type Notify } from "./cards";
import { RADIANS, requireRoom, type Segment } from "./wires";

type Placing = (point: Vector) => Vector;

function rotated(point: Vector, axis: number, degrees: number): Vector {
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const [cos, sin] = [Math.cos(degrees * RADIANS), Math.sin(degrees * RADIANS)];
  const result: Vector = [...point];
  [result[u], result[v]] = [cos * point[u] - sin * point[v], sin * point[u] + cos * point[v]];
  return result;
}

function moved({ tag, wire }: Segment, place: Placing, tagStep: number, label = wire.label): Segment {
  return { tag: tag && tag + tagStep, wire: { ...wire, fromM: place(wire.fromM), toM: place(wire.toM), label } };
}

/** Each copy is made from the one before. */
function addCopies(card: Card, segments: Segment[], originals: Segment[], copies: number, place: Placing): void {
  requireRoom(card, segments, copies * originals.length);
  for (let copy = 1, last = originals; copy <= copies; copy++) {
    const label = (i: number): string => `${originals[i].wire.label} (copy ${copy} by line ${card.line})`;
    last = last.map((segment, i) => moved(segment, place, card.fields[0], label(i)));
    segments.push(...last);
  }
}

/** The last tag of "2.005", which is in thousandths. "2.5" can mean 5 only where there is no tag 500. */
function lastTag(card: Card, segments: Segment[], firstTag: number, fraction: number): number {
  const readings = [1000, 100, 10]
    .map((scale) => Math.round(fraction * 1e6) / (1e6 / scale))
    .filter((tag) => Number.isInteger(tag) && tag >= firstTag);
  const found = readings.find((tag) => segments.some((segment) => segment.tag === tag));
  if (found !== undefined) return found;
  if (readings.length === 1 && readings[0] % 10 !== 0) return readings[0];
  refuse(card, `has ${card.fields[8]} for its tag, which is neither a whole number nor a range such as 2.005`);
}

/** GM's segments, as for `slice`: to the end, or through a range that is "first.last" or NEC-4's four fields. */
function movedRange(card: Card, segments: Segment[], notify: Notify): [number, number] {
  const [given, fromSegment, toTag, toSegment] = card.fields.slice(8);
  const firstTag = Math.floor(given);
  const indexOf = (tag: number, number: number): number => {
    const index = [...segments.keys()].filter((i) => tag === 0 || segments[i].tag === tag).at(number - 1);
    if (segments.length === 0) refuse(card, "has no wire to move");
    if (index !== undefined && number >= 0 && number % 1 === 0) return index;
    refuse(card, `names ${number > 1 ? `segment ${number} of ` : ""}tag ${tag}, which no wire has`);
  };
  const from = indexOf(firstTag, fromSegment || 1);
  if (given === firstTag) {
    const to = indexOf(toTag, toSegment);
    return to < from ? refuse(card, "names a range that is backwards") : [from, to + 1];
  }
  const last = lastTag(card, segments, firstTag, given - firstTag);
  notify(card, `acts on tags ${firstTag} to ${last} alone, where NEC-2 would go on to the last wire`);
  return [from, segments.findLastIndex(({ tag }) => tag >= firstTag && tag <= last) + 1];
}

/** GM turns about x, y and z and then shifts. Returns whether it moved the structure as a whole. */
export function move(card: Card, segments: Segment[], notify: Notify): boolean {
  const [tagStep, copies, aboutX, aboutY, aboutZ, dx, dy, dz] = card.fields;
  if (copies < 0) refuse(card, `needs 0 or more copies; got ${copies}`);
  const [from, to] = movedRange(card, segments, notify);
  const originals = segments.slice(from, to);
  if (originals.length === 0) refuse(card, "has no wire to move");
  const place = (point: Vector): Vector => {
    const [x, y, z] = rotated(rotated(rotated(point, 0, aboutX), 1, aboutY), 2, aboutZ);
    return [x + dx, y + dy, z + dz];
  };
  if (copies === 0) originals.forEach((segment, i) => (segments[from + i] = moved(segment, place, tagStep)));
  else addCopies(card, segments, originals, copies, place);
  return originals.length === segments.length;
}

/** GR repeats everything about the z axis. */
export function repeat(card: Card, segments: Segment[]): void {
  const count = card.fields[1];
  if (count < 1) refuse(card, `needs the structure 1 or more times; got ${count}`);
  if (segments.length === 0) refuse(card, "has no wire to repeat");
  addCopies(card, segments, [...segments], count - 1, (point) => rotated(point, 2, 360 / count));
}

/** GX reflects everything along z, then y, then x. The step of the tags doubles each time. */
export function reflect(card: Card, segments: Segment[]): void {
  const digits = String(card.fields[1]).padStart(3, "0");
  if (!/^\d{3}$/.test(digits)) refuse(card, `needs three digits for x, y and z, such as 110; got ${card.fields[1]}`);
  if (segments.length === 0) refuse(card, "has no wire to reflect");
  [2, 1, 0]
    .filter((axis) => digits[axis] !== "0")
    .forEach((axis, done) => {
      requireRoom(card, segments, segments.length);
      const flip = (point: Vector): Vector => point.with(axis, 0 - point[axis]) as Vector;
      const note = `(reflected in ${"xyz"[axis]} by line ${card.line})`;
      segments.push(
        ...segments.map((old) => moved(old, flip, card.fields[0] * 2 ** done, `${old.wire.label} ${note}`)),
      );
    });
}

/** GS. Returns whether it scaled the structure as a whole. */
export function scale(card: Card, segments: Segment[], notify: Notify): boolean {
  const [fromTag, toTag, given] = card.fields;
  const factor = given || (toTag === 0 && [0, METRES.ft, METRES.in][fromTag]) || 0;
  if (factor <= 0) refuse(card, `needs a factor above 0 in its third field; got ${factor}`);
  const ranged = fromTag > 0 && toTag >= fromTag;
  if (ranged)
    notify(card, `scales tags ${fromTag} to ${toTag} alone, as in xnec2c, where NEC-2 would scale every wire`);
  else if (!given) notify(card, `${fromTag} is taken to turn ${fromTag === 1 ? "feet" : "inches"} into metres`);
  else if (fromTag || toTag) refuse(card, `needs 0 0 or a rising range of tags; got ${fromTag} ${toTag}`);
  const chosen = segments.filter(({ tag }) => !ranged || (tag >= fromTag && tag <= toTag));
  if (ranged && chosen.length === 0) refuse(card, `names tags ${fromTag} to ${toTag}, which no wire has`);
  const scaled = ([x, y, z]: Vector): Vector => [x * factor, y * factor, z * factor];
  for (const { wire } of chosen) {
    [wire.fromM, wire.toM, wire.radiusM] = [scaled(wire.fromM), scaled(wire.toM), wire.radiusM * factor];
  }
  return !ranged;
}
