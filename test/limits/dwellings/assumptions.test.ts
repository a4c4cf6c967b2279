import assert from "node:assert/strict";
import { test } from "node:test";
import { mean, standardDeviation } from "simple-statistics";
import { largestShift, relaxAssumptions, scatterReceivers } from "../../../lib/limits/dwellings";
import { siteAreasFromClasses } from "../../../lib/models";
import { assertClose } from "../../helpers";

const disc = { kind: "macroscopic", siteAreaM2: 279, penetration: 0.01 } as const;
const block = { kind: "microscopic", siteAreaM2: 100, roadWidthM: 0 } as const;
const law = { coefficient: 2.8 };
const [rimDb, scaleDb] = [28 * Math.log10(279 / Math.PI), 28 / Math.LN10];
const EULER = 0.5772156649015329;
/** Four standard errors of a mean over 100,000 trials, for a deviation of 16 dB. */
const SAMPLING_DB = 0.2;

const relax = (id, model, options = {}) =>
  relaxAssumptions(model, law, { confidence: 0.8, seed: 1, ...options }).find((result) => result.id === id);
const field = (distancesM, fieldDb) => ({
  field: { frequencyHz: 1e6, profile: { frequenciesHz: [1e6], distancesM, fieldDb: [fieldDb] } },
});

test("the nearest receiver of a Poisson field has a Gumbel factor (closed form)", () => {
  const { meanDb, stdDb, shiftDb } = relax("poisson", disc);
  assertClose(meanDb, rimDb - EULER * scaleDb, 0.002); // the trials are stratified
  assertClose(stdDb, (scaleDb * Math.PI) / Math.sqrt(6), 0.002);
  assertClose(shiftDb, scaleDb * Math.log(-Math.log(0.8) / 0.2), 0.002);
});

test("the k-th nearest has a mean log area of ψ(k), at a density that includes the road (closed form)", () => {
  let [digamma, total] = [-EULER, 0];
  for (let k = 1; k <= 8; digamma += 1 / k++) total += digamma;
  const expectedDb = scaleDb * (total / 8 + Math.log(130 / Math.PI / 100));
  assertClose(relax("poisson", { ...block, roadWidthM: 6 }).meanDb, expectedDb, SAMPLING_DB);
});

test("two site areas give a mixture of two discs, whatever their unit (closed form)", () => {
  // Scaled to the mean they are ½ and 1½, so the chance of being within a small area is (2 + ⅔)/2 times as great.
  const { meanDb, shiftDb } = relax("site-areas", disc, { siteAreasM2: { two: [1000, 3000] } });
  assertClose(meanDb, rimDb - scaleDb + (scaleDb * Math.log(0.75)) / 2, SAMPLING_DB);
  assertClose(shiftDb, -scaleDb * Math.log(4 / 3), SAMPLING_DB);
});

test("positions anywhere on the lots match the midpoint rule over both squares", () => {
  // Along each axis the offset between two uniform positions has a triangular density.
  const offsets = Array.from({ length: 200 }, (_, i) => (i + 0.5) / 100 - 1);
  let expectedDb = 0;
  for (const u of offsets) {
    for (const v of offsets) {
      const bothDb = 56 * Math.log10(Math.hypot(1 + u, v) * Math.hypot(1 + u, 1 + v));
      expectedDb += ((1 - Math.abs(u)) * (1 - Math.abs(v)) * bothDb) / 2e4;
    }
  }
  assertClose(relax("lots", block).meanDb, expectedDb, SAMPLING_DB);
});

test("a field with a bend is followed, and never extrapolated (closed form)", () => {
  const bent = relax("field", disc, field([1, 10, 20, 200], [60, 0, -60 * Math.log10(2), -60 * Math.log10(2) - 20]));
  assertClose(bent.levelDb, 60 * Math.log10(2) + 10 * Math.log10((0.2 * 27900) / Math.PI / 400), 0.001);
  assertClose(bent.outsideShare, Math.PI / 27900, 1e-5);
  assertClose(relax("field", disc, field([1, 100], [0, -112])).shiftDb, 0, 0.001);
  assert.throws(() => relax("field", disc, field([1, 20], [0, -70])), /outside the simulated distances/);
});

test("the largest shift is the largest in size", () => {
  assert.equal(largestShift([{ shiftDb: 2 }, { shiftDb: -3 }, { shiftDb: 1 }]).shiftDb, -3);
});

test("classes become areas with their shares and the given mean, and an open class needs that mean", () => {
  const classes = [
    { lowM2: 100, highM2: 200, dwellings: 3 },
    { lowM2: 200, highM2: null, dwellings: 1 },
  ];
  const areasM2 = siteAreasFromClasses(classes, 250);
  assertClose(mean(areasM2), 250, 1e-9);
  assertClose(areasM2.at(-1), 550, 1e-9);
  assert.equal(areasM2.filter((areaM2) => areaM2 < 150).length / areasM2.length, 0.375);
  assert.throws(() => siteAreasFromClasses(classes), /meanSiteAreaM2 must be given/);
  assert.throws(() => siteAreasFromClasses(classes, 160), /at least 163/);
});

test("scattered receivers have the moments of eq. (2) (four standard errors)", () => {
  const [distancesM, radiusM] = [scatterReceivers(disc, { count: 40_000, seed: 1 }), Math.sqrt(27900 / Math.PI)];
  assertClose(mean(distancesM), (2 * radiusM) / 3, 0.45);
  assertClose(standardDeviation(distancesM), radiusM / Math.sqrt(18), 0.27);
});

test("bad input is refused with the argument's name and range", () => {
  assert.throws(() => relax("lots", disc, { trials: 10 }), /trials must be a whole number from 1000/);
  assert.throws(() => relax("lots", disc, { confidence: 1 }), /confidence must be in \(0, 1\)/);
  assert.throws(() => relax("lots", disc, { siteAreasM2: { bad: [1, -1] } }), /siteAreasM2 must be .* above 0/);
  assert.throws(() => relax("lots", disc, { siteAreasM2: [100, 200] }), /named lists/);
});
