import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { paperCoefficient, paperMeanFitDb, paperStdFitDb, tableOne } from "../../../lib/models";
import { printedValue, readPrinted, scorecard, scorecardSummary } from "../../../lib/study/scorecard";
import { assertClose, ROOT, scratchFolder } from "../../helpers";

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
    { ...source("variant", "Smaller", { ...misses, coefficientAt30MHz: 1.7 }), topic: "dimensions" },
    { ...source("variant", "Cable", { ...misses, zenithCrossingHz: 2e6 }), topic: "feed" },
  ],
  ferriteChange: 0.05,
};
const byId = (card) => Object.fromEntries(card.map((row) => [row.id, row]));
const ids = (card, verdict) => card.filter((row) => row.verdict === verdict).map(({ id }) => id);

test("no printed value reaches the recomputed column", () => {
  const garbled = readPrinted().map((entry) => ({ ...entry, value: 7 + 3 * entry.value }));
  const rows = byId(scorecard(inputs, garbled));
  for (const { id, recomputed } of scorecard(inputs)) assert.equal(rows[id].recomputed, recomputed, id);
});

test("the arithmetic matches figures computed apart from this library, to half of their last digit", () => {
  const rows = byId(scorecard(inputs));
  for (const [tolerance, expected] of [
    [5e-4, { "macro-mean": 62.825, "macro-std": 22.212, side: 12.247, "micro-mean": 16.367, "micro-std": 3.524 }],
    [5e-4, { "x-slope": 2.515, "disc-variance": 1 / 18 }],
    [0.05, { "a-low": 34.3, "b-low": 44.8, "c-low": 52.0, "sigma-low": 8.9 }],
    [0.05, { "a-high": 19.6, "b-high": 25.6, "c-high": 29.7, "sigma-high": 5.1 }],
  ]) {
    for (const [id, value] of Object.entries(expected)) assertClose(rows[id].recomputed, value, tolerance, id);
  }
  assertClose(rows["c-low"].difference, 56 * Math.log10(8.5) - 54, 1e-12);
});

test("the slips are found and traced, and only statements go unchecked", () => {
  const card = scorecard(inputs);
  assert.deepEqual(ids(card, "slip"), ["side", "c-low"]);
  assert.deepEqual(ids(card, "slip carried"), ["micro-mean", "sigma-low", "sigma-slope", "mf-mean"]);
  assert.deepEqual(ids(card, "changed"), []);
  assert.deepEqual(ids(card, "not checked"), ["national-mean"]);
});

test("every row but the one statement can fail, and none restates an input", () => {
  const claims = scorecard(inputs).filter(({ kind }) => kind !== "statement");
  assert.ok(claims.length > 0 && claims.every(({ kind }) => kind !== "input" && kind !== "set-up"));
  for (const { id } of claims) {
    const printed = readPrinted().map((entry) => (entry.id === id ? { ...entry, value: -1000 } : entry));
    assert.equal(byId(scorecard(inputs, printed))[id].verdict, "not reproduced", id);
  }
});

test("the claim of reference [5] is judged on the change that ferrite makes, whatever the scenario", () => {
  const verdict = (ferriteChange) =>
    byId(scorecard({ ...inputs, scenario: {}, ferriteChange }))["ferrite-decay"].verdict;
  assert.deepEqual([0.1, 0.2, undefined].map(verdict), ["reproduced", "not reproduced", "not checked"]);
});

test("the summary counts the verdicts and names the misses", () => {
  assert.equal(
    scorecardSummary(
      scorecard(inputs).filter(({ id }) => ["b-low", "c-low", "sigma-low", "zenith-10mhz"].includes(id)),
    ),
    "Of the paper's 4 claims that we could test, 1 is reproduced and 2 stem from slips of arithmetic. " +
      "Not reproduced: null at the zenith at 10 MHz (−6 dB, against −20).",
  );
});

test("regression: the list of a released study keeps its rows and verdicts, and its ids their numbers", () => {
  const released = readPrinted(join(ROOT, "test/release/fixtures/study/data/paper.json"));
  const charger = source("default", "Charger", { zenithAt10MHzDb: -10 });
  const card = scorecard({ ...inputs, variants: [charger] }, released);
  assert.equal(card.length, released.length);
  assert.deepEqual(ids(card, "slip"), ["disc-integral", "macro-symbol", "side", "c-low", "caption"]);
  assert.deepEqual(ids(card, "only if assumed"), ["zenith-10mhz"]);
  for (const { id, value } of released) if (value !== null) assert.equal(printedValue(id), value, id);
});

test("a field claim is judged on the charger, then on its variants, and never on the bare dipole", () => {
  const card = scorecard(inputs);
  assert.deepEqual(ids(card, "only if assumed"), ["x-30mhz"]);
  assert.deepEqual(ids(card, "not reproduced"), ["zenith-10mhz", "pattern-change"]);
  const { recomputed, note } = byId(card)["x-30mhz"];
  assert.deepEqual([recomputed, note], [2, "Met with: Smaller (1.7)."]);
  assert.equal(byId(card)["pattern-change"].note, "Met only by departing from the paper: Cable (2).");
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

test("a null that is met only at another height than the paper's is not reproduced", () => {
  const charger = source("default", "Charger", { zenithAt10MHzDb: -10, crossCoefficientAt30MHz: 2 });
  const rows = byId(scorecard({ ...inputs, variants: [charger] }));
  assert.deepEqual([rows["zenith-10mhz"].verdict, rows["zenith-10mhz"].recomputed], ["not reproduced", -10]);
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
