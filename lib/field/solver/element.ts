/** The geometry of one piece of the mesh. */
import { gaussLegendre, type Rule } from "../../base/numerics/gauss";
import type { Vector } from "../space";
import type { Wire } from "./model";

/** The points centre + ξ·sides[0] + η·sides[1], for ξ and η in [−½, ½]. A wire's second side is zero. */
export interface Shape {
  centre: Vector;
  sides: [Vector, Vector];
  lengths: [number, number];
  /** Zero for a cell of a plate. */
  radius: number;
}

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a: Vector): number => Math.sqrt(dot(a, a));
export const scaled = (a: Vector, t: number): Vector => [t * a[0], t * a[1], t * a[2]];
/** a + t·b. */
export const shifted = (a: Vector, b: Vector, t: number): Vector => [a[0] + t * b[0], a[1] + t * b[1], a[2] + t * b[2]];
export const distance = (a: Vector, b: Vector): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

/** Ends closer than this share of the shorter segment are one junction, as in NEC-2. */
export const JOIN_TOLERANCE = 1e-3;

/** How far from something a wire's end may be, and still end on it. */
export const joinDistance = ({ fromM, toM, segments = 1 }: Wire): number =>
  (JOIN_TOLERANCE * distance(fromM, toM)) / segments;

/** The end of a wire that lies at z = 0, if one does. */
export const endOnGround = (wire: Wire): Vector | undefined =>
  [wire.fromM, wire.toM].find((end) => Math.abs(end[2]) <= joinDistance(wire));

export function wireShape(from: Vector, to: Vector, radius: number): Shape {
  const side = shifted(to, from, -1);
  return { centre: shifted(from, side, 0.5), sides: [side, [0, 0, 0]], lengths: [length(side), 0], radius };
}

export function cellShape(corner: Vector, a: Vector, b: Vector): Shape {
  return {
    centre: shifted(shifted(corner, a, 0.5), b, 0.5),
    sides: [a, b],
    lengths: [length(a), length(b)],
    radius: 0,
  };
}

export function pointOn({ centre, sides: [a, b] }: Shape, xi: number, eta: number): Vector {
  return [centre[0] + xi * a[0] + eta * b[0], centre[1] + xi * a[1] + eta * b[1], centre[2] + xi * a[2] + eta * b[2]];
}

export function corners(shape: Shape): [Vector, Vector, Vector, Vector] {
  return [pointOn(shape, -0.5, -0.5), pointOn(shape, 0.5, -0.5), pointOn(shape, 0.5, 0.5), pointOn(shape, -0.5, 0.5)];
}

/** The radius of the sphere about the centre that holds the wire's axis, or the cell. */
export function reach({ lengths }: Shape): number {
  return Math.sqrt(lengths[0] ** 2 + lengths[1] ** 2) / 2;
}

/** From a point to the wire's axis, or to the cell. */
export function distanceToShape(point: Vector, { centre, sides, lengths }: Shape): number {
  let offset = shifted(point, centre, -1);
  for (let axis = 0; axis < 2 && lengths[axis] > 0; axis++) {
    const along = dot(offset, sides[axis]) / (lengths[axis] * lengths[axis]);
    offset = shifted(offset, sides[axis], -Math.max(-0.5, Math.min(0.5, along)));
  }
  return length(offset);
}

/** The point of a shape at which a convex function is least, found by thirds along each side. */
export function lowestPoint(shape: Shape, convex: (point: Vector) => number): Vector {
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

export const nearestPoint = (line: Shape, shape: Shape): Vector =>
  lowestPoint(line, (point) => distanceToShape(point, shape));

/** The box that holds all the shapes. */
export function bounds(shapes: Shape[]): { low: Vector; high: Vector } {
  const low: Vector = [Infinity, Infinity, Infinity];
  const high: Vector = [-Infinity, -Infinity, -Infinity];
  for (const { centre, sides } of shapes) {
    for (let axis = 0; axis < 3; axis++) {
      const half = (Math.abs(sides[0][axis]) + Math.abs(sides[1][axis])) / 2;
      low[axis] = Math.min(low[axis], centre[axis] - half);
      high[axis] = Math.max(high[axis], centre[axis] + half);
    }
  }
  return { low, high };
}

/** The reflection in z = 0. */
export function mirrored({ centre, sides, lengths, radius }: Shape): Shape {
  const flip = (a: Vector): Vector => [a[0], a[1], -a[2]];
  return { centre: flip(centre), sides: [flip(sides[0]), flip(sides[1])], lengths, radius };
}

const productRules: Float64Array[] = [];

/** A Gauss rule over a shape, as (ξ, η, weight) triples. The orders are below 10. */
export function productRule(orderXi: number, orderEta: number): Float64Array {
  return (productRules[10 * orderXi + orderEta] ??= multiplyRules(gaussLegendre(orderXi), gaussLegendre(orderEta)));
}

function multiplyRules(a: Rule, b: Rule): Float64Array {
  const points = [...a.nodes].map((s, i) =>
    [...b.nodes].map((t, j) => [s - 0.5, t - 0.5, a.weights[i] * b.weights[j]]),
  );
  return Float64Array.from(points.flat(2));
}
