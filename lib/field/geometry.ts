/** Wires and plates in common shapes. Loops and coils lie flat, and run anticlockwise seen from above. */
import { requireInteger, requirePositive, requireRange } from "../base/checks";
import type { Plate, Wire } from "./solver/model";
import { requireVector, type Vector } from "./space";

/** What the wires of one shape share. */
export type WireStyle = Pick<Wire, "radiusM" | "conductor" | "label">;

export interface Loop {
  centreM: Vector;
  radiusM: number;
  /** Straight pieces in a turn. */
  sides: number;
}

/** A flat spiral, which winds inwards from `radiusM`. */
export interface Coil extends Loop {
  turns: number;
  /** From one turn to the next. */
  pitchM: number;
  /** How far above the turns the return lead crosses them. Below them if negative. */
  leadOffsetM: number;
}

/** A flat coil of straight sides, with its length along x. The sizes are those of its outer turn. */
export interface RectangularCoil extends Omit<Coil, "radiusM" | "sides"> {
  lengthM: number;
  widthM: number;
}

/** One wire from each point to the next. */
export function pathWires(pointsM: Vector[], style: WireStyle): Wire[] {
  return pointsM.slice(1).map((toM, i) => ({ fromM: pointsM[i], toM, ...style }));
}

/** Corners of a spiral. They lie a little outside it, so that the polygon encloses the same area at any `sides`. */
function spiralPoints({ centreM, radiusM, sides }: Loop, turns: number, pitchM: number): Vector[] {
  requireVector("centreM", centreM);
  requirePositive("radiusM", radiusM);
  requireInteger("sides", sides, 3, 1000);
  const step = (2 * Math.PI) / sides;
  return Array.from({ length: turns * sides + 1 }, (_, i) => {
    const r = (radiusM - (pitchM * i) / sides) * Math.sqrt(step / Math.sin(step));
    const angle = (i % sides) * step;
    return [centreM[0] + r * Math.cos(angle), centreM[1] + r * Math.sin(angle), centreM[2]];
  });
}

/** A closed polygon with the area of the circle. */
export function loopWires(loop: Loop, style: WireStyle): Wire[] {
  return pathWires(spiralPoints(loop, 1, 0), style);
}

/** A closed coil. Its first wire is the return lead, which runs outwards along +x and is the place for a feed. */
export function coilWires(coil: Coil, style: WireStyle): Wire[] {
  requireInteger("turns", coil.turns, 1, 200);
  requirePositive("pitchM", coil.pitchM);
  requireRange("turns × pitchM", coil.turns * coil.pitchM, 0, coil.radiusM, "m, the coil's radius");
  const spiral = spiralPoints(coil, coil.turns, coil.pitchM);
  const lifted = ([x, y, z]: Vector): Vector => [x, y, z + coil.leadOffsetM];
  const inner = lifted(spiral[spiral.length - 1]);
  return pathWires([inner, lifted(spiral[0]), ...spiral, inner], style);
}

/** Corners of a spiral that starts at (a, −b). It steps inwards at that corner, so its turns are concentric rectangles. */
function rectangularSpiral(a: number, b: number, { turns, pitchM }: RectangularCoil): number[][] {
  requireInteger("turns", turns, 1, 200);
  requirePositive("pitchM", pitchM);
  requireRange("turns × pitchM", turns * pitchM, 0, Math.min(a, b) * (1 + 1e-12), "m, half the coil's shorter side");
  const corners = [[a, -b]];
  for (let turn = 0; turn < turns; turn++) {
    const [x, y] = [a - turn * pitchM, b - turn * pitchM];
    corners.push([x, y], [-x, y], [-x, -y], [x - pitchM, -y]);
  }
  return corners;
}

/** A closed coil: along `lead`, which is lifted, and then along `turns`. Both are given as [x, y] from the centre. */
function closedCoil({ centreM, leadOffsetM }: RectangularCoil, lead: number[][], turns: number[][]): Vector[] {
  requireVector("centreM", centreM);
  const at = ([x, y]: number[], z: number): Vector => [centreM[0] + x, centreM[1] + y, centreM[2] + z];
  const lifted = lead.map((point) => at(point, leadOffsetM));
  return [...lifted, ...turns.map((point) => at(point, 0)), lifted[0]];
}

/** A closed coil. Its first wire is the return lead, which runs out to the corner at +x, −y, and is the place for a feed. */
export function rectangularCoilWires(coil: RectangularCoil, style: WireStyle): Wire[] {
  const spiral = rectangularSpiral(coil.lengthM / 2, coil.widthM / 2, coil);
  return pathWires(closedCoil(coil, [spiral.at(-1)!, spiral[0]], spiral), style);
}

/**
 * Two rectangular coils in series, side by side and one pitch apart, each of `turns`. That at +x runs anticlockwise and
 * the other clockwise. The first wire is part of the lead that joins their inner ends, and is the place for a feed.
 */
export function doubleDWires(coil: RectangularCoil, style: WireStyle): Wire[] {
  const [a, b] = [(coil.lengthM - coil.pitchM) / 4, coil.widthM / 2];
  const centre = a + coil.pitchM / 2;
  // Both spirals start at the middle of the +y side. The lead passes over that point, so it encloses no area of its own.
  const right = rectangularSpiral(a, b, coil).map(([x, y]) => [centre - x, -y]);
  const left = rectangularSpiral(b, a, coil).map(([x, y]) => [-centre - y, x]);
  const lead = [right.at(-1)!, right[0], left[0], left.at(-1)!];
  return pathWires(closedCoil(coil, lead, [...left.reverse(), ...right]), style);
}

/** A flat square with its sides along x and y, cut into `cells` × `cells`. */
export function squarePlate(centreM: Vector, sideM: number, cells: number): Plate {
  requireVector("centreM", centreM);
  requirePositive("sideM", sideM);
  return {
    cornerM: [centreM[0] - sideM / 2, centreM[1] - sideM / 2, centreM[2]],
    sideAM: [sideM, 0, 0],
    sideBM: [0, sideM, 0],
    cells: [cells, cells],
  };
}
