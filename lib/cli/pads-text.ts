/** A charger's inductances, drive and level, in readable form. */
import { formatFrequency } from "../base/units";
import type { PadCoupling } from "../field/charger";
import { describeFloor } from "../limits/solved/field";
import type { Emission } from "../study/pads";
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

const overOrUnder = (marginDb: number): string =>
  `${Math.abs(marginDb).toFixed(1)} dB ${marginDb < 0 ? "over" : "under"}`;

function describeMargin({ maskDbuAPerM, marginDb, byRuleMarginDb }: Emission): string {
  if (marginDb === undefined) return "";
  if (marginDb === null) return " The mask sets no limit at that frequency.";
  const ruled =
    byRuleMarginDb === undefined ? "" : ` By the mask's own rule for distance it is ${overOrUnder(byRuleMarginDb)}.`;
  return ` That is ${overOrUnder(marginDb)} the mask, which is ${maskDbuAPerM!.toFixed(1)} dBµA/m there.${ruled}`;
}

export function describeEmission(emission: Emission | undefined, meshErrorDb?: number): string[] {
  if (!emission) return [];
  const { frequencyHz, distanceM, testSite, levelDbuAPerM } = emission;
  const where = `At ${formatFrequency(frequencyHz)} and ${distanceM} m, over ${describeFloor(testSite.ground)}`;
  const error = meshErrorDb === undefined ? "" : `, with a mesh error of ${meshErrorDb.toFixed(2)} dB`;
  return [`${where}, the charger reads ${levelDbuAPerM.toFixed(1)} dBµA/m (RMS)${error}.${describeMargin(emission)}`];
}
