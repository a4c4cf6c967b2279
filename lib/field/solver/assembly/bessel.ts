/** J0(λρ) at the points λ of one panel, two at a time, for many ρ. The points rise. */
import { C, floatAt } from "./complex";
import { hankelTable, seriesTable } from "./rules";
import { Series, cosines, sincos, sines } from "./waves";

export const POINTS = 10;
/** A panel holds λ, 1/λ and 1/√(πλ), each as a row of real parts and a row of imaginary parts. */
const ROW = 8 * POINTS;
export const PANEL_BYTES = 6 * ROW;

/** Below this the power series loses about five digits, and above it Hankel's expansion is good to eleven. */
const HANKEL_FROM: f64 = 13;

function seriesTerms(size: f64): i32 {
  return 9 + <i32>(1.6 * size);
}

function hankelTerms(size: f64): i32 {
  return size > 300 ? 2 : size > 60 ? 3 : size > 25 ? 5 : 10;
}

function putParts(at: usize, value: v128): void {
  store<f64>(at, C.re(value));
  store<f64>(at, C.im(value), ROW);
}

export function putPoint(panel: usize, point: i32, lambda: v128): void {
  const inverse = C.div(C.of(1, 0), lambda);
  putParts(panel + 8 * point, lambda);
  putParts(panel + 8 * point + 2 * ROW, inverse);
  putParts(panel + 8 * point + 4 * ROW, C.sqrt(C.scale(inverse, 1 / Math.PI)));
}

/** Writes a row of values, for a panel on the real axis. */
export function besselOnAxis(panel: usize, rho: f64, values: usize): void {
  const inverse = 1 / rho;
  const root = Math.sqrt(inverse);
  for (const end = values + ROW; values < end; values += 16, panel += 16) {
    const x = C.scale(v128.load(panel), rho);
    let sum = f64x2.splat(0);
    if (C.re(x) < HANKEL_FROM) {
      const square = f64x2.mul(x, x);
      for (let n = seriesTerms(C.im(x)); n >= 0; n--)
        sum = C.addLanes(f64x2.splat(floatAt(seriesTable(), n)), square, sum);
    } else {
      const w = C.scale(v128.load(panel, 2 * ROW), inverse);
      const w2 = f64x2.mul(w, w);
      let p = sum;
      let q = sum;
      for (let n = hankelTerms(C.re(x)); n >= 0; n--) {
        p = C.addLanes(f64x2.splat(floatAt(hankelTable(), 2 * n)), w2, p);
        q = C.addLanes(f64x2.splat(floatAt(hankelTable(), 2 * n + 1)), w2, q);
      }
      sincos(x);
      sum = C.addLanes(f64x2.mul(p, C.add(sines, cosines)), f64x2.mul(q, w), C.sub(sines, cosines));
      sum = f64x2.mul(sum, C.scale(v128.load(panel, 4 * ROW), root));
    }
    v128.store(values, sum);
  }
}

/** The parts of the products (a + jb)(c + jd), lane by lane. */
class Product {
  @inline static re(a: v128, b: v128, c: v128, d: v128): v128 {
    return C.sub(f64x2.mul(a, c), f64x2.mul(b, d));
  }
  @inline static im(a: v128, b: v128, c: v128, d: v128): v128 {
    return C.addLanes(f64x2.mul(a, d), b, c);
  }
}

/** The results of `polynomial`. */
let sumRe = f64x2.splat(0);
let sumIm = f64x2.splat(0);

/** A real polynomial in the squares of two complex numbers. Its coefficients lie `step` floats apart. */
function polynomial(coefficients: usize, step: i32, degree: i32, re: v128, im: v128): void {
  const squareRe = Product.re(re, im, re, im);
  const squareIm = Product.im(re, im, re, im);
  let a = f64x2.splat(floatAt(coefficients, step * degree));
  let b = f64x2.splat(0);
  while (degree-- > 0) {
    const next = C.add(Product.re(a, b, squareRe, squareIm), f64x2.splat(floatAt(coefficients, step * degree)));
    b = Product.im(a, b, squareRe, squareIm);
    a = next;
  }
  sumRe = a;
  sumIm = b;
}

/** Writes a row of real parts and a row of imaginary parts, for a panel on which Im λρ is at most 2. */
export function besselOffAxis(panel: usize, rho: f64, values: usize): void {
  const inverse = 1 / rho;
  const root = Math.sqrt(inverse);
  for (const end = values + ROW; values < end; values += 16, panel += 16) {
    const x = C.scale(v128.load(panel), rho);
    const y = C.scale(v128.load(panel, ROW), rho);
    if (C.re(x) < HANKEL_FROM) {
      polynomial(seriesTable(), 1, seriesTerms(C.im(x) + C.im(y)), x, y);
      v128.store(values, sumRe);
      v128.store(values, sumIm, ROW);
      continue;
    }
    const wRe = C.scale(v128.load(panel, 2 * ROW), inverse);
    const wIm = C.scale(v128.load(panel, 3 * ROW), inverse);
    polynomial(hankelTable() + 8, 2, hankelTerms(C.re(x)), wRe, wIm);
    const qRe = Product.re(sumRe, sumIm, wRe, wIm);
    const qIm = Product.im(sumRe, sumIm, wRe, wIm);
    polynomial(hankelTable(), 2, hankelTerms(C.re(x)), wRe, wIm);
    sincos(x);
    const plus = C.add(sines, cosines);
    const minus = C.sub(sines, cosines);
    const cosh = Series.sum(f64x2.mul(y, y), 0);
    const sinh = f64x2.mul(y, Series.sum(f64x2.mul(y, y), 1));
    // P·(sin z + cos z) + Q·(sin z − cos z) = even·cosh y + j·odd·sinh y.
    const evenRe = C.addLanes(f64x2.mul(sumRe, plus), qRe, minus);
    const evenIm = C.addLanes(f64x2.mul(sumIm, plus), qIm, minus);
    const oddRe = Product.re(qRe, sumRe, plus, minus);
    const oddIm = Product.re(qIm, sumIm, plus, minus);
    const re = Product.re(evenRe, oddIm, cosh, sinh);
    const im = C.addLanes(f64x2.mul(evenIm, cosh), oddRe, sinh);
    const sizeRe = C.scale(v128.load(panel, 4 * ROW), root);
    const sizeIm = C.scale(v128.load(panel, 5 * ROW), root);
    v128.store(values, Product.re(re, im, sizeRe, sizeIm));
    v128.store(values, Product.im(re, im, sizeRe, sizeIm), ROW);
  }
}
