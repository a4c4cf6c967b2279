/** A charger's level at the fundamental, in readable form. */
import { formatFrequency } from "../base/units";
import { describeFloor } from "../limits/solved/field";
import type { Emission } from "../study/pads";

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
