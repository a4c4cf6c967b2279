import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  paperCoefficient,
  paperMeanFitDb,
  paperStdFitDb,
  printedValue,
  readPrinted,
} from "../../../lib/study/scorecard";
import { scorecard, tableOne } from "../../../lib/study/scorecard";
import { assertClose, scratchFolder } from "../../helpers";

/** A made-up source that does what the paper says, but for `changes`. The verdicts are under test, not the solver. */
function source(role, label, changes = {}) {
  const claims = {
    plateauCoefficient: { mean: 2.8, min: 2.8, max: 2.8 },
    coefficientAt10MHz: 2.8,
    coefficientAt30MHz: 1.6,
    crossCoefficientAt30MHz: 1.6,
    zenithOverSurfaceAt10MHzDb: -20,
    zenithAt1MHzDb: 6,
    zenithAt10MHzDb: -20,
    peakOverHorizontalAt10MHzDb: 0,
    zenithCrossingHz: 2e6,
    azimuthRippleDb: 0,
    ...changes,
  };
  const sweep = [0.15e6, 1e6, 10e6, 20e6, 30e6].map((f) => ({ frequencyHz: f, coefficient: paperCoefficient(f) }));
  return { role, label, claims, sweep };
}

const misses = {
  crossCoefficientAt30MHz: 2,
  zenithOverSurfaceAt10MHzDb: -9,
  coefficientAt30MHz: 2,
  zenithAt10MHzDb: -6,
  zenithCrossingHz: null,
};
const inputs = {
  sparse: { siteAreaM2: 279, penetration: 0.01 },
  roadWidthM: 5,
  measurementDistanceM: 10,
  coefficients: [2.8, 1.6],
  mfBandHz: [526.5e3, 1606.5e3],
  modalClassM2: [100, 200],
  citySiteAreaM2: 141,
  scenario: {
    ground: { kind: "lossy", relativePermittivity: 15, conductivitySPerM: 1e-3 },
    charger: { chassis: { sideM: 1.8, heightM: 0.35 }, receiver: { substrate: { heightM: 0.25 } } },
  },
  variants: [
    source("default", "Charger", misses),
    source("reference", "Dipole"),
    source("variant", "Cable", { ...misses, coefficientAt30MHz: 1.7 }),
  ],
};
const byId = (card) => Object.fromEntries(card.map((row) => [row.id, row]));
const ids = (card, verdict) => card.filter((row) => row.verdict === verdict).map(({ id }) => id);

test("no printed value reaches the recomputed column", () => {
  const garbled = readPrinted().map((entry) => ({ ...entry, value: 7 + 3 * entry.value }));
  const recomputed = (printed) => scorecard(inputs, printed).map((row) => row.recomputed);
  assert.deepEqual(recomputed(garbled), recomputed(readPrinted()));
});

test("the arithmetic matches figures computed apart from this library, to half of their last digit", () => {
  const rows = byId(scorecard(inputs));
  for (const [tolerance, expected] of [
    [5e-4, { "macro-mean": 62.825, "macro-std": 22.212, side: 12.247, "micro-mean": 16.367, "micro-std": 3.524 }],
    [5e-4, { "x-slope": 2.515, "disc-integral": 1 / 6 }],
    [0.05, { "a-low": 34.3, "b-low": 44.8, "c-low": 52.0, "sigma-low": 8.9 }],
    [0.05, { "a-high": 19.6, "b-high": 25.6, "c-high": 29.7, "sigma-high": 5.1 }],
  ]) {
    for (const [id, value] of Object.entries(expected)) assertClose(rows[id].recomputed, value, tolerance, id);
  }
  assertClose(rows["c-low"].difference, 56 * Math.log10(8.5) - 54, 1e-12);
});

test("the slips are found and traced, and only statements go unchecked", () => {
  const card = scorecard(inputs);
  assert.deepEqual(ids(card, "slip"), ["disc-integral", "macro-symbol", "side", "c-low", "caption"]);
  assert.deepEqual(ids(card, "slip carried"), ["micro-mean", "sigma-low", "sigma-slope", "mf-mean"]);
  assert.deepEqual(ids(card, "changed"), []);
  assert.ok(card.every(({ kind, verdict }) => (kind === "statement") === (verdict === "not checked")));
});

