/** The charger of Yamanaka et al. (2019), Fig. 3: two coils on a vertical axis, their substrates, and a chassis. */
import { InputError, requireRange } from "../base/checks";
import { coilWires, pathWires, squarePlate } from "./geometry";
import type { Conductor, FieldModel, Load, Plate, Wire } from "./solver/model";
import type { Vector } from "./space";

/** Wires, plates and what drives them: a model that has no ground yet. */
export type Structure = Omit<FieldModel, "ground">;

/** A square iron plate, centred on the axis. */
export interface ChargerPlate {
  sideM: number;
  heightM: number;
}

/** A flat spiral. Its return lead crosses the turns one pitch away, on the side that faces the other coil. */
export interface ChargerCoil {
  /** Outer radius. */
  radiusM: number;
  turns: number;
  pitchM: number;
  wireRadiusM: number;
  heightM: number;
  substrate?: ChargerPlate;
}

export interface Charger {
  /** On the ground, driven by a current. */
  transmitter: ChargerCoil & { currentA: number };
  /** On the car, closed through a series load. */
  receiver: ChargerCoil & { load: Pick<Load, "resistanceOhm" | "inductanceH" | "capacitanceF"> };
  chassis?: ChargerPlate;
  /** An unbalanced feed: one wire that leaves the transmitter's outer terminal along +x, and then rises. */
  cable?: { lengthM: number; riseM: number };
  wireMetal: Conductor;
  plateMetal: Conductor;
  /** Multiplies the sides of each turn and the cells along each plate. Default 1. */
  meshRefinement?: number;
}

const SIDES_PER_TURN = 24;
/** The substrates' eddy currents nearly cancel the coils' moment, so x(f) depends on their mesh more than on any other. */
const SUBSTRATE_CELLS = 10;
const CHASSIS_CELLS = 6;
/** The largest that a plate's mean cell may be. */
const MEAN_CELL_M = 0.35;
const CABLE_SEGMENT_M = 0.2;

function requireCoil(name: string, { radiusM, turns, pitchM, wireRadiusM }: ChargerCoil): void {
  if (!(pitchM > 2 * wireRadiusM)) {
    throw new InputError(`${name}.pitch must exceed the wire's diameter, ${2 * wireRadiusM} m; got ${pitchM} m`);
  }
  if (!((turns + 1) * pitchM <= radiusM)) {
    throw new InputError(`${name}: ${turns} turns at a pitch of ${pitchM} m do not fit in a radius of ${radiusM} m`);
  }
}

/** The charger as wires and plates. Its one feed is on the transmitter's return lead. */
export function chargerStructure(charger: Charger): Structure {
  const { transmitter, receiver, cable, meshRefinement = 1 } = charger;
  requireRange("charger.meshRefinement", meshRefinement, 0.5, 4);
  const refined = (count: number): number => Math.round(count * meshRefinement);

  function coil(label: string, part: ChargerCoil, facing: 1 | -1): Wire[] {
    requireCoil(label, part);
    const centreM: Vector = [0, 0, part.heightM];
    const shape = { ...part, centreM, sides: refined(SIDES_PER_TURN), leadOffsetM: facing * part.pitchM };
    return coilWires(shape, { radiusM: part.wireRadiusM, conductor: charger.wireMetal, label });
  }

  function plate(label: string, part: ChargerPlate | undefined, fewestCells: number): Plate[] {
    if (!part) return [];
    const cells = Math.max(fewestCells, Math.ceil(part.sideM / MEAN_CELL_M));
    return [{ ...squarePlate([0, 0, part.heightM], part.sideM, refined(cells)), conductor: charger.plateMetal, label }];
  }

  function cableWires({ toM: [x, y, z], radiusM, conductor }: Wire): Wire[] {
    if (!cable) return [];
    const end = x + cable.lengthM;
    const corners: Vector[] = [
      [x, y, z],
      [end, y, z],
      [end, y, z + cable.riseM],
    ];
    return pathWires(corners.slice(0, cable.riseM > 0 ? 3 : 2), { radiusM, conductor, label: "charger.cable" }).map(
      (wire, i) => ({ ...wire, segments: refined(Math.ceil([cable.lengthM, cable.riseM][i] / CABLE_SEGMENT_M)) }),
    );
  }

  const sending = coil("charger.transmitter", transmitter, 1);
  const receiving = coil("charger.receiver", receiver, -1);
  return {
    wires: [...sending, ...receiving, ...cableWires(sending[0])],
    plates: [
      ...plate("charger.transmitter.substrate", transmitter.substrate, SUBSTRATE_CELLS),
      ...plate("charger.receiver.substrate", receiver.substrate, SUBSTRATE_CELLS),
      ...plate("charger.chassis", charger.chassis, CHASSIS_CELLS),
    ],
    feeds: [{ wire: 0, currentA: [transmitter.currentA, 0] }],
    loads: [{ wire: sending.length, ...receiver.load }],
  };
}
