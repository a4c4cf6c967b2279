/** Checks that the parts of a model keep out of the ground, of each other and of the observation points. */
import { InputError } from "../../base/checks";
import type { Vector } from "../space";
import {
  bounds,
  cellShape,
  corners,
  distance,
  distanceToShape,
  dot,
  pointOn,
  reach,
  shifted,
  wireShape,
  type Shape,
} from "./element";
import { boxCorners, separation, signedDistance, spanIn, toLocal } from "./ferrite/box";
import { JOIN_TOLERANCE, junctions, segmentsOf, type Element, type Structure } from "./mesh";
import type { Ferrite, Plate, Wire } from "./model";

/** A plate has no thickness, so this is how close anything may come to it. */
const PLATE_CLEARANCE_M = 1e-4;

/** Ferrite that reaches no farther than this into another part only touches it. */
const TOUCHING_M = 1e-6;

export const wireName = (wires: Wire[], i: number): string => wires[i].label ?? `wires[${i}]`;
export const plateName = (plates: Plate[], i: number): string => plates[i].label ?? `plates[${i}]`;
export const ferriteName = (ferrites: Ferrite[], i: number): string => ferrites[i]?.label ?? `ferrites[${i}]`;

const where = (point: Vector): string => `(${point.map((value) => Number(value.toFixed(4))).join(", ")}) m`;

const distanceToBox = (ferrite: Ferrite, point: Vector): number => signedDistance(ferrite, toLocal(ferrite, point));

interface Part {
  name: string;
  shape: Shape;
  clearance: number;
}

function partsOf({ wires = [], plates = [] }: Structure): Part[] {
  return [
    ...wires.map(({ fromM, toM, radiusM }, i) => ({
      name: wireName(wires, i),
      shape: wireShape(fromM, toM, radiusM),
      clearance: radiusM,
    })),
    ...plates.map(({ cornerM, sideAM, sideBM }, i) => ({
      name: plateName(plates, i),
      shape: cellShape(cornerM, sideAM, sideBM),
      clearance: PLATE_CLEARANCE_M,
    })),
  ];
}

/** The point of a shape at which a convex function is least, found by thirds along each side. */
function lowestPoint(shape: Shape, convex: (point: Vector) => number): Vector {
  const search = (axis: number, at: (place: number) => Vector): Vector => {
    let [low, high] = [-0.5, 0.5];
    while ((high - low) * shape.lengths[axis] > 1e-7) {
      const [a, b] = [(2 * low + high) / 3, (low + 2 * high) / 3];
      if (convex(at(a)) < convex(at(b))) high = b;
      else low = a;
    }
    return at(low);
  };
  return search(0, (xi) => search(1, (eta) => pointOn(shape, xi, eta)));
}

const nearestPoint = (line: Shape, shape: Shape): Vector => lowestPoint(line, (point) => distanceToShape(point, shape));

function requireAboveSoil({ wires = [], ground }: Structure, parts: Part[]): void {
  parts.forEach(({ name, shape, clearance }, i) => {
    const { low, high } = bounds([shape]);
    if (ground.kind === "free-space" || low[2] >= clearance) return;
    const segments = wires[i]?.segments ?? 1;
    const endsOnSurface = i < wires.length && Math.abs(low[2]) <= (JOIN_TOLERANCE * shape.lengths[0]) / segments;
    const rises = endsOnSurface && high[2] / segments >= clearance;
    if (rises && ground.kind === "perfect") return;
    const remedy = rises ? "only a perfect ground can be connected to" : `it must stay at or above z = ${clearance} m`;
    throw new InputError(`${name} reaches into the ground, down to z = ${Number(low[2].toFixed(6))} m; ${remedy}`);
  });
}

/** Whether two nearly parallel segments share a stretch of space. */
function overlap(a: Element, b: Element): boolean {
  const rate = dot(a.sides[0], b.sides[0]) / b.lengths[0] ** 2;
  if (Math.abs(rate) * b.lengths[0] < 0.95 * a.lengths[0]) return false;
  const middle = dot(shifted(a.centre, b.centre, -1), b.sides[0]) / b.lengths[0] ** 2;
  const [from, to] = [-0.5, 0.5].map((end) => Math.max(-0.5, Math.min(0.5, (end - middle) / rate)));
  const inside = (xi: number): boolean => distanceToShape(pointOn(a, xi, 0), b) < 0.99 * (a.radius + b.radius);
  return Math.abs(to - from) * a.lengths[0] > 0.01 * Math.min(a.lengths[0], b.lengths[0]) && inside(from) && inside(to);
}

function namesOf(wires: Wire[], a: Element, b: Element): string {
  const [first, second] = [Math.min(a.part, b.part), Math.max(a.part, b.part)].map((part) => wireName(wires, part));
  return first === second ? `two parts of ${first}` : `${first} and ${second}`;
}

