/** The two pads as a circuit: their inductances, and the drive that delivers a given power. */
import { InputError, requirePositive } from "../../base/checks";
import { abs, add, div, mul, scale, sub, type Complex } from "../../base/numerics/complex";
import { formatFrequency } from "../../base/units";
import type { Feed, FieldModel } from "../solver/model";
import type { Ground } from "../space";
import type { Charger } from "./model";
import { chargerStructure } from "./structure";

export const NOMINAL_FUNDAMENTAL_HZ = 85e3;
/** Below this, the current that would deliver the power is set by the mesh's error in M. */
const WEAKEST_COUPLING = 0.005;

/** How a charger delivers its power, with a capacitor in series on each side. Currents are peak values. */
export interface PadDrive {
  transmitterCurrentA: number;
  receiverCurrentA: number;
  transmitterCapacitanceF: number;
  receiverCapacitanceF: number;
  deliveredPowerW: number;
  /** With the losses of solid wire, the plates, the ferrite and the ground. */
  inputPowerW: number;
}

/** The pads at the fundamental, where the car stands, with everything around them. */
export interface PadCoupling {
  frequencyHz: number;
  /** L1, with the receiver open. */
  transmitterInductanceH: number;
  /** L2, with the transmitter open. */
  receiverInductanceH: number;
  /** M. It is positive for like coils that face each other. */
  mutualInductanceH: number;
  /** k = |M|/√(L1·L2). Null if a coil is past its self-resonance, so that it has no inductance. */
  couplingFactor: number | null;
  /** Present if the charger is driven by power. */
  drive?: PadDrive;
}

export function fundamentalOf(charger: Charger): number {
  return charger.fundamentalHz ?? NOMINAL_FUNDAMENTAL_HZ;
}

/** The pads with no load, and a feed on each coil. It does not depend on the drive. */
export function twoPortModel(charger: Charger, ground: Ground): FieldModel {
  const { loads, feeds, ...parts } = chargerStructure(charger);
  return { ...parts, ground, feeds: [feeds[0], loads![0]].map(({ wire }): Feed => ({ wire, voltageV: [1, 0] })) };
}

function padDrive(charger: Charger, [z11, z22, z12]: Complex[], pads: PadCoupling): PadDrive {
  const { resistanceOhm, inductanceH = 0 } = charger.receiver.load;
  const [powerW, loadOhm, omega] = [charger.powerW!, resistanceOhm!, 2 * Math.PI * pads.frequencyHz];
  requirePositive("charger.powerW", powerW);
  requirePositive("with charger.power, the resistance of charger.receiver.load", loadOhm);
  if (pads.couplingFactor === null) {
    throw new InputError(
      `charger.power needs both coils tuned, and one is past its self-resonance at ${formatFrequency(pads.frequencyHz)}; ` +
        "use fewer turns, or give charger.transmitter.current",
    );
  }
  if (pads.couplingFactor < WEAKEST_COUPLING) {
    throw new InputError(
      `charger.power cannot be delivered: the pads hardly couple (k = ${pads.couplingFactor.toFixed(4)}, ` +
        `below ${WEAKEST_COUPLING}); check their shapes, charger.offset and charger.turn`,
    );
  }
  // The tuned receiver is a resistance, so V2 = 0 gives |Z12|·I1 = (R2 + R)·I2.
  const loopOhm = z22[0] + loadOhm;
  const receiverCurrentA = Math.sqrt((2 * powerW) / loadOhm);
  const transmitterCurrentA = (receiverCurrentA * loopOhm) / abs(z12);
  const inputOhm = add(z11, scale(mul(z12, z12), -1 / loopOhm));
  return {
    transmitterCurrentA,
    receiverCurrentA,
    transmitterCapacitanceF: 1 / (omega * z11[1]),
    receiverCapacitanceF: 1 / (omega * (z22[1] + omega * inductanceH)),
    deliveredPowerW: powerW,
    inputPowerW: (inputOhm[0] * transmitterCurrentA ** 2) / 2,
  };
}

/** From the admittances of `twoPortModel` at the fundamental. */
export function couplingFrom(charger: Charger, [[y11, y12], [y21, y22]]: Complex[][]): PadCoupling {
  const determinant = sub(mul(y11, y22), mul(y12, y21));
  const impedances = [y22, y11, scale(y12, -1)].map((entry) => div(entry, determinant));
  const frequencyHz = fundamentalOf(charger);
  const [first, second, mutual] = impedances.map(([, reactance]) => reactance / (2 * Math.PI * frequencyHz));
  const pads = {
    frequencyHz,
    transmitterInductanceH: first,
    receiverInductanceH: second,
    mutualInductanceH: mutual,
    couplingFactor: first > 0 && second > 0 ? Math.abs(mutual) / Math.sqrt(first * second) : null,
  };
  return charger.powerW === undefined ? pads : { ...pads, drive: padDrive(charger, impedances, pads) };
}

/** The charger with the current and the capacitors of `drive` in place of its power. */
export function withDrive(charger: Charger, drive: PadDrive): Charger {
  const { transmitter, receiver } = charger;
  return {
    ...charger,
    powerW: undefined,
    transmitter: { ...transmitter, currentA: drive.transmitterCurrentA, capacitanceF: drive.transmitterCapacitanceF },
    receiver: { ...receiver, load: { ...receiver.load, capacitanceF: drive.receiverCapacitanceF } },
  };
}
