/** Complex arithmetic for code that is not hot. */

/** [real, imaginary]. */
export type Complex = [number, number];

export const add = (a: Complex, b: Complex): Complex => [a[0] + b[0], a[1] + b[1]];
export const sub = (a: Complex, b: Complex): Complex => [a[0] - b[0], a[1] - b[1]];
export const mul = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
export const scale = (a: Complex, factor: number): Complex => [a[0] * factor, a[1] * factor];
export const abs = (a: Complex): number => Math.sqrt(a[0] * a[0] + a[1] * a[1]);

export function div(a: Complex, b: Complex): Complex {
  const norm = b[0] * b[0] + b[1] * b[1];
  return [(a[0] * b[0] + a[1] * b[1]) / norm, (a[1] * b[0] - a[0] * b[1]) / norm];
}

export function exp(a: Complex): Complex {
  const size = Math.exp(a[0]);
  return [size * Math.cos(a[1]), size * Math.sin(a[1])];
}

/** The root whose real part is not negative. A small real or imaginary part keeps its relative accuracy. */
export function sqrt(a: Complex): Complex {
  const large = Math.sqrt((abs(a) + Math.abs(a[0])) / 2);
  if (large === 0) return [0, 0];
  const small = a[1] / (2 * large);
  return a[0] >= 0 ? [large, small] : [Math.abs(small), a[1] < 0 ? -large : large];
}