function requireWiresApart(wires: Wire[]): void {
  const segments = segmentsOf(wires).sort(
    (a, b) => a.centre[0] - reach(a) - a.radius - (b.centre[0] - reach(b) - b.radius),
  );
  const endsOf = new Map(segments.map((segment): [Element, number[]] => [segment, []]));
  junctions(segments).forEach((group, junction) => group.forEach(({ element }) => endsOf.get(element)!.push(junction)));
  const extents = segments.map((segment) => reach(segment) + segment.radius);
  segments.forEach((a, i) => {
    for (let j = i + 1; j < segments.length && segments[j].centre[0] - extents[j] <= a.centre[0] + extents[i]; j++) {
      const b = segments[j];
      if (a.part === b.part || distance(a.centre, b.centre) > extents[i] + extents[j]) continue;
      if (distanceToShape(a.centre, b) > extents[i] + b.radius) continue;
      if (overlap(a, b)) throw new InputError(`${namesOf(wires, a, b)} overlap near ${where(a.centre)}`);
      if (endsOf.get(a)!.some((junction) => endsOf.get(b)!.includes(junction))) continue;
      const point = nearestPoint(a, b);
      if (distanceToShape(point, b) < Math.min(a.radius, b.radius) / 2) {
        throw new InputError(
          `${namesOf(wires, a, b)} touch at ${where(point)}, where their segments' ends do not meet; wires join only there`,
        );
      }
    }
  });
}

/** Ferrite may touch anything, as it does in a real pad. */
function requireFerriteApart({ ferrites = [], ground }: Structure, parts: Part[]): void {
  ferrites.forEach((ferrite, i) => {
    const name = ferriteName(ferrites, i);
    if (ground.kind !== "free-space" && ferrite.cornerM[2] < 0) {
      throw new InputError(
        `${name} overlaps the ground, down to z = ${ferrite.cornerM[2]} m; it must stay at or above z = 0`,
      );
    }
    const other = ferrites.slice(0, i).findIndex((earlier) => separation(ferrite, earlier) < -TOUCHING_M);
    if (other >= 0) {
      const near = boxCorners(ferrite).sort(
        (a, b) => distanceToBox(ferrites[other], a) - distanceToBox(ferrites[other], b),
      )[0];
      throw new InputError(`${ferriteName(ferrites, other)} and ${name} overlap near ${where(near)}`);
    }
    for (const { name: part, shape } of parts) {
      const allowed = shape.radius - Math.min(TOUCHING_M, shape.radius / 2 || Infinity);
      const spans = spanIn(ferrite, corners(shape));
      if (spans.some(([low, high], axis) => Math.max(low - ferrite.sizeM[axis], -high) >= allowed)) continue;
      const point = lowestPoint(shape, (candidate) => distanceToBox(ferrite, candidate));
      if (distanceToBox(ferrite, point) < allowed)
        throw new InputError(`${part} and ${name} overlap near ${where(point)}`);
    }
  });
}

export function requireApart(structure: Structure): void {
  const parts = partsOf(structure);
  requireAboveSoil(structure, parts);
  requireFerriteApart(structure, parts);
  requireWiresApart(structure.wires ?? []);
  for (const plate of parts.filter(({ shape }) => shape.radius === 0)) {
    for (const other of parts) {
      const { shape, clearance } = other;
      if (other === plate || distanceToShape(shape.centre, plate.shape) > reach(shape) + clearance) continue;
      const outline =
        shape.radius > 0 ? [shape] : corners(shape).map((from, i, all) => wireShape(from, all[(i + 1) % 4], 0));
      const point = outline
        .map((line) => nearestPoint(line, plate.shape))
        .find((p) => distanceToShape(p, plate.shape) < clearance);
      if (point)
        throw new InputError(
          `${other.name} touches ${plate.name} at ${where(point)}; nothing can be joined to a plate`,
        );
    }
  }
}

export function requireClear(structure: Structure, points: Vector[]): void {
  const [parts, { ferrites = [] }] = [partsOf(structure), structure];
  for (const point of points) {
    const hit = parts.find(
      ({ shape, clearance }) =>
        distance(point, shape.centre) < reach(shape) + clearance && distanceToShape(point, shape) < clearance,
    );
    if (hit) throw new InputError(`the observation point ${where(point)} lies inside ${hit.name}`);
    const box = ferrites.findIndex((ferrite) => distanceToBox(ferrite, point) < PLATE_CLEARANCE_M);
    if (box >= 0)
      throw new InputError(`the observation point ${where(point)} lies inside ${ferriteName(ferrites, box)}`);
  }
}
