/**
 * The three lines of Table 1 in Yamanaka et al. (2019), exactly as printed, for those who must cite them.
 * Each is a constant up to 10 MHz, and a straight line in log f from there to 30 MHz.
 */
import { requireRange } from "../base/checks";

interface Line {
  constant: number;
  at30MHz: number;
  slope: number;
}

function evaluate(frequencyHz: number, { constant, at30MHz, slope }: Line): number {
  requireRange("frequencyHz", frequencyHz, 150e3, 30e6, "Hz, the range of the paper's model");
  return frequencyHz <= 10e6 ? constant : at30MHz - slope * Math.log10(frequencyHz / 30e6);
}

/** The paper's x(f). Its two parts miss each other by 0.007 at 10 MHz. */
export function paperCoefficient(frequencyHz: number): number {
  return evaluate(frequencyHz, { constant: 2.8, at30MHz: 1.6, slope: 2.5 });
}

/** The paper's line for the factor's mean. It holds only for 279 m² and p = 0.01. */
export function paperMeanFitDb(frequencyHz: number): number {
  return evaluate(frequencyHz, { constant: 45, at30MHz: 26, slope: 39.8 });
}

/** The paper's line for the factor's deviation. It carries the slip in row C, so it is about 1 dB high to 10 MHz. */
export function paperStdFitDb(frequencyHz: number): number {
  return evaluate(frequencyHz, { constant: 10, at30MHz: 5, slope: 10.5 });
}
