/** The same source on a finer mesh. Level 0 is the mesh as given. */
import { InputError } from "../base/checks";
import { MESH_REFINEMENTS, type Charger, type Structure } from "./charger/model";
import type { Wire } from "./solver/model";

/** By how much each level multiplies the cells along a plate or a ferrite. */
export const REFINEMENT_STEP = 1.5;

const lengthOf = ({ fromM, toM }: Wire): number => Math.hypot(...fromM.map((value, axis) => toM[axis] - value));

export function canCoarsen({ meshRefinement = 1 }: Charger): boolean {
  return meshRefinement / REFINEMENT_STEP >= MESH_REFINEMENTS[0];
}

/** A charger is built anew, so that its circles get rounder too. Its level may be −1. */
export function refinedCharger(charger: Charger, level: number): Charger {
  if (level === 0) return charger;
  const meshRefinement = (charger.meshRefinement ?? 1) * REFINEMENT_STEP ** level;
  if (meshRefinement > MESH_REFINEMENTS[1]) {
    throw new InputError(`it would need a charger.meshRefinement above ${MESH_REFINEMENTS[1]}`);
  }
  return { ...charger, meshRefinement };
}

/** Each level halves the elements of a wire within its segments, so that feeds and loads keep their place and width. */
function refinedWires(wires: Wire[], level: number): Wire[] {
  let balanceM = 0;
  const cut = wires.map((wire) => {
    const { segments = 1, refinement = 1, radiusM } = wire;
    const room = Math.max(0, Math.floor(Math.log2(lengthOf(wire) / (segments * refinement * radiusM))));
    balanceM += room >= level ? lengthOf(wire) : -lengthOf(wire);
    return { ...wire, refinement: refinement * 2 ** Math.min(level, room) };
  });
  // Meshes that hardly differ would agree, and that would pass for accuracy.
  if (balanceM < 0) throw new InputError("most of the wire would be cut into pieces shorter than its radius");
  return cut;
}

export function refinedStructure<T extends Structure>(structure: T, level: number): T {
  if (level === 0) return structure;
  const { wires, plates, ferrites } = structure;
  const factor = REFINEMENT_STEP ** level;
  // Rounding up at each level keeps every step at least as large as the estimate assumes.
  const more = (cells: number, steps: number): number =>
    steps === 0 ? cells : more(Math.ceil(cells * REFINEMENT_STEP), steps - 1);
  return {
    ...structure,
    wires: wires && refinedWires(wires, level),
    plates: plates?.map((plate) => ({ ...plate, cells: plate.cells.map((cells) => more(cells, level)) })),
    ferrites: ferrites?.map((box) => ({ ...box, meshRefinement: (box.meshRefinement ?? 1) * factor })),
  };
}
