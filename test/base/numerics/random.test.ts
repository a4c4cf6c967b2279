import assert from "node:assert/strict";
import { test } from "node:test";
import { sampleCorrelation } from "simple-statistics";
import { normalCdf } from "../../../lib/base/numerics/normal";
import { seededRandom } from "../../../lib/base/numerics/random";
import { assertClose } from "../../helpers";

const COUNT = 100_000;
const draw = (seed, kind) => {
  const random = seededRandom(seed);
  return Array.from({ length: COUNT }, () => random[kind]());
};

test("a seed fixes the stream, and must be a whole number", () => {
  assert.deepEqual(draw(7, "normal").slice(0, 9), draw(7, "normal").slice(0, 9));
  assert.throws(() => seededRandom(0.5), /seed must be a whole number/);
});

test("draws follow their distributions (Kolmogorov–Smirnov at the 0.1 % level, 1.95/√n)", () => {
  for (const [kind, cdf] of Object.entries({ uniform: (u) => u, normal: normalCdf })) {
    const sorted = Float64Array.from(draw(0, kind)).sort();
    const gap = sorted.reduce((worst, value, i) => Math.max(worst, Math.abs(cdf(value) - (i + 0.5) / COUNT)), 0);
    assertClose(gap, 0, 1.95 / Math.sqrt(COUNT), kind);
  }
});

test("successive draws and neighbouring seeds are uncorrelated (four standard errors)", () => {
  const [one, two] = [draw(1, "normal"), draw(2, "normal")];
  assertClose(sampleCorrelation(one, two), 0, 4 / Math.sqrt(COUNT));
  assertClose(sampleCorrelation(one.slice(1), one.slice(0, -1)), 0, 4 / Math.sqrt(COUNT));
});
