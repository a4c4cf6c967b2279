import assert from "node:assert/strict";
import { test } from "node:test";
import { distanceMoments, distanceSampler, neighbourDistancesM } from "../../lib/models/distance";
import { seededRandom } from "../../lib/base/numerics/random";
import { assertClose } from "../helpers";

const disc = { kind: "macroscopic", siteAreaM2: 279, penetration: 0.01 } as const;
const block = { kind: "microscopic", siteAreaM2: 12.4 ** 2, roadWidthM: 5 } as const;

test("eq. (2) matches the midpoint rule on its integrals (error of order 1/n²)", () => {
  const [radius, steps] = [Math.sqrt(27900 / Math.PI), 10_000];
  const radii = Array.from({ length: steps }, (_, i) => ((i + 0.5) * radius) / steps);
  const expect = (f) => radii.reduce((sum, r) => sum + (f(r) * 2 * r) / radius / steps, 0);
  const { meanM, stdM } = distanceMoments(disc);
  const mean = expect((r) => r);
  assertClose(meanM, mean, 1e-6);
  assertClose(stdM, Math.sqrt(expect((r) => (r - mean) ** 2)), 1e-6);
});

test("the lots' centres give the distances of eq. (3), in its order (closed form)", () => {
  const [a, w] = [12.4, 5];
  const [corner, far] = [Math.SQRT2 * a, Math.sqrt(a * a + (a + w) ** 2)];
  const expected = [a, corner, a, corner, a, far, a + w, far];
  neighbourDistancesM(block).forEach((r, j) => assertClose(r, expected[j], 1e-12));
});

test("both models give the paper's printed distances, to half of the last digit", () => {
  assertClose(distanceMoments(disc).meanM, 63, 0.5);
  assertClose(distanceMoments(disc).stdM, 22, 0.5);
  assertClose(distanceMoments(block).meanM, 16.6, 0.05);
  assertClose(distanceMoments(block).stdM, 3.5, 0.05);
});

test("sampled distances have each model's mean (four standard errors)", () => {
  for (const model of [disc, block]) {
    const [sample, random, count] = [distanceSampler(model), seededRandom(1), 50_000];
    let sum = 0;
    for (let i = 0; i < count; i++) sum += sample(random);
    const { meanM, stdM } = distanceMoments(model);
    assertClose(sum / count, meanM, (4 * stdM) / Math.sqrt(count));
  }
});

test("bad input is refused with the argument's name and range", () => {
  assert.throws(() => distanceMoments({ ...disc, siteAreaM2: -1 }), /siteAreaM2 must be a finite number above 0/);
  for (const penetration of [0, 1.01, NaN, "0.5", undefined]) {
    assert.throws(() => distanceMoments({ ...disc, penetration }), /penetration must be in \(0, 1\]/);
  }
  assert.throws(() => distanceMoments({ ...block, roadWidthM: -1 }), /roadWidthM must be .* 0 or above/);
  assert.throws(() => distanceMoments({ siteAreaM2: 1 }), /model.kind must be/);
});
