/** A charger's inductances and drive, in readable form. */
import { formatFrequency } from "../base/units";
import type { PadCoupling } from "../field/charger";
import { formatTable } from "./terminal";

const figures = (value: number): string => value.toPrecision(4);
const rms = (peakA: number): string => figures(peakA / Math.SQRT2);

export function describePads(pads: PadCoupling | undefined): string[] {
  if (!pads) return [];
  const { transmitterInductanceH, receiverInductanceH, mutualInductanceH, couplingFactor, drive } = pads;
  const inductances = [transmitterInductanceH, receiverInductanceH, mutualInductanceH].map((h) => figures(h * 1e6));
  const coupling = formatTable([
    ["L1 (µH)", "L2 (µH)", "M (µH)", "k"],
    [...inductances, couplingFactor?.toFixed(4) ?? "–"],
  ]);
  const paragraphs = [`Pads at ${formatFrequency(pads.frequencyHz)}\n${coupling}`];
  if (!drive) return paragraphs;
  const tuning = formatTable([
    ["Coil", "Current (A, RMS)", "Series capacitor (nF)"],
    ["Transmitter", rms(drive.transmitterCurrentA), figures(drive.transmitterCapacitanceF * 1e9)],
    ["Receiver", rms(drive.receiverCurrentA), figures(drive.receiverCapacitanceF * 1e9)],
  ]);
  const [delivered, input] = [drive.deliveredPowerW, drive.inputPowerW].map((w) => Number(figures(w / 1e3)));
  return [...paragraphs, `Tuned to deliver ${delivered} kW, from ${input} kW\n${tuning}`];
}