test("a field claim is judged on the charger, then on its variants, and never on the bare dipole", () => {
  const card = scorecard(inputs);
  assert.deepEqual(ids(card, "only if assumed"), ["x-30mhz"]);
  assert.deepEqual(ids(card, "not reproduced"), ["zenith-10mhz", "pattern-change"]);
  const { recomputed, note } = byId(card)["x-30mhz"];
  assert.deepEqual([recomputed, note], [2, "Met with: Cable (1.7)."]);
});

test("a claim that is lost when an assumed dimension changes is not called reproduced", () => {
  const verdict = (topic) => {
    const variant = { ...source("variant", "Other", { coefficientAt30MHz: 2.1 }), topic };
    return byId(scorecard({ ...inputs, variants: [source("default", "Charger"), variant] }))["x-30mhz"].verdict;
  };
  assert.deepEqual(["turns", "dimensions", "plates"].map(verdict), [
    "only if assumed",
    "only if assumed",
    "reproduced",
  ]);
});

test("a claim that depends on where the field is read names that place", () => {
  const charger = source("default", "Charger", { zenithAt10MHzDb: -10, crossCoefficientAt30MHz: 2 });
  const rows = byId(scorecard({ ...inputs, variants: [charger] }));
  assert.deepEqual([rows["zenith-10mhz"].verdict, rows["zenith-10mhz"].recomputed], ["only if assumed", -10]);
  assert.match(rows["zenith-10mhz"].note, /on the ground.*\(−20\)/);
  assert.match(rows["x-30mhz"].note, /Lost with: Charger turned 90°/);
});

test("with other inputs, a difference is not blamed on the paper", () => {
  const moved = scorecard({ ...inputs, sparse: { siteAreaM2: 400, penetration: 0.01 } });
  assert.deepEqual([ids(moved, "changed"), ids(moved, "slip")], [["site-area"], []]);
  assert.equal(byId(moved)["macro-mean"].verdict, "other inputs");
  const metal = byId(scorecard({ ...inputs, scenario: { ...inputs.scenario, ground: { kind: "perfect" } } }));
  assert.deepEqual([metal["zenith-10mhz"].verdict, metal["c-low"].verdict], ["other inputs", "slip"]);
});

test("Table 1 follows any x(f) (closed form)", () => {
  const [column] = tableOne({ meanM: 55, stdM: 45 }, [2e6], (f) => f / 1e6, { measurementDistanceM: 1 });
  assert.deepEqual([column.coefficient, column.nearDb, column.farDb, column.stdDb], [2, 40, 80, 20]);
});

test("the named fits are the lines in the data file, and are not extrapolated", () => {
  for (const [fit, low, high, slope] of [
    [paperCoefficient, "x-low", "x-high", "x-slope"],
    [paperMeanFitDb, "b-low", "b-high", "mean-slope"],
    [paperStdFitDb, "sigma-low", "sigma-high", "sigma-slope"],
  ]) {
    assert.deepEqual(
      [fit(150e3), fit(10e6), fit(30e6)],
      [low, low, high].map((id) => printedValue(id)),
    );
    assertClose(fit(15e6), printedValue(high) + printedValue(slope) * Math.log10(2), 1e-12);
    for (const frequencyHz of [149e3, 31e6, NaN]) assert.throws(() => fit(frequencyHz), /frequencyHz must be from/);
  }
});

test("a damaged list of printed values is refused with the place", () => {
  const path = join(scratchFolder(), "paper.json");
  writeFileSync(
    path,
    `\ufeff${JSON.stringify({ version: 1, source: "", values: [{ ...readPrinted()[0], value: "10" }] })}`,
  );
  assert.throws(() => readPrinted(path), { name: "InputError", message: /values\.0\.value: .*number/ });
  assert.throws(() => printedValue("nothing"), /no printed number is called "nothing"/);
});
