import assert from "node:assert/strict";
import { test } from "node:test";
import { normalCdf, normalQuantile } from "../../../lib/base/numerics/normal";
import { assertClose } from "../../helpers";

// From mpmath's ncdf at 30 digits. Rounding z² costs up to z²·2⁻⁵³ of the result, which is 1.5e-13 at z = −37.
const REFERENCE = [
  [-37, 5.725571222524577e-300],
  [-20, 2.7536241186062337e-89],
  [-8, 6.220960574271784e-16],
  [-5, 2.866515718791939e-7],
  [-2, 0.02275013194817921],
  [-1.999, 0.022804176932658883],
  [-0.5, 0.3085375387259869],
  [0.8416, 0.7999940553550332],
  [3, 0.9986501019683699],
];

test("the cdf keeps its relative accuracy in the tail and across its change of method (mpmath)", () => {
  for (const [z, expected] of REFERENCE) assertClose(normalCdf(z) / expected, 1, 2e-13, `z = ${z}`);
  assert.deepEqual([-Infinity, 0, Infinity].map(normalCdf), [0, 0.5, 1]);
});

test("the quantile inverts the same values (mpmath; to rounding)", () => {
  for (const [z, probability] of REFERENCE) assertClose(normalQuantile(probability), z, 1e-12);
  assert.throws(() => normalQuantile(1), /probability must be in \(0, 1\)/);
});
