import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { mean, standardDeviation } from "simple-statistics";
import { compareWithModel, generateStreetPlan, measureNeighbours } from "../../../lib/limits/neighbours";
import { readMeasuredAreas } from "../../../lib/inputs/positions";
import { seededRandom } from "../../../lib/base/numerics/random";
import { assertClose, ROOT } from "../../helpers";

const lots = { siteAreaM2: 12.4 ** 2, roadWidthM: 5 };
const law = { coefficient: 2.8 };
const plan = { ...lots, rows: 12, lotsPerRow: 12, irregularity: 0, seed: 1 };

/** The slow twin: every pair of buildings. */
function allPairs(points, marginM) {
  const inside = (point, axis) =>
    points.some((other) => other[axis] <= point[axis] - marginM) &&
    points.some((other) => other[axis] >= point[axis] + marginM);
  const from = ([x, y]) => points.map(([u, v]) => Math.hypot(u - x, v - y)).sort((a, b) => a - b);
  return points.filter((point) => inside(point, 0) && inside(point, 1)).flatMap((point) => from(point).slice(1, 9));
}

const columns = (points) => ({ xM: points.map(([x]) => x), yM: points.map(([, y]) => y) });

function scatter(count, sideM, seed) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, () => [sideM * random.uniform(), sideM * random.uniform()]);
}

test("the index finds what a search of all pairs finds, with ties, lines and far outliers", async () => {
  const coordinate = fc.oneof(fc.integer({ min: 0, max: 12 }), fc.integer({ min: -1e6, max: 1e6 }));
  const points = fc.uniqueArray(fc.tuple(coordinate, coordinate), {
    minLength: 9,
    maxLength: 120,
    size: "max",
    selector: String,
  });
  const property = fc.asyncProperty(points, fc.constantFrom(0, 3), async (points, marginM) => {
    const expected = allPairs(points, marginM);
    fc.pre(expected.length > 0);
    const { sources, distances } = await measureNeighbours(columns(points), { marginM });
    assert.equal(8 * sources, expected.length);
    assertClose(distances.meanM / mean(expected), 1, 1e-12);
    assertClose(distances.stdM / standardDeviation(expected), 1, 1e-12);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("the model's own street plan measures as eq. (4) (closed form)", async () => {
  const [a, w] = [12.4, 5];
  const area = await measureNeighbours(generateStreetPlan(plan));
  const { measured, model } = compareWithModel(area.distances, lots, law, 0.8);
  assertClose(measured.meanM, (4 * a + w + 2 * Math.SQRT2 * a + 2 * Math.hypot(a, a + w)) / 8, 1e-9);
  assertClose(measured.stdM, model.stdM, 1e-9);
  assertClose(measured.levelDb, 56 * Math.log10(a / 10), 1e-9);
  assert.equal(area.sourcesCutByEdge, 0);
});

test("the default margin removes the edge's bias from a Poisson field (closed form)", async () => {
  // The k-th nearest lies at Γ(k + ½)/Γ(k)/√(πλ) on average. The mean of 20,000 sources is good to about 0.1 %.
  let [ratio, total] = [Math.sqrt(Math.PI) / 2, 0];
  for (let k = 1; k <= 8; ratio *= (k + 0.5) / k, k++) total += ratio;
  const expectedM = total / 8 / Math.sqrt((Math.PI * 20_000) / 1000 ** 2);
  const buildings = columns(scatter(20_000, 1000, 2));
  const [guarded, bare] = [await measureNeighbours(buildings), await measureNeighbours(buildings, { marginM: 0 })];
  assertClose(guarded.distances.meanM / expectedM, 1, 0.003);
  assert.ok(bare.distances.meanM / expectedM > 1.003);
  assert.ok(bare.sourcesCutByEdge > 0.01 * bare.sources);
});

test("a convex edge picks the same sources however the area is turned, and a box says that it does not", async () => {
  const points = scatter(2000, 500, 3);
  const turned = columns(points.map(([x, y]) => [(x - y) / Math.SQRT2, (x + y) / Math.SQRT2]));
  const upright = await measureNeighbours(columns(points), { marginM: 30, edge: "convex" });
  const slanted = await measureNeighbours(turned, { marginM: 30, edge: "convex" });
  assert.equal(slanted.sources, upright.sources);
  assertClose(slanted.sources / 2000, (440 / 500) ** 2, 0.03);
  assertClose(slanted.distances.meanM, upright.distances.meanM, 1e-9);
  assert.ok((await measureNeighbours(turned, { marginM: 30 })).sourcesCutByEdge > 100);
});

test("the summary gives the factor of the distances that it stands for", async () => {
  const points = scatter(400, 300, 4);
  const factorsDb = allPairs(points, 40).map((r) => 32 * Math.log10(r / 3));
  const { distances } = await measureNeighbours(columns(points), { marginM: 40 });
  const result = compareWithModel(distances, lots, { coefficient: 1.6, measurementDistanceM: 3 }, 0.9);
  const reaching = (levelDb) => factorsDb.filter((factorDb) => factorDb >= levelDb).length / factorsDb.length;
  assertClose(result.measured.meanDb, mean(factorsDb), 1e-9);
  assertClose(result.measured.stdDb, standardDeviation(factorsDb), 1e-9);
  assertClose(reaching(result.measured.levelDb), 0.9, 2 / factorsDb.length); // a distance may count from both ends
  assertClose(result.protectedShare, reaching(result.model.levelDb), 0.01); // one step between percentiles
});

test("a position listed twice is one building", async () => {
  const points = scatter(50, 100, 5);
  const once = await measureNeighbours(columns(points), { marginM: 0 });
  const twice = await measureNeighbours(columns([...points, ...points.slice(0, 7)]), { marginM: 0 });
  assert.deepEqual([twice.buildings, twice.repeatedPositions, twice.distances], [50, 7, once.distances]);
});

test("the stored Tokyo summaries give the figures that were computed apart from this library", () => {
  const expected = { Nakano: [4277, 15.03, 5.25, 8.34, 9.01, 1.03], Nerima: [2293, 18.45, 7.77, 12.89, 9.93, 4.07] };
  const found = readMeasuredAreas(join(ROOT, "data/tokyo-neighbours.json")).map(({ name, sources, distances }) => {
    const { meanM, stdM, meanDb, stdDb, levelDb } = compareWithModel(distances, lots, law, 0.8).measured;
    return [name, [sources, meanM, stdM, meanDb, stdDb, levelDb].map((value) => Number(value.toFixed(2)))];
  });
  assert.deepEqual(Object.fromEntries(found), expected);
});

test("bad input is refused with its cause", async () => {
  const buildings = generateStreetPlan(plan);
  await assert.rejects(measureNeighbours(columns(scatter(8, 10, 1))), /at least 9 buildings .* got 8/);
  await assert.rejects(measureNeighbours({ xM: [1, NaN], yM: [1, 2] }), /xM\[1\] must be from/);
  await assert.rejects(measureNeighbours({ xM: [1], yM: [] }), /lists of one length/);
  await assert.rejects(measureNeighbours(buildings, { marginM: -1 }), /marginM must be .* 0 or above/);
  await assert.rejects(measureNeighbours(buildings, { marginM: 500 }), /no building lies 500 m inside/);
  await assert.rejects(measureNeighbours(buildings, { edge: "round" }), /edge must be box or convex/);
  await assert.rejects(measureNeighbours(generateStreetPlan({ ...plan, rows: 1 })), /choose a margin/);
  assert.throws(() => generateStreetPlan({ ...plan, irregularity: 2 }), /irregularity must be from 0 to 1/);
});
