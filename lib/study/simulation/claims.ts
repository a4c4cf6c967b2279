/** The quantities about which Yamanaka et al. (2019), section IV-B, make a claim. */
import { fieldStrength, type Vector } from "../../field/space";
import { abs, type Complex } from "../../base/numerics/complex";
import { levelDb } from "./profile";
import type { SourceField } from "./source";

/** What a source does at one frequency. */
export interface FieldMeasures {
  frequencyHz: number;
  /** x, from 10 and 100 m along y. */
  coefficient: number;
  /** The same along x, which is the side of a charger's terminals. */
  crossCoefficient: number;
  /** The share of |H|² at 100 m along y that lies in Hx: the vertically polarised wave, which `BARE_DIPOLE` lacks. */
  verticalWaveShare: number;
  /** The field 10 m above the origin, less that 10 m along y. */
  zenithDb: number;
  /** The same, less the field 10 m along y on the ground itself, where the wave through the soil is strongest. */
  zenithOverSurfaceDb: number;
  /** The strongest field on the 10 m arc from y to the zenith, in steps of 22.5°, less that along y. */
  peakOverHorizontalDb: number;
  /** The strongest less the weakest field of eight bearings, at 10 m. */
  azimuthRippleDb: number;
  /** At the first feed. A dipole has none. */
  impedanceOhm: Complex | null;
}

/** The paper's claims, as measured on a sweep of `FieldMeasures`. */
export interface FieldClaims {
  /** x from 150 kHz to 10 MHz. The mean is over log frequency. */
  plateauCoefficient: { mean: number; min: number; max: number };
  coefficientAt10MHz: number;
  coefficientAt30MHz: number;
  crossCoefficientAt30MHz: number;
  zenithAt1MHzDb: number;
  zenithAt10MHzDb: number;
  zenithOverSurfaceAt10MHzDb: number;
  peakOverHorizontalAt10MHzDb: number;
  /** The lowest frequency at which `zenithDb` has fallen 3 dB below its value at 150 kHz. */
  patternChangeHz: number | null;
  /** The lowest frequency at which `zenithDb` falls through 0 dB. */
  zenithCrossingHz: number | null;
  /** At the worst frequency. */
  azimuthRippleDb: number;
}

/** 100 m along y and along x; then, at 10 m, the surface, four elevations to the zenith, and eight bearings from y. */
export function claimsPointsM(heightM: number): Vector[] {
  const arc = [3, 2, 1, 0].map((i): Vector => [0, 10 * Math.sin((i * Math.PI) / 8), 10 * Math.cos((i * Math.PI) / 8)]);
  const ring = Array.from({ length: 8 }, (_, i): Vector => {
    const bearing = (i * Math.PI) / 4;
    return [10 * Math.sin(bearing), 10 * Math.cos(bearing), heightM];
  });
  return [[0, 100, heightM], [100, 0, heightM], [0, 10, 0], ...arc, ...ring];
}

/** From the fields at `claimsPointsM`. */
export function fieldMeasures({ frequencyHz, fields, feeds }: SourceField): FieldMeasures {
  const [alongY, alongX, surface, ...near] = fields.map(levelDb);
  const [arc, ring] = [near.slice(0, 4), near.slice(4)];
  return {
    frequencyHz,
    coefficient: (ring[0] - alongY) / 20,
    crossCoefficient: (ring[2] - alongX) / 20,
    verticalWaveShare: (abs(fields[0].hAPerM[0]) / fieldStrength(fields[0].hAPerM)) ** 2,
    zenithDb: arc[3] - ring[0],
    zenithOverSurfaceDb: arc[3] - surface,
    peakOverHorizontalDb: Math.max(...arc, ring[0]) - ring[0],
    azimuthRippleDb: Math.max(...ring) - Math.min(...ring),
    impedanceOhm: feeds[0]?.impedanceOhm ?? null,
  };
}

/** The lowest frequency at which `value` falls through zero, interpolated in log frequency. */
export function firstFallHz(sweep: FieldMeasures[], value: (at: FieldMeasures) => number): number | null {
  const i = sweep.findIndex((at, n) => n > 0 && value(sweep[n - 1]) > 0 && value(at) <= 0);
  if (i < 0) return null;
  const [before, after] = [sweep[i - 1], sweep[i]];
  return (
    before.frequencyHz * (after.frequencyHz / before.frequencyHz) ** (value(before) / (value(before) - value(after)))
  );
}

/** Trapezoid weights for a mean over log frequency. They sum to 1. */
function logFrequencyWeights(frequenciesHz: number[]): number[] {
  const at = (i: number): number => Math.log(frequenciesHz[Math.max(0, Math.min(frequenciesHz.length - 1, i))]);
  return frequenciesHz.map((_, i) => (at(i + 1) - at(i - 1)) / (2 * (at(Infinity) - at(0))));
}

export function fieldClaims(sweep: FieldMeasures[]): FieldClaims {
  const at = (frequencyHz: number): FieldMeasures => sweep.find((entry) => entry.frequencyHz === frequencyHz)!;
  const plateau = sweep.filter(({ frequencyHz }) => frequencyHz <= 10e6);
  const weights = logFrequencyWeights(plateau.map(({ frequencyHz }) => frequencyHz));
  const coefficients = plateau.map(({ coefficient }) => coefficient);
  return {
    plateauCoefficient: {
      mean: coefficients.reduce((total, x, i) => total + weights[i] * x, 0),
      min: Math.min(...coefficients),
      max: Math.max(...coefficients),
    },
    coefficientAt10MHz: at(10e6).coefficient,
    coefficientAt30MHz: at(30e6).coefficient,
    crossCoefficientAt30MHz: at(30e6).crossCoefficient,
    zenithAt1MHzDb: at(1e6).zenithDb,
    zenithAt10MHzDb: at(10e6).zenithDb,
    zenithOverSurfaceAt10MHzDb: at(10e6).zenithOverSurfaceDb,
    peakOverHorizontalAt10MHzDb: at(10e6).peakOverHorizontalDb,
    patternChangeHz: firstFallHz(sweep, ({ zenithDb }) => zenithDb - sweep[0].zenithDb + 3),
    zenithCrossingHz: firstFallHz(sweep, ({ zenithDb }) => zenithDb),
    azimuthRippleDb: Math.max(...sweep.map(({ azimuthRippleDb }) => azimuthRippleDb)),
  };
}
