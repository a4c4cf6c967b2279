import assert from "node:assert/strict";
import { test } from "node:test";
import { distanceMoments } from "../../lib/models/distance";
import { exactFactor, locationFactorDb, normalLevelDb, paperFactor } from "../../lib/models/factor";
import { seededRandom } from "../../lib/base/numerics/random";
import { assertClose } from "../helpers";

const disc = { kind: "macroscopic", siteAreaM2: 279, penetration: 0.01 } as const;
const block = { kind: "microscopic", siteAreaM2: 12.4 ** 2, roadWidthM: 5 } as const;
const law = { coefficient: 2.8 };

test("eq. (1) is 20x dB a decade from the measurement distance (closed form)", () => {
  assertClose(locationFactorDb(100, law), 56, 1e-12);
  assertClose(locationFactorDb(0.3, { coefficient: 3, measurementDistanceM: 3 }), -60, 1e-12);
});

test("the paper's method gives its printed MF case, to half of the last digit", () => {
  const { meanDb, stdDb } = paperFactor(distanceMoments(block), law);
  assertClose(meanDb, 12.3, 0.05);
  assertClose(stdDb, 5.3, 0.05);
});

test("the disc's exact factor matches a count over a fine square lattice", () => {
  // The lattice miscounts only along circles; at 500 points to a radius that is under 1e-3 of any share.
  const [radius, steps] = [Math.sqrt(27900 / Math.PI), 500];
  const factors = [];
  for (let i = 0.5; i < steps; i++) {
    for (let j = 0.5; i * i + j * j < steps * steps; j++) {
      factors.push(56 * Math.log10((Math.hypot(i, j) * radius) / steps / 10));
    }
  }
  const expect = (f) => factors.reduce((sum, value) => sum + f(value), 0) / factors.length;
  const exact = exactFactor(disc, law);
  const mean = expect((value) => value);
  assertClose(exact.meanDb, mean, 0.01);
  assertClose(exact.stdDb, Math.sqrt(expect((value) => (value - mean) ** 2)), 0.01);
  for (const level of [0, 20, 40, 54, 60]) {
    const share = expect((value) => Number(value <= level));
    assertClose(exact.cdf(level), share, 1e-3);
    assertClose(exact.density(level), (exact.cdf(level + 1e-4) - exact.cdf(level - 1e-4)) / 2e-4, 1e-9);
  }
  for (const probability of [1e-9, 0.2, 1]) assertClose(exact.cdf(exact.quantile(probability)), probability, 1e-12);
});

test("the paper's 80 % level protects 1 − (r/r_p)² of a disc, whatever the disc and x (closed form)", () => {
  // In units of r_p the level lies at the distance (2/3)·((2/3 − s)/(2/3 + s))^(t/2), with s = 1/√18.
  const ratio = (2 / 3 - 18 ** -0.5) / (2 / 3 + 18 ** -0.5);
  const expected = 1 - (4 / 9) * ratio ** 0.8416212335729143;
  assertClose(expected, 0.761, 5e-4);
  for (const [model, coefficient] of [
    [disc, 2.8],
    [{ ...disc, penetration: 0.3 }, 1.6],
  ]) {
    const level = normalLevelDb(paperFactor(distanceMoments(model), { coefficient }), 0.8);
    assertClose(exactFactor(model, { coefficient }).shareAtLeast(level), expected, 1e-9);
  }
});

test("with no road the eight neighbours take two values, half each (closed form)", () => {
  const exact = exactFactor({ ...block, siteAreaM2: 100, roadWidthM: 0 }, law);
  const cornerDb = 28 * Math.log10(2);
  assert.deepEqual(
    exact.masses.map((mass) => mass.probability),
    [0.5, 0.5],
  );
  assertClose(exact.meanDb, cornerDb / 2, 1e-12);
  assertClose(exact.stdDb, cornerDb / 2, 1e-12);
  assert.deepEqual([exact.cdf(-0.1), exact.cdf(0), exact.shareAtLeast(0), exact.shareAtLeast(0.1)], [0, 0.5, 1, 0.5]);
  assert.equal(exact.quantile(0.5), 0);
  assertClose(exact.quantile(0.51), cornerDb, 1e-12);
});

test("samples have the exact mean (four standard errors)", () => {
  for (const model of [disc, block]) {
    const [exact, random, count] = [exactFactor(model, law), seededRandom(3), 50_000];
    let sum = 0;
    for (let i = 0; i < count; i++) sum += exact.sample(random);
    assertClose(sum / count, exact.meanDb, (4 * exact.stdDb) / Math.sqrt(count));
  }
});

test("bad input is refused with the argument's name and range", () => {
  assert.throws(() => locationFactorDb(0, law), /distanceM must be a finite number above 0/);
  assert.throws(() => locationFactorDb(1, { coefficient: NaN }), /coefficient must be/);
  assert.throws(() => paperFactor({ meanM: 5, stdM: 5 }, law), /stdM must be .* below meanM/);
  assert.throws(() => normalLevelDb({ meanDb: 1, stdDb: 1 }, 80), /confidence must be in \(0, 1\)/);
  for (const model of [disc, block]) {
    assert.throws(() => exactFactor(model, law).quantile(0), /probability must be/);
    assert.throws(() => exactFactor(model, law).density(NaN), /factorDb must be/);
  }
});
