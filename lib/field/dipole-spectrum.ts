/**
 * What a lossy ground reflects of a dipole's fields, beyond what a perfect one does. Taking the perfect image out first
 * keeps the small field over sea or metal from being a difference of large numbers. The integrals depend on neither the
 * moment nor the bearing, so all points of a ring share them.
 */
import { besselJ01 } from "../base/numerics/bessel";
import { scale, sqrt, type Complex } from "../base/numerics/complex";
import { integrateSpectrum, type SpectralIntegral } from "./sommerfeld";

/**
 * The integrals in order. Each is named for a part of F or C of dipole.ts, and then for the part of the moment that
 * makes it. The vertical F of a radial moment is minus the radial F of a vertical one.
 */
export const INTEGRALS = [
  "radialF/vertical",
  "radialF/radial",
  "azimuthalF/azimuthal",
  "verticalF/vertical",
  "radialC/azimuthal",
  "azimuthalC/vertical",
  "azimuthalC/radial",
  "verticalC/azimuthal",
] as const;

/** A complex number that is changed in place, since the integrand is called millions of times. */
class Register {
  re = 0.5;
  im = 0.5;

  set(re: number, im: number): this {
    this.re = re;
    this.im = im;
    return this;
  }

  product(a: Register, b: Register): this {
    return this.set(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
  }

  /** factor·a/(re + j·im). */
  quotient(a: Register, factor: number, re: number, im: number): this {
    const size = factor / (re * re + im * im);
    return this.set((a.re * re + a.im * im) * size, (a.im * re - a.re * im) * size);
  }

  /** The root of a number in the upper half plane. */
  root(re: number, im: number): this {
    const large = Math.sqrt((Math.sqrt(re * re + im * im) + Math.abs(re)) / 2);
    return re >= 0 ? this.set(large, im / (2 * large)) : this.set(im / (2 * large), large);
  }
}

/** Writes a·b + factor·c·d as integral `index`. */
function put(out: Float64Array, index: number, a: Register, b: Register, factor = 0, c = a, d = b): void {
  out[2 * index] = a.re * b.re - a.im * b.im + factor * (c.re * d.re - c.im * d.im);
  out[2 * index + 1] = a.re * b.im + a.im * b.re + factor * (c.re * d.im + c.im * d.re);
}

const registers = Array.from({ length: 15 }, () => new Register());
const [lambda, lambda2, u, u1, te, tm, weight, au, bu, auu, j0, ratio, slope, lambdaJ1, spare] = registers;
const bessel = new Float64Array(4);

export function ringIntegrals(
  magnetic: boolean,
  epsilon: Complex,
  k: number,
  rangeM: number,
  heightSumM: number,
): SpectralIntegral {
  const [epsilonRe, epsilonIm] = epsilon;
  const [a, b] = magnetic ? [te, tm] : [tm, te];

  function integrand(at: Complex, out: Float64Array): void {
    lambda2.product(lambda.set(at[0], at[1]), lambda);
    u.root(lambda2.re - k * k, lambda2.im);
    u1.root(lambda2.re - epsilonRe * k * k, lambda2.im - epsilonIm * k * k);
    const decay = Math.exp(-u.re * heightSumM) / (4 * Math.PI);
    spare.set(Math.cos(u.im * heightSumM), -Math.sin(u.im * heightSumM));
    weight.product(weight.quotient(lambda, decay, u.re, u.im), spare);
    // The reflection coefficients of Hz and Ez, less their values over a perfect ground, −1 and +1.
    te.product(te.quotient(u, 2, u.re + u1.re, u.im + u1.im), weight);
    tm.quotient(u1, -2, epsilonRe * u.re - epsilonIm * u.im + u1.re, epsilonRe * u.im + epsilonIm * u.re + u1.im);
    tm.product(tm, weight);
    auu.product(au.product(a, u), u);
    bu.product(b, u);

    besselJ01(lambda.re * rangeM, lambda.im * rangeM, bessel);
    j0.set(bessel[0], bessel[1]);
    lambdaJ1.product(lambda, spare.set(bessel[2], bessel[3]));
    if (rangeM > 1e-100) ratio.quotient(spare, 1, lambda.re * rangeM, lambda.im * rangeM);
    else ratio.set(0.5, 0);
    slope.set(j0.re - ratio.re, j0.im - ratio.im);

    put(out, 0, au, lambdaJ1);
    put(out, 1, auu, slope, k * k, b, ratio);
    put(out, 2, auu, ratio, k * k, b, slope);
    put(out, 3, a, spare.product(lambda2, j0));
    put(out, 4, bu, slope, -1, au, ratio);
    put(out, 5, a, lambdaJ1);
    put(out, 6, au, slope, -1, bu, ratio);
    put(out, 7, spare.set(-b.re, -b.im), lambdaJ1);
  }

  const groundWavenumberPerM = scale(sqrt(epsilon), k);
  return integrateSpectrum({
    wavenumberPerM: k,
    groundWavenumberPerM,
    rangeM,
    heightSumM,
    components: INTEGRALS.length,
    integrand,
  });
}
