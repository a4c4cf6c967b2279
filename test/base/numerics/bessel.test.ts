import { test } from "node:test";
import { besselJ01 } from "../../../lib/base/numerics/bessel";
import { assertClose } from "../../helpers";

/** The slow twin: Bessel's integral, Jn(z) = (1/π)∫cos(z sin θ − nθ) dθ, on enough points to be exact. */
function byIntegral(re, im) {
  const count = Math.ceil(re) + 100;
  const sums = [0, 0, 0, 0];
  for (let i = 0; i < count; i++) {
    const theta = ((i + 0.5) * Math.PI) / count;
    for (const n of [0, 1]) {
      const [a, b] = [re * Math.sin(theta) - n * theta, im * Math.sin(theta)];
      sums[2 * n] += (Math.cos(a) * Math.cosh(b)) / count;
      sums[2 * n + 1] -= (Math.sin(a) * Math.sinh(b)) / count;
    }
  }
  return sums;
}

const out = new Float64Array(4);

test("J0 and J1 agree with Bessel's integral across the strip, to the documented 1e-13·cosh(im)", () => {
  const near = Array.from({ length: 200 }, (_, i) => i * 0.1249);
  for (const re of [...near, 19.9999, 20, 40, 40.01, 100, 100.01, 1000, 1000.01, 12345.678, 1e5]) {
    for (const im of [0, 1e-9, -0.14, 0.28, 0.57, -0.99, 2.1, -3.7, 5]) {
      besselJ01(re, im, out);
      byIntegral(re, im).forEach((value, i) => assertClose(out[i], value, 1e-13 * Math.cosh(im), `${re}, ${im}: ${i}`));
    }
  }
});

test("J1(z)/z keeps its relative accuracy near zero, where the series gives 1/2", () => {
  besselJ01(1e-12, 2e-12, out);
  assertClose(out[2] / 1e-12, 0.5, 1e-14);
  assertClose(out[3] / 2e-12, 0.5, 1e-14);
});
