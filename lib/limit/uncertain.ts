/** Inputs that are a number or a distribution. */
import type { Uncertain } from "./study";

export interface Moments {
  mean: number;
  std: number;
}

export function moments(input: Uncertain): Moments {
  if (typeof input === "number") return { mean: input, std: 0 };
  if (input.distribution === "uniform") {
    return { mean: (input.low + input.high) / 2, std: (input.high - input.low) / Math.sqrt(12) };
  }
  if (input.distribution !== "discrete") return { mean: input.mean, std: input.std };
  const { values, weights } = input;
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const expect = (of: (value: number) => number): number =>
    values.reduce((sum, value, i) => sum + (weights[i] / total) * of(value), 0);
  const mean = expect((value) => value);
  return { mean, std: Math.sqrt(expect((value) => (value - mean) ** 2)) };
}
