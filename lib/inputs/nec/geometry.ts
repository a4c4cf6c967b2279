/** The geometry cards. Each adds to, or changes, a list of segments that is in NEC-2's own order. */
import type { Wire } from "../../field/solver/model";
import { SOLVER_LIMITS } from "../../field/solver/validate";
import type { Vector } from "../../field/space";
import { readFields, refuse, type Card } from "./cards";

/** A wire of one segment. */
export interface Segment {
  tag: number;
  wire: Wire;
}

const RADIANS = Math.PI / 180;

function requireRoom(card: Card, segments: Segment[], more: number): void {
  const [count, limit] = [segments.length + more, SOLVER_LIMITS.elements];
  if (count > limit) refuse(card, `brings the model to ${count} segments, and the limit is ${limit}`);
}

/** Cuts a curve, given for t from 0 to 1, into the card's number of segments. */
function addCurve(card: Card, segments: Segment[], fields: number[], radiusM: number, at: (t: number) => Vector): void {
  const [tag, count] = fields;
  if (tag < 0) refuse(card, `needs a tag of 0 or above; got ${tag}`);
  if (count < 1) refuse(card, `needs at least 1 segment; got ${count}`);
  if (radiusM <= 0) refuse(card, `needs a wire radius above 0; got ${radiusM}. Tapered wires (GC) are not supported`);
  requireRoom(card, segments, count);
  for (let i = 0; i < count; i++) {
    const [fromM, toM] = [at(i / count), at((i + 1) / count)];
    if (fromM.every((value, axis) => value === toM[axis])) refuse(card, "has zero length");
    segments.push({ tag, wire: { fromM, toM, radiusM, label: `the ${card.name} wire of line ${card.line}` } });
  }
}

const between = (from: number, to: number, t: number): number => (t === 1 ? to : from + (to - from) * t);

function straightWire(card: Card, segments: Segment[], fields: number[]): void {
  const [, , x1, y1, z1, x2, y2, z2, radiusM] = fields;
  addCurve(card, segments, fields, radiusM, (t) => [between(x1, x2, t), between(y1, y2, t), between(z1, z2, t)]);
}

/** About the origin in the x-z plane, with angles from x towards z. */
function arc(card: Card, segments: Segment[], fields: number[]): void {
  const [, , arcRadiusM, fromDegrees, toDegrees, radiusM] = fields;
  if (Math.abs(toDegrees - fromDegrees) > 360.00001) refuse(card, "spans more than 360°, so it overlaps itself");
  addCurve(card, segments, fields, radiusM, (t) => {
    const angle = between(fromDegrees, toDegrees, t) * RADIANS;
    return [arcRadiusM * Math.cos(angle), 0, arcRadiusM * Math.sin(angle)];
  });
}

/** Up the z axis from z = 0. The meaning of a zero radius and of a negative length is nec2c's. */
function helix(card: Card, segments: Segment[], fields: number[]): void {
  const [, , pitchM, lengthM, a1, b1, a2, b2, radiusM] = fields;
  if (pitchM === 0 || lengthM === 0) refuse(card, "needs a turn spacing and a length that are not 0");
  const [bFrom, bTo] = a1 === a2 ? [b1 || a1, b1 || a1] : [b1, b2 || a2];
  if (b2 !== 0 && b2 !== bTo) refuse(card, "tapers along y alone, which NEC-2 would ignore; make both y radii equal");
  addCurve(card, segments, fields, radiusM, (t) => {
    const z = t * Math.abs(lengthM);
    const angle = (2 * Math.PI * z) / pitchM;
    const [x, y] = [between(a1, a2, t) * Math.cos(angle), between(bFrom, bTo, t) * Math.sin(angle)];
    return lengthM > 0 ? [x, y, z] : [y, x, z];
  });
}

function rotated(point: Vector, axis: number, degrees: number): Vector {
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const [cos, sin] = [Math.cos(degrees * RADIANS), Math.sin(degrees * RADIANS)];
  const result: Vector = [...point];
  [result[u], result[v]] = [cos * point[u] - sin * point[v], sin * point[u] + cos * point[v]];
  return result;
}

/** Turns about x, y and z and then shifts everything from the first segment with a given tag, or copies of it. */
function move(card: Card, segments: Segment[], fields: number[]): void {
  const [tagStep, copies, aboutX, aboutY, aboutZ, dx, dy, dz, firstTag] = fields;
  if (copies < 0) refuse(card, `needs 0 or more copies; got ${copies}`);
  const first = segments.findIndex(({ tag }) => firstTag === 0 || tag === firstTag);
  if (first < 0) refuse(card, firstTag ? `starts from tag ${firstTag}, which no wire has` : "has no wire to move");
  requireRoom(card, segments, copies * (segments.length - first));
  const place = (point: Vector): Vector => {
    const [x, y, z] = rotated(rotated(rotated(point, 0, aboutX), 1, aboutY), 2, aboutZ);
    return [x + dx, y + dy, z + dz];
  };
  const moved = ({ tag, wire }: Segment, label = wire.label): Segment => ({
    tag: tag && tag + tagStep,
    wire: { ...wire, fromM: place(wire.fromM), toM: place(wire.toM), label },
  });
  const originals = segments.slice(first);
  if (copies === 0) originals.forEach((segment, i) => (segments[first + i] = moved(segment)));
  for (let copy = 1, last = originals; copy <= copies; copy++) {
    last = last.map((segment, i) => moved(segment, `${originals[i].wire.label} (copy ${copy} by line ${card.line})`));
    segments.push(...last);
  }
}

function scale(card: Card, segments: Segment[], [fromTag, toTag, factor]: number[]): void {
  if (fromTag || toTag) refuse(card, "scales every wire before it, so its first two fields must be 0");
  if (factor <= 0) refuse(card, `needs a factor above 0 in its third field; got ${factor}`);
  const scaled = ([x, y, z]: Vector): Vector => [x * factor, y * factor, z * factor];
  for (const { wire } of segments) {
    [wire.fromM, wire.toM, wire.radiusM] = [scaled(wire.fromM), scaled(wire.toM), wire.radiusM * factor];
  }
}

const READERS: Record<string, typeof scale> = { GW: straightWire, GA: arc, GH: helix, GM: move, GS: scale };

export const isGeometryCard = ({ name }: Card): boolean => name in READERS;

export function applyGeometryCard(card: Card, segments: Segment[]): void {
  READERS[card.name](card, segments, readFields(card, 2, 7));
}
