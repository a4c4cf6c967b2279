/** Quintic B-splines on an even grid. A set of six weights is stored in pairs, from the middle two outwards. */
import { C } from "./complex";

export class Spline {
  /** The weights at `t` in [0, 1). */
  @inline static weigh(weights: usize, t: f64): void {
    const p = C.of(1 - t, t);
    const p2 = f64x2.mul(p, p);
    const p5 = f64x2.mul(f64x2.mul(p2, p2), C.scale(p, 1.0 / 120));
    C.put(weights, 0, C.addScaled(Spline.quartic(p, p2, 26, 50, 20, -20, -20), p5, 10));
    C.put(weights, 1, C.addScaled(Spline.quartic(p, p2, 1, 5, 10, 10, 5), p5, -5));
    C.put(weights, 2, p5);
  }

  /** Their derivatives, where `t` changes at the rate `slope`. */
  @inline static weighSlopes(weights: usize, t: f64, slope: f64): void {
    const p = C.of(1 - t, t);
    const p2 = f64x2.mul(p, p);
    const rate = C.of(-slope, slope);
    C.put(weights, 0, f64x2.mul(rate, Spline.quartic(p, p2, 50, 40, -60, -80, 50)));
    C.put(weights, 1, f64x2.mul(rate, Spline.quartic(p, p2, 5, 20, 30, 20, -25)));
    C.put(weights, 2, f64x2.mul(rate, C.scale(f64x2.mul(p2, p2), 5.0 / 120)));
  }

  /** The weighted sum of six complex numbers that lie `stride` bytes apart. */
  @inline static sum(weights: usize, first: usize, stride: usize): v128 {
    const inner = Spline.pair(weights, first + 2 * stride, first + 3 * stride);
    const middle = Spline.pair(weights + 16, first + stride, first + 4 * stride);
    return C.add(C.add(inner, middle), Spline.pair(weights + 32, first, first + 5 * stride));
  }

  /** `count` such sums side by side, into `target`. */
  static sums(weights: usize, first: usize, stride: usize, count: i32, target: usize): void {
    const w0 = v128.load_splat<f64>(weights, 32);
    const w1 = v128.load_splat<f64>(weights, 16);
    const w2 = v128.load_splat<f64>(weights);
    const w3 = v128.load_splat<f64>(weights, 8);
    const w4 = v128.load_splat<f64>(weights, 24);
    const w5 = v128.load_splat<f64>(weights, 40);
    for (const end = target + 16 * count; target < end; target += 16, first += 16) {
      const outer = C.addLanes(f64x2.mul(w0, v128.load(first)), w5, v128.load(first + 5 * stride));
      const middle = C.addLanes(f64x2.mul(w1, v128.load(first + stride)), w4, v128.load(first + 4 * stride));
      const inner = C.addLanes(f64x2.mul(w2, v128.load(first + 2 * stride)), w3, v128.load(first + 3 * stride));
      v128.store(target, C.add(C.add(inner, middle), outer));
    }
  }

  @inline private static pair(weights: usize, left: usize, right: usize): v128 {
    const product = f64x2.mul(v128.load_splat<f64>(weights), v128.load(left));
    return C.addLanes(product, v128.load_splat<f64>(weights, 8), v128.load(right));
  }

  /** (a + bp + cp² + dp³ + ep⁴)/120 in each lane. */
  @inline private static quartic(p: v128, p2: v128, a: f64, b: f64, c: f64, d: f64, e: f64): v128 {
    const high = C.addScaled(C.addScaled(f64x2.splat(c / 120), p, d / 120), p2, e / 120);
    return C.addLanes(C.addScaled(f64x2.splat(a / 120), p, b / 120), p2, high);
  }
}
