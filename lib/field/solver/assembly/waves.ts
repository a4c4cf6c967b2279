/** Sines and cosines two at a time, and the Bessel function J0. */
import { C } from "./complex";

/** The results of `sincos`. */
export let sines = f64x2.splat(0);
export let cosines = f64x2.splat(0);

class Series {
  /** 1 − x²·rest/divisor. */
  @inline static step(x2: v128, rest: v128, divisor: f64): v128 {
    return C.addLanes(f64x2.splat(1), C.scale(x2, -1 / divisor), rest);
  }
}

/** For angles up to 10⁶ radians. A small angle's sine keeps its relative accuracy. */
export function sincos(angles: v128): void {
  // Adding 1.5·2⁵² rounds to a whole number, and leaves it in the lowest bits.
  const shifted = C.addScaled(f64x2.splat(6755399441055744.0), angles, 2 / Math.PI);
  const quarters = C.sub(shifted, f64x2.splat(6755399441055744.0));
  const x = C.addScaled(C.addScaled(angles, quarters, -1.5707963267341256), quarters, -6.077100506506192e-11);
  const x2 = f64x2.mul(x, x);
  let sin = Series.step(x2, Series.step(x2, f64x2.splat(1), 210), 156);
  let cos = Series.step(x2, Series.step(x2, Series.step(x2, f64x2.splat(1), 240), 182), 132);
  sin = Series.step(x2, Series.step(x2, Series.step(x2, sin, 110), 72), 42);
  cos = Series.step(x2, Series.step(x2, Series.step(x2, cos, 90), 56), 30);
  sin = f64x2.mul(x, Series.step(x2, Series.step(x2, sin, 20), 6));
  cos = Series.step(x2, Series.step(x2, cos, 12), 2);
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

/** Below this the power series loses under five digits, and above it Hankel's expansion is good to eleven. */
const HANKEL_FROM: f64 = 13;

function seriesTerms(size: f64): i32 {
  return 9 + <i32>(1.6 * size);
}

function hankelTerms(size: f64): i32 {
  return size > 300 ? 2 : size > 60 ? 3 : size > 25 ? 5 : 10;
}

/** The ratio of the terms in 1/zⁿ and 1/zⁿ⁻² of Hankel's expansion, DLMF 10.17.1 and 10.17.3, for n even and odd. */
function hankelRatios(pair: i32): v128 {
  const n = C.add(f64x2.splat(<f64>(2 * pair)), f64x2(0, 1));
  const root = f64x2.mul(C.addScaled(f64x2.splat(-1), n, 2), C.addScaled(f64x2.splat(-3), n, 2));
  return f64x2.div(f64x2.mul(root, root), f64x2.mul(C.scale(n, 64), C.sub(f64x2.splat(1), n)));
}

/** J0 of two rising real arguments. */
export function besselPair(x: v128): v128 {
  const one = f64x2.splat(1);
  if (C.im(x) < HANKEL_FROM) {
    const square = C.scale(f64x2.mul(x, x), -0.25);
    let sum = one;
    for (let n = <f64>seriesTerms(C.im(x)); n > 0; n--) sum = C.addLanes(one, C.scale(square, 1 / (n * n)), sum);
    return sum;
  }
  if (C.re(x) < HANKEL_FROM) {
    return v128.shuffle<f64>(besselPair(f64x2.splat(C.re(x))), besselPair(f64x2.splat(C.im(x))), 0, 2);
  }
  const w = f64x2.div(one, x);
  const w2 = f64x2.mul(w, w);
  let p = one;
  let q = one;
  for (let pair = hankelTerms(C.re(x)); pair > 0; pair--) {
    const ratios = hankelRatios(pair);
    p = C.addLanes(one, C.scale(w2, C.re(ratios)), p);
    q = C.addLanes(one, C.scale(w2, C.im(ratios)), q);
  }
  sincos(x);
  const sum = C.addLanes(f64x2.mul(p, C.add(sines, cosines)), f64x2.mul(q, C.scale(w, 0.125)), C.sub(sines, cosines));
  return f64x2.mul(sum, f64x2.sqrt(C.scale(w, 1 / Math.PI)));
}

/** J0 within a few units of the positive real axis. */
export function bessel(z: v128): v128 {
  const one = C.of(1, 0);
  const size = C.abs(z);
  if (size < HANKEL_FROM) {
    const square = C.scale(C.mul(z, z), -0.25);
    let sum = one;
    for (let n = <f64>seriesTerms(size); n > 0; n--) sum = C.add(one, C.mul(C.scale(square, 1 / (n * n)), sum));
    return sum;
  }
  const w = C.div(one, z);
  const w2 = C.mul(w, w);
  let p = one;
  let q = one;
  for (let pair = hankelTerms(size); pair > 0; pair--) {
    const ratios = hankelRatios(pair);
    p = C.add(one, C.mul(C.scale(w2, C.re(ratios)), p));
    q = C.add(one, C.mul(C.scale(w2, C.im(ratios)), q));
  }
  const growth = Math.exp(C.im(z));
  const cosh = (growth + 1 / growth) / 2;
  const sinh = (growth - 1 / growth) / 2;
  sincos(z);
  const plus = C.re(sines) + C.re(cosines);
  const minus = C.re(sines) - C.re(cosines);
  const ofP = C.mul(p, C.of(plus * cosh, -minus * sinh));
  const ofQ = C.mul(C.mul(q, C.scale(w, 0.125)), C.of(minus * cosh, plus * sinh));
  return C.mul(C.add(ofP, ofQ), C.sqrt(C.scale(w, 1 / Math.PI)));
}
