/** Sines and cosines, two at a time. */
import { C } from "./complex";

/** The results of `sincos`. */
export let sines = f64x2.splat(0);
export let cosines = f64x2.splat(0);

/** 1/n! up to n = 17. A constant is quicker to load than to build in a register. */
// prettier-ignore
const FACTORIALS = memory.data<f64>([
  1, 1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
  1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800, 1.0 / 87178291200, 1.0 / 1307674368000, 1.0 / 20922789888000,
  1.0 / 355687428096000,
]);

export class Series {
  /** Σ sⁿ/(2n + first)! up to n = 8, which with s = ±x² and `first` 0 or 1 is cosh, cos, sinh(x)/x or sin(x)/x. */
  @inline static sum(s: v128, first: i32): v128 {
    const s2 = f64x2.mul(s, s);
    let high = C.addLanes(Series.pair(s, first + 12), s2, Series.term(first + 16));
    high = C.addLanes(Series.pair(s, first + 8), s2, high);
    high = C.addLanes(Series.pair(s, first + 4), s2, high);
    return C.addLanes(Series.term(first), s, C.addLanes(Series.term(first + 2), s, high));
  }

  @inline private static pair(s: v128, n: i32): v128 {
    return C.addLanes(Series.term(n), s, Series.term(n + 2));
  }

  @inline private static term(n: i32): v128 {
    return v128.load_splat<f64>(FACTORIALS + 8 * n);
  }
}

/** For angles up to 10⁶ radians. A small angle's sine keeps its relative accuracy. */
export function sincos(angles: v128): void {
  // Adding 1.5·2⁵² rounds to a whole number, and leaves it in the lowest bits.
  const shifted = C.addScaled(f64x2.splat(6755399441055744.0), angles, 2 / Math.PI);
  const quarters = C.sub(shifted, f64x2.splat(6755399441055744.0));
  const x = C.addScaled(C.addScaled(angles, quarters, -1.5707963267341256), quarters, -6.077100506506192e-11);
  const square = f64x2.neg(f64x2.mul(x, x));
  const sin = f64x2.mul(x, Series.sum(square, 1));
  const cos = Series.sum(square, 0);
  const odd = i64x2.neg(v128.and(shifted, i64x2.splat(1)));
  const sign = f64x2.splat(-0.0);
  sines = v128.xor(v128.bitselect(cos, sin, odd), v128.and(i64x2.shl(shifted, 62), sign));
  const next = i64x2.add(shifted, i64x2.splat(1));
  cosines = v128.xor(v128.bitselect(sin, cos, odd), v128.and(i64x2.shl(next, 62), sign));
}

export function exp(z: v128): v128 {
  const size = Math.exp(C.re(z));
  if (C.im(z) == 0) return C.of(size, 0);
  sincos(z);
  return C.scale(v128.shuffle<f64>(cosines, sines, 1, 3), size);
}
