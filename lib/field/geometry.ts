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
