// Expected values are worked by hand, or published as data/README.md says.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { readHousing } from "../../lib/inputs/housing";
import { classStatistics, recordStatistics, regionStatistics } from "../../lib/models";
import { assertClose, ROOT } from "../helpers";

const classes = (...rows) => rows.map(([lowM2, highM2, dwellings]) => ({ lowM2, highM2, dwellings }));

test("records give a mean, a median and a modal class", () => {
  assert.deepEqual(recordStatistics([900, 100, 199, 201]), {
    dwellings: 4,
    meanSiteAreaM2: 350,
    medianSiteAreaM2: 200,
    modalClassM2: [100, 200],
    modalSiteAreaM2: 150,
    notes: [],
  });
  assert.deepEqual(recordStatistics([900, 100, 199, 201], 30).modalClassM2, [180, 210]);
});

test("closed classes give the mean of their middles and an interpolated median", () => {
  const result = classStatistics(classes([100, 200, 60], [0, 100, 20], [200, 400, 20]));
  assert.equal(result.meanSiteAreaM2, (20 * 50 + 60 * 150 + 20 * 300) / 100);
  assert.equal(result.medianSiteAreaM2, 150);
});

test("an open top class gives a mean only if it is empty or its own mean is given", () => {
  const open = classes([0, 100, 3], [100, null, 1]);
  assert.equal(classStatistics(open).meanSiteAreaM2, null);
  assert.match(classStatistics(open).notes.join(), /100 m² and over, is open/);
  assert.equal(classStatistics(open, 250).meanSiteAreaM2, 100);
  assert.equal(classStatistics(classes([0, 100, 3], [100, null, 0])).meanSiteAreaM2, 50);
  assert.throws(() => classStatistics(open, 99), /topClassMeanM2 must be 100 m² or above/);
});

test("a median or a mode in the open class is not made up", () => {
  const result = classStatistics(classes([0, 100, 1], [100, null, 3]));
  assert.deepEqual([result.medianSiteAreaM2, result.modalClassM2, result.modalSiteAreaM2], [null, [100, null], null]);
});

test("a modal class that wins by its width alone is pointed out", () => {
  const result = classStatistics(classes([100, 150, 40], [150, 500, 60]));
  assert.deepEqual(result.modalClassM2, [150, 500]);
  assert.match(result.notes.join(), /100 to 150 m² has the most for its width/);
});

test("regions are weighted by their dwellings, and give no mean without them", () => {
  const regions = (a, b) => [
    { region: "a", meanSiteAreaM2: 100, dwellings: a },
    { region: "b", meanSiteAreaM2: 300, dwellings: b },
  ];
  assert.equal(regionStatistics(regions(3, 1)).meanSiteAreaM2, 150);
  assert.equal(regionStatistics(regions(3, null)).meanSiteAreaM2, null);
  assert.equal(regionStatistics(regions(null, null).slice(1)).meanSiteAreaM2, 300);
});

test("bad arguments are named", () => {
  assert.throws(() => recordStatistics([]), /at least one/);
  assert.throws(() => recordStatistics([1, -2]), /siteAreasM2\[1\] must be .* above 0/);
  assert.throws(() => recordStatistics([NaN]), /siteAreasM2\[0\]/);
  assert.throws(() => classStatistics(classes([0, 100, 1], [50, 150, 1])), /must not overlap/);
  assert.throws(() => classStatistics(classes([100, 50, 1])), /classes\[0\].highM2/);
  assert.throws(() => classStatistics(classes([0, 50, 0])), /at least one dwelling/);
  assert.throws(() => regionStatistics([{ region: "a", meanSiteAreaM2: 0, dwellings: 1 }]), /meanSiteAreaM2/);
});

test("Japan's 2008 classes give the paper's 150 m², and no mean", async () => {
  const japan = await readHousing(join(ROOT, "data/japan-2008-site-area-classes.csv"));
  assert.deepEqual([japan.dwellings, japan.modalClassM2, japan.modalSiteAreaM2], [25_540_000, [100, 200], 150]);
  assert.equal(japan.meanSiteAreaM2, null);
  assertClose(japan.medianSiteAreaM2, 200 + (100 * (12_770 - 12_760)) / 5540, 1e-9);
});

test("the prefectures are 47 means, not 47 dwellings", async () => {
  const { kind, regions, dwellings } = await readHousing(join(ROOT, "data/japan-2023-prefectures.csv"));
  assert.deepEqual([kind, regions.length, dwellings], ["means", 47, null]);
  assert.deepEqual(regions[12], { region: "Tokyo", meanSiteAreaM2: 141, dwellings: null });
});

test("Lucas County agrees with figures computed from spData apart from this code, to their last digit", async () => {
  const lucas = await readHousing(join(ROOT, "data/lucas-county-lots.csv"));
  assert.equal(lucas.dwellings, 25_357);
  assertClose(lucas.meanSiteAreaM2, 1238.6, 0.05);
  assertClose(lucas.medianSiteAreaM2, 631.7, 0.05);
});
