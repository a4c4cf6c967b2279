/**
 * Integration over the plane-wave spectrum, for integrands of the form f(λ)·exp(−u·h)·J(λρ) with u = √(λ² − k²).
 * It is adaptive, takes one point at a time and estimates its own error. The solver's tabulated integrals are tested
 * against dipoles computed with it, so it must share no path or rule with them.
 */
import type { Complex } from "../base/numerics/complex";
import { gaussLegendre, type Rule } from "../base/numerics/gauss";

export interface SpectralProblem {
  /** k, in air. */
  wavenumberPerM: number;
  groundWavenumberPerM: Complex;
  /** ρ, the horizontal distance. */
  rangeM: number;
  /** h, the source's height plus the observer's. */
  heightSumM: number;
  /** Complex values that the integrand has. */
  components: number;
  /** Writes the integrand at λ to `out`, real and imaginary parts in turn. */
  integrand: (lambda: Complex, out: Float64Array) => void;
}

/** The integral by two independent rules. Their difference estimates the error of `coarse`, and bounds that of `fine`. */
export interface SpectralIntegral {
  fine: Float64Array;
  coarse: Float64Array;
}

const PANEL_TOLERANCE = 1e-10;
const MAX_BISECTIONS = 12;
/** exp(−50) is negligible even beside the integrand's growth as λ³. */
const DECAY_LIMIT = 50;
/** The wave through the ground arrives weakened by exp(−|Im k₁|·ρ). Past this exponent its branch point is ignored. */
const GROUND_WAVE_LIMIT = 40;
const TAIL_HALF_PERIODS = { fine: 24, coarse: 21 };

/** The limit of partial sums that alternate about it, by repeated averaging of the later ones (Euler's transformation). */
function alternatingLimit(partialSums: Float64Array[]): Float64Array {
  const sums = partialSums.slice(partialSums.length / 3);
  const limit = new Float64Array(sums[0].length);
  // Averaging neighbours until one is left weights them binomially.
  let weight = 2 ** (1 - sums.length);
  sums.forEach((sum, i) => {
    for (let c = 0; c < limit.length; c++) limit[c] += weight * sum[c];
    weight *= (sums.length - 1 - i) / (i + 1);
  });
  return limit;
}

/**
 * ∫ from 0 to ∞, on a path that rises at 45° and then runs parallel to the real axis, above the branch points and the
 * surface-wave pole. It stays within 1/ρ of the axis, so the Bessel functions do not grow. Where exp(−u·h) has not
 * ended the integrand first, the oscillating tail is summed by half periods, which also holds on the surface (h = 0).
 */
export function integrateSpectrum(problem: SpectralProblem): SpectralIntegral {
  const { wavenumberPerM: k, groundWavenumberPerM: k1, rangeM, heightSumM } = problem;
  const size = 2 * problem.components;
  const [sample, finePanel, coarsePanel, fine, coarse] = Array.from({ length: 5 }, () => new Float64Array(size));
  const point: Complex = [0.5, 0.5];

  /** Applies a rule to a straight piece of the path, and returns the integral of the integrand's magnitude. */
  function apply({ nodes, weights }: Rule, from: Complex, step: Complex, sum: Float64Array): number {
    let magnitude = 0;
    sum.fill(0);
    for (let i = 0; i < nodes.length; i++) {
      point[0] = from[0] + nodes[i] * step[0];
      point[1] = from[1] + nodes[i] * step[1];
      problem.integrand(point, sample);
      const stepRe = weights[i] * step[0];
      const stepIm = weights[i] * step[1];
      for (let c = 0; c < size; c += 2) {
        const re = sample[c] * stepRe - sample[c + 1] * stepIm;
        const im = sample[c] * stepIm + sample[c + 1] * stepRe;
        sum[c] += re;
        sum[c + 1] += im;
        magnitude += Math.abs(re) + Math.abs(im);
      }
    }
    return magnitude;
  }

  function addPanel(from: Complex, step: Complex, depth = 0): void {
    const magnitude = apply(gaussLegendre(11), from, step, finePanel);
    apply(gaussLegendre(9), from, step, coarsePanel);
    let difference = 0;
    for (let c = 0; c < size; c++) difference += Math.abs(finePanel[c] - coarsePanel[c]);
    if (difference > PANEL_TOLERANCE * magnitude && depth < MAX_BISECTIONS) {
      const half: Complex = [step[0] / 2, step[1] / 2];
      addPanel(from, half, depth + 1);
      addPanel([from[0] + half[0], from[1] + half[1]], half, depth + 1);
      return;
    }
    for (let c = 0; c < size; c++) {
      fine[c] += finePanel[c];
      coarse[c] += coarsePanel[c];
    }
  }

  const reachM = Math.max(rangeM, heightSumM);
  const lift = Math.min(k / 2, 1 / reachM);
  const lastBranchPoint = Math.abs(k1[1]) * rangeM < GROUND_WAVE_LIMIT ? Math.max(k, k1[0]) : k;
  const tailFrom = lastBranchPoint + (6 * Math.PI) / rangeM;
  const decayedFrom = Math.hypot(k, DECAY_LIMIT / heightSumM);

  addPanel([0, 0], [lift, lift]);
  let lambda = lift;
  while (lambda < Math.min(tailFrom, decayedFrom)) {
    const width = Math.min(lambda, (2 * Math.PI) / reachM);
    addPanel([lambda, lift], [width, 0]);
    lambda += width;
  }
  if (lambda >= decayedFrom) return { fine, coarse };

  const halfPeriod = Math.PI / rangeM;
  const partialSums = Array.from({ length: TAIL_HALF_PERIODS.fine }, (_, n) => {
    addPanel([lambda + n * halfPeriod, lift], [halfPeriod, 0]);
    return { fine: fine.slice(), coarse: coarse.slice() };
  });
  const limit = (rule: keyof SpectralIntegral): Float64Array =>
    alternatingLimit(partialSums.slice(0, TAIL_HALF_PERIODS[rule]).map((sums) => sums[rule]));
  return { fine: limit("fine"), coarse: limit("coarse") };
}
