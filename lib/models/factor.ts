/** The probability factor for location coincidence, P8: how much weaker the field is at a receiver than on test. */
import { mean, standardDeviation } from "simple-statistics";
import { requireFinite, requireFraction, requireNonNegative, requireNumber, requirePositive } from "../base/checks";
import { normalQuantile } from "../base/numerics/normal";
import type { Random } from "../base/numerics/random";
import { discRadiusM, neighbourDistancesM, requireDwellingModel } from "./distance";
import type { DistanceMoments, DwellingModel } from "./distance";

/** Where limits are usually measured. */
export const MEASUREMENT_DISTANCE_M = 10;

/** A field that falls as r⁻ˣ. */
export interface PowerLaw {
  /** x, the propagation coefficient. */
  coefficient: number;
  /** d, where the factor is 0 dB. Default 10. */
  measurementDistanceM?: number;
}

/** The factor's mean and standard deviation. */
export interface FactorMoments {
  meanDb: number;
  stdDb: number;
}

/** One column of the paper's Table 1. */
export interface PaperFactor extends FactorMoments {
  /** The factor one deviation nearer than the mean distance: row A of Table 1. */
  nearDb: number;
  /** The factor one deviation farther: row C. */
  farDb: number;
}

/** The factor over all the receivers of a model. */
export interface FactorDistribution extends FactorMoments {
  /** Probability per dB. It is 0 everywhere if all the probability lies in `masses`. */
  density(factorDb: number): number;
  /** The values that have a probability of their own, ascending. The macroscopic model has none. */
  masses: { factorDb: number; probability: number }[];
  /** The share of receivers whose factor is at most `factorDb`. */
  cdf(factorDb: number): number;
  /** The share whose factor is at least `factorDb`: those that a limit relaxed by so much still protects. */
  shareAtLeast(factorDb: number): number;
  /** The lowest factor, in dB, at which `cdf` reaches `probability`. */
  quantile(probability: number): number;
  /** One receiver's factor, in dB. */
  sample(random: Random): number;
}

/** Eq. (1) as a function of distance alone, with the law checked once. */
export function powerLawFactor(law: PowerLaw): (distanceM: number) => number {
  const { coefficient, measurementDistanceM = MEASUREMENT_DISTANCE_M } = law;
  requirePositive("coefficient", coefficient);
  requirePositive("measurementDistanceM", measurementDistanceM);
  return (distanceM) => 20 * coefficient * Math.log10(distanceM / measurementDistanceM);
}

/** 20·x·log₁₀(r/d). Yamanaka et al. (2019), eq. (1). */
export function locationFactorDb(distanceM: number, law: PowerLaw): number {
  requirePositive("distanceM", distanceM);
  return powerLawFactor(law)(distanceM);
}

/** The method of Table 1, unrounded: eq. (1) at the mean distance, and half its rise across ± one deviation. */
export function paperFactor({ meanM, stdM }: DistanceMoments, law: PowerLaw): PaperFactor {
  requirePositive("meanM", meanM);
  requireNumber("stdM", stdM, `0 or above, and below meanM (${meanM})`, (value) => value >= 0 && value < meanM);
  const [nearDb, meanDb, farDb] = [meanM - stdM, meanM, meanM + stdM].map(powerLawFactor(law));
  return { meanDb, stdDb: (farDb - nearDb) / 2, nearDb, farDb };
}

/** μ − tσ: the level that a share `confidence` of receivers would exceed if the factor were normal. */
export function normalLevelDb({ meanDb, stdDb }: FactorMoments, confidence: number): number {
  requireFinite("meanDb", meanDb);
  requireNonNegative("stdDb", stdDb);
  requireConfidence(confidence);
  return meanDb - normalQuantile(confidence) * stdDb;
}

export function requireConfidence(confidence: number): void {
  requireNumber("confidence", confidence, "in (0, 1)", (value) => value > 0 && value < 1);
}

/** The distribution of eq. (1) over the receivers of a model, with no approximation. */
export function exactFactor(model: DwellingModel, law: PowerLaw): FactorDistribution {
  requireDwellingModel(model);
  const factorAt = powerLawFactor(law);
  if (model.kind === "microscopic") return equallyLikely(neighbourDistancesM(model).map(factorAt));
  return discFactor(factorAt(discRadiusM(model)), (10 * law.coefficient) / Math.LN10);
}

/** In a disc (r/r_p)² is uniform, so the factor is its value at the rim less an exponential variable. */
function discFactor(rimDb: number, scaleDb: number): FactorDistribution {
  const cdf = (factorDb: number): number => {
    requireFinite("factorDb", factorDb);
    return factorDb < rimDb ? Math.exp((factorDb - rimDb) / scaleDb) : 1;
  };
  return {
    meanDb: rimDb - scaleDb,
    stdDb: scaleDb,
    density: (factorDb) => (factorDb > rimDb ? 0 : cdf(factorDb) / scaleDb),
    masses: [],
    cdf,
    shareAtLeast: (factorDb) => 1 - cdf(factorDb),
    quantile(probability) {
      requireFraction("probability", probability);
      return rimDb + scaleDb * Math.log(probability);
    },
    sample: (random) => rimDb + scaleDb * Math.log(random.uniform()),
  };
}

function equallyLikely(factorsDb: number[]): FactorDistribution {
  const sorted = [...factorsDb].sort((a, b) => a - b);
  const share = (factorDb: number, counts: (value: number) => boolean): number => {
    requireFinite("factorDb", factorDb);
    return sorted.filter(counts).length / sorted.length;
  };
  return {
    meanDb: mean(sorted),
    stdDb: standardDeviation(sorted),
    density: (factorDb) => share(factorDb, () => false),
    masses: [...new Set(sorted)].map((factorDb) => ({ factorDb, probability: share(factorDb, (v) => v === factorDb) })),
    cdf: (factorDb) => share(factorDb, (value) => value <= factorDb),
    shareAtLeast: (factorDb) => share(factorDb, (value) => value >= factorDb),
    quantile(probability) {
      requireFraction("probability", probability);
      return sorted[Math.ceil(probability * sorted.length) - 1];
    },
    sample: (random) => sorted[Math.floor(random.uniform() * sorted.length)],
  };
}
