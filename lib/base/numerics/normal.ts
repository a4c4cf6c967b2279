/** The standard normal distribution. */
import { requireNumber } from "../checks";

export function normalDensity(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** Φ(z), to about 10⁻¹³ of its own size however far down the tail. For an upper tail use Φ(−z), not 1 − Φ(z). */
export function normalCdf(z: number): number {
  const size = Math.abs(z);
  if (size < 2) {
    // Abramowitz and Stegun 26.2.11.
    let [sum, term] = [z, z];
    for (let n = 3; n < 60; n += 2) sum += term *= (z * z) / n;
    return 0.5 + normalDensity(z) * sum;
  }
  // Laplace's continued fraction, Abramowitz and Stegun 26.2.14.
  let fraction = size;
  for (let n = 120; n > 0; n--) fraction = size + n / fraction;
  const tail = normalDensity(size) / fraction;
  return z < 0 ? tail : 1 - tail;
}

/** The inverse of `normalCdf`, by Newton's method on log Φ, which is concave, from a start below the root. */
export function normalQuantile(probability: number): number {
  requireNumber("probability", probability, "in (0, 1)", (p) => p > 1e-305 && p < 1);
  if (probability >= 0.5) return probability === 0.5 ? 0 : -normalQuantile(1 - probability);
  let z = -Math.sqrt(-2 * Math.log(probability));
  for (let step = 0; step < 7; step++) {
    const cdf = normalCdf(z);
    z -= (Math.log(cdf / probability) * cdf) / normalDensity(z);
  }
  return z;
}
