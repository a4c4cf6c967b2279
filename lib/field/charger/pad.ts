/** One pad's coil, ferrite and plates, centred on the z axis. */
import { InputError, requireInteger, requirePositive } from "../../base/checks";
import { coilWires, doubleDWires, rectangularCoilWires, squarePlate } from "../geometry";
import type { Ferrite, Plate, Wire } from "../solver/model";
import type { Vector } from "../space";
import { COIL_SHAPES, type Charger, type ChargerCoil, type ChargerPlate } from "./model";

export interface Parts {
  wires: Wire[];
  plates: Plate[];
  ferrites: Ferrite[];
}

const SIDES_PER_TURN = 24;
/** The longest segment of a straight wire. */
export const SEGMENT_M = 0.2;
/** Eddy currents behind a coil nearly cancel its moment, so x(f) depends on this mesh more than on any other. */
const BACKING_CELLS = 10;
/** The largest that a plate's mean cell may be. */
const MEAN_CELL_M = 0.35;

export function refined({ meshRefinement = 1 }: Charger, count: number): number {
  return Math.round(count * meshRefinement);
}

function cellsAlong(charger: Charger, sideM: number, fewest: number): number {
  return refined(charger, Math.max(fewest, Math.ceil(sideM / MEAN_CELL_M)));
}

export function chargerPlates(charger: Charger, label: string, part: ChargerPlate | undefined, cells: number): Plate[] {
  if (!part) return [];
  const plate = squarePlate([0, 0, part.heightM], part.sideM, cellsAlong(charger, part.sideM, cells));
  return [{ ...plate, conductor: charger.plateMetal, label }];
}

function requireCoil(name: string, coil: ChargerCoil): void {
  const { shape = "circular", radiusM, halfWidthM = radiusM, turns, pitchM, wireRadiusM } = coil;
  if (!COIL_SHAPES.includes(shape)) {
    throw new InputError(`${name}.shape must be one of ${COIL_SHAPES.join(", ")}; got "${shape}"`);
  }
  requireInteger(`${name}.turns`, turns, 1, 200);
  if (!(pitchM > 2 * wireRadiusM)) {
    throw new InputError(`${name}.pitch must exceed the wire's diameter, ${2 * wireRadiusM} m; got ${pitchM} m`);
  }
  const outline = `${2 * radiusM} m by ${2 * halfWidthM} m`;
  const [roomM, room] = {
    circular: [radiusM - pitchM, `a radius of ${radiusM} m`] as const,
    rectangular: [Math.min(radiusM, halfWidthM), outline] as const,
    "double-D": [Math.min(radiusM / 2 - pitchM / 4, halfWidthM), `each half of ${outline}`] as const,
  }[shape];
  if (!(turns * pitchM <= roomM * (1 + 1e-12))) {
    throw new InputError(`${name}: ${turns} turns at a pitch of ${pitchM} m do not fit in ${room}`);
  }
}

function windings(charger: Charger, label: string, coil: ChargerCoil, facing: number): Wire[] {
  const { shape = "circular", radiusM, halfWidthM = radiusM, turns, pitchM } = coil;
  const style = { radiusM: coil.wireRadiusM, conductor: charger.wireMetal, label };
  const winding = { centreM: [0, 0, coil.heightM] as Vector, turns, pitchM, leadOffsetM: facing * pitchM };
  if (shape === "circular") return coilWires({ ...winding, radiusM, sides: refined(charger, SIDES_PER_TURN) }, style);
  const wind = shape === "rectangular" ? rectangularCoilWires : doubleDWires;
  // The first wire stays whole, so that the feed's gap is the same on every mesh.
  return wind({ ...winding, lengthM: 2 * radiusM, widthM: 2 * halfWidthM }, style).map((wire, i) => {
    const lengthM = Math.hypot(wire.toM[0] - wire.fromM[0], wire.toM[1] - wire.fromM[1]);
    return i === 0 || lengthM < 2 * pitchM
      ? wire
      : { ...wire, segments: refined(charger, Math.ceil(lengthM / SEGMENT_M)) };
  });
}

export function padParts(charger: Charger, side: "transmitter" | "receiver"): Parts {
  const [coil, name, facing] = [charger[side], `charger.${side}`, side === "transmitter" ? 1 : -1];
  requireCoil(name, coil);
  const parts: Parts = {
    wires: windings(charger, name, coil, facing),
    plates: chargerPlates(charger, `${name}.substrate`, coil.substrate, BACKING_CELLS),
    ferrites: [],
  };
  let backM = coil.heightM;
  if (coil.ferrite) {
    const { lengthM, widthM, thicknessM, gapM, ...material } = coil.ferrite;
    requirePositive(`${name}.ferrite.gapM`, gapM);
    const frontM = backM - facing * gapM;
    backM = frontM - facing * thicknessM;
    parts.ferrites.push({
      cornerM: [-lengthM / 2, -widthM / 2, Math.min(frontM, backM)],
      sizeM: [lengthM, widthM, thicknessM],
      ...material,
      meshRefinement: charger.meshRefinement,
      label: `${name}.ferrite`,
    });
  }
  if (coil.shield) {
    const { lengthM, widthM, gapM, conductor = charger.plateMetal, thicknessM } = coil.shield;
    requirePositive(`${name}.shield.gapM`, gapM);
    parts.plates.push({
      cornerM: [-lengthM / 2, -widthM / 2, backM - facing * gapM],
      sideAM: [lengthM, 0, 0],
      sideBM: [0, widthM, 0],
      cells: [cellsAlong(charger, lengthM, BACKING_CELLS), cellsAlong(charger, widthM, BACKING_CELLS)],
      conductor,
      thicknessM,
      label: `${name}.shield`,
    });
  }
  return parts;
}
