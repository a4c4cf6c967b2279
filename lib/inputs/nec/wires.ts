/** The cards that draw wires. Each adds to a list of segments that is in NEC-2's own order. */
import type { Wire } from "../../field/solver/model";
import { SOLVER_LIMITS } from "../../field/solver/validate";
import type { Vector } from "../../field/space";
import { refuse, type Card } from "./cards";

/** A wire of one segment. */
export interface Segment {
  tag: number;
  wire: Wire;
}

export const RADIANS = Math.PI / 180;

export function requireRoom(card: Card, segments: Segment[], more: number): void {
  const [count, limit] = [segments.length + more, SOLVER_LIMITS.elements];
  if (count > limit) refuse(card, `brings the model to ${count} segments, and the limit is ${limit}`);
}

/** Cuts a curve, given for t from 0 to 1, into the card's number of segments. */
function addCurve(card: Card, segments: Segment[], radiusM: number, at: (t: number) => Vector): void {
  const [tag, count] = card.fields;
  if (tag < 0) refuse(card, `needs a tag of 0 or above; got ${tag}`);
  if (count < 1) refuse(card, `needs at least 1 segment; got ${count}`);
  if (radiusM <= 0) refuse(card, `needs a wire radius above 0; got ${radiusM}`);
  requireRoom(card, segments, count);
  for (let i = 0; i < count; i++) {
    const [fromM, toM] = [at(i / count), at((i + 1) / count)];
    if (fromM.every((value, axis) => value === toM[axis])) refuse(card, "has zero length");
    segments.push({ tag, wire: { fromM, toM, radiusM, label: `the ${card.name} wire of line ${card.line}` } });
  }
}

const between = (from: number, to: number, t: number): number => (t === 1 ? to : from + (to - from) * t);

function along([, , x1, y1, z1, x2, y2, z2]: number[], t: number): Vector {
  return [between(x1, x2, t), between(y1, y2, t), between(z1, z2, t)];
}

export function straightWire(card: Card, segments: Segment[]): void {
  addCurve(card, segments, card.fields[8], (t) => along(card.fields, t));
}

/** A GW with no radius, and its GC. The segments' lengths and radii each change by a constant ratio. */
export function taperedWire(card: Card, taper: Card, segments: Segment[]): void {
  const [kind, , ratio, firstM, lastM] = taper.fields;
  const count = card.fields[1];
  if (kind !== 0) refuse(taper, `type ${kind} is NEC-4's, and is not supported; the first field must be 0`);
  if (!(ratio > 0 && firstM > 0 && lastM > 0)) refuse(taper, "needs a ratio of lengths and two radii, all above 0");
  const growth = count * Math.log(ratio);
  if (Math.abs(growth) > 30) refuse(taper, `has a ratio of ${ratio}, which leaves some segments with no length`);
  addCurve(card, segments, firstM, (t) => along(card.fields, growth ? Math.expm1(growth * t) / Math.expm1(growth) : t));
  segments.slice(-count).forEach(({ wire }, i) => (wire.radiusM *= (lastM / firstM) ** (i && i / (count - 1))));
}

/** About the origin in the x-z plane, with angles from x towards z. */
export function arc(card: Card, segments: Segment[]): void {
  const [, , arcRadiusM, fromDegrees, toDegrees, radiusM] = card.fields;
  if (Math.abs(toDegrees - fromDegrees) > 360.00001) refuse(card, "spans more than 360°, so it overlaps itself");
  addCurve(card, segments, radiusM, (t) => {
    const angle = between(fromDegrees, toDegrees, t) * RADIANS;
    return [arcRadiusM * Math.cos(angle), 0, arcRadiusM * Math.sin(angle)];
  });
}

/** Up the z axis from z = 0. The meaning of a zero radius and of a negative length is nec2c's. */
export function helix(card: Card, segments: Segment[]): void {
  const [, , pitchM, lengthM, a1, b1, a2, b2, radiusM] = card.fields;
  if (pitchM === 0 || lengthM === 0) refuse(card, "needs a turn spacing and a length that are not 0");
  const [bFrom, bTo] = a1 === a2 ? [b1 || a1, b1 || a1] : [b1, b2 || a2];
  if (b2 !== 0 && b2 !== bTo) refuse(card, "tapers along y alone, which NEC-2 would ignore; make both y radii equal");
  addCurve(card, segments, radiusM, (t) => {
    const z = t * Math.abs(lengthM);
    const angle = (2 * Math.PI * z) / pitchM;
    const [x, y] = [between(a1, a2, t) * Math.cos(angle), between(bFrom, bTo, t) * Math.sin(angle)];
    return lengthM > 0 ? [x, y, z] : [y, x, z];
  });
}
