/** The form of the paper's x(f), fitted to a simulation: a constant, and above a corner a straight line in log f. */
import { linearRegression, rootMeanSquare } from "simple-statistics";
import { requireRange } from "../base/checks";
import { logSpace } from "../base/numerics/spacing";
import { profileCoefficient, type FieldProfile } from "./profile";

/** x(f) = `plateau` − `slopePerDecade`·log₁₀(f / `cornerHz`) above the corner, and `plateau` below it. */
export interface CoefficientFit {
  plateau: number;
  cornerHz: number;
  slopePerDecade: number;
  at30MHz: number;
  /** Of x, over log frequency. */
  rmsError: number;
}

/**
 * Least squares from 150 kHz to 30 MHz, with equal weight for each part of the band on a logarithmic scale. The corner
 * is fitted too, to within 1 %, unless it is given.
 */
export function fitCoefficient(profile: FieldProfile, { cornerHz }: { cornerHz?: number } = {}): CoefficientFit {
  if (cornerHz !== undefined) requireRange("cornerHz", cornerHz, 200e3, 25e6, "Hz");
  const samples = logSpace(150e3, 30e6, 300).map((frequencyHz) => [
    frequencyHz,
    profileCoefficient(profile, frequencyHz),
  ]);
  const fits = (cornerHz === undefined ? logSpace(200e3, 25e6, 500) : [cornerHz]).map((cornerHz) => {
    const decades = (frequencyHz: number): number => Math.max(0, Math.log10(frequencyHz / cornerHz));
    const points = samples.map(([frequencyHz, x]) => [decades(frequencyHz), x]);
    const { m, b } = linearRegression(points);
    const rmsError = rootMeanSquare(points.map(([past, x]) => b + m * past - x));
    return { plateau: b, cornerHz, slopePerDecade: -m, at30MHz: b + m * decades(30e6), rmsError };
  });
  return fits.reduce((best, fit) => (fit.rmsError < best.rmsError ? fit : best));
}
