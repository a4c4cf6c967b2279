/** A ferrite box's own frame: it runs from 0 to `sizeM` along each of its axes. */
import type { Vector } from "../../space";
import { shifted } from "../element";
import type { Ferrite } from "../model";

export type Box = Pick<Ferrite, "cornerM" | "sizeM" | "turnRad">;

export const AXES = [0, 1, 2] as const;

export function turned([x, y, z]: Vector, angleRad = 0): Vector {
  const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
  return [cos * x - sin * y, sin * x + cos * y, z];
}

export function toWorld({ cornerM, sizeM, turnRad }: Box, local: Vector): Vector {
  return shifted(shifted(cornerM, sizeM, 0.5), turned(shifted(local, sizeM, -0.5), turnRad), 1);
}

export function toLocal({ cornerM, sizeM, turnRad = 0 }: Box, point: Vector): Vector {
  return shifted(turned(shifted(point, shifted(cornerM, sizeM, 0.5), -1), -turnRad), sizeM, 0.5);
}

export function boxCorners(box: Box): Vector[] {
  const [x, y, z] = box.sizeM;
  return Array.from({ length: 8 }, (_, i) => toWorld(box, [x * (i & 1), y * ((i >> 1) & 1), z * (i >> 2)]));
}

/** The least and greatest coordinate of some points along each axis of the box's frame. */
export function spanIn(box: Box, points: Vector[]): [number, number][] {
  const local = points.map((point) => toLocal(box, point));
  return AXES.map((axis) => local.map((point) => point[axis])).map((all) => [Math.min(...all), Math.max(...all)]);
}

/** From a point in the box's frame to its surface: negative inside. */
export function signedDistance({ sizeM }: Box, local: Vector): number {
  const beyond = AXES.map((axis) => Math.max(-local[axis], local[axis] - sizeM[axis]));
  return Math.hypot(...beyond.map((value) => Math.max(value, 0))) + Math.min(Math.max(...beyond), 0);
}

/** The widest gap between two boxes along any axis of either: negative if they overlap. */
export function separation(a: Box, b: Box): number {
  const gaps = (box: Box, other: Box): number[] =>
    spanIn(box, boxCorners(other)).map(([low, high], axis) => Math.max(low - box.sizeM[axis], -high));
  return Math.max(...gaps(a, b), ...gaps(b, a));
}
