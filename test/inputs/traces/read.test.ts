import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { InputError } from "../../../lib/base/checks";
import { readOverlay } from "../../../lib/inputs/traces/read";
import { assertClose } from "../../helpers";
import { saved } from "../../limits/studies";

const read = (text, kind = "spectrum", options = {}) => readOverlay(saved("levels.csv", text), kind, options);
const pairs = ({ points }) => points.map(({ frequencyHz, levelDbuAPerM }) => [frequencyHz, levelDbuAPerM]);
const HEADER = "Frequency (MHz),Level at 10 m (dBµA/m)\n";

test("units and the distance are read from headers, a row of units, cells or options", async () => {
  for (const [text, options] of [
    ["Frequency (MHz),Level at 3 m (dBµA/m)\n1.6065,-3.5", {}],
    ["freq_khz,h_dbua_m,distance_m\n1606.5,-3.5,3", {}],
    ["f [Hz];RBW [Hz];QP @3m [dB(μA/m)];Margin [dB]\n1606500;9000;−3,5;2", {}],
    ["Frequency,Level\nkHz,dBuA/m\n1606.5,-3.5", { distanceM: 3 }],
    ["Frequency,Level\n1606.5 kHz,-3.5 dBuA/m", { distanceM: 3 }],
    ["周波数（ｋＨｚ）,レベル（dBμA/m）\n１６０６．５,-3.5", { distanceM: 3 }],
    [
      "a,b\n1.6065,-3.5",
      { frequencyColumn: "a", frequencyUnit: "mhz", levelColumn: "b", levelUnit: "dBuA/m", distanceM: 3 },
    ],
  ]) {
    const overlay = await read(text, "spectrum", options);
    assert.deepEqual([overlay.distanceM, ...pairs(overlay)], [3, [1606500, -3.5]], text);
  }
});

test("dBpT and a loop antenna's dBµV/m are converted (closed form)", async () => {
  const level = async (unit, options) => pairs(await read(`f (MHz),at 3 m (${unit})\n1,60`, "spectrum", options))[0][1];
  assertClose(await level("dBpT"), 20 * Math.log10(1e-9 / (4e-7 * Math.PI) / 1e-6), 1e-6);
  assertClose(await level("dBµV/m", { levelUnit: "dBuV/m" }), 20 * Math.log10(1000 / 376.7303), 1e-5);
});

test("a mask may run downwards, or be ranges with gaps and slopes", async () => {
  assert.deepEqual(pairs(await read(`${HEADER}2,1\n1,5\n1,9`, "mask")).flat(), [1e6, 9, 1e6, 5, 2e6, 1]);
  const flat = await read("From (MHz),To (MHz),Limit at 10 m (dBuA/m)\n-,-,-\n1,2,9\n2,3,7\n5,6,4", "mask");
  assert.deepEqual(pairs(flat).flat(), [1e6, 9, 2e6, 9, 2e6, 7, 3e6, 7, 5e6, 4, 6e6, 4]);
  assert.deepEqual(flat.gapsAfterHz, [3e6]);
  const sloped = await read("Start MHz,Stop MHz,Start dBuA/m,Stop dBuA/m\n1,2,9,3", "mask", { distanceM: 10 });
  assert.deepEqual(pairs(sloped).flat(), [1e6, 9, 2e6, 3]);
});

test("a spectrum's rows without a level are skipped, and accounted for", async () => {
  const overlay = await read(`${HEADER}1,5\n2,NA\n3,7`);
  assert.deepEqual(pairs(overlay).flat(), [1e6, 5, 3e6, 7]);
  assert.deepEqual(overlay.account.skipped, [{ reason: "no frequency or no level", count: 1, lines: [3] }]);
});

test("what is ambiguous is refused, with its line and the option that settles it", async () => {
  for (const [text, message, kind, options] of [
    ["Frequency,Level at 3 m (dBuA/m)\n1,5", /line 1: .*no single unit.*--frequency-unit/],
    ["f (MHz),Level at 3 m (dBµV)\n1,5", /line 1: .*connector.*--antenna-factor/],
    ["f (MHz),Level at 3 m (dBµA/m/Hz)\n1,5", /--level-unit/],
    ["f (MHz),Level at 3 m (dBµV/m)\n1,5", /an electric field.*--level-unit dBuV\/m/],
    ["f (MHz),Peak (dBuA/m),Average (dBuA/m)\n1,5,4", /could each be the level.*--level-column/],
    ["f (MHz),QP,Limit (dBuA/m)\n1,5,4", /could each be the level/],
    ["From MHz,To MHz,Lower limit dBuA/m,Upper limit dBuA/m\n1,2,5,9", /could each be the level/, "mask"],
    ["f (MHz),Level (dBuA/m),Distance (m)\n1,5,3\n1,2,10", /several distances.*--where/],
    [`${HEADER}1,5`, /stated for 10 m, but --distance says 3 m/, "spectrum", { distanceM: 3 }],
    [`${HEADER}1,5`, /is in MHz, but --frequency-unit says kHz/, "spectrum", { frequencyUnit: "kHz" }],
    [`${HEADER}1,5\n0,5`, /line 3: a frequency must be above 0/],
    [`${HEADER}1,5\n2 THz,5`, /line 3: "2 THz" .* is not a number/],
    [`${HEADER}1,5\n30,4\n4,3\n40,2`, /line 4: .*4 MHz follows 30 MHz/, "mask"],
    [`${HEADER}1,5\n2,-\n3,4`, /line 3: .*--skip-lines 3/, "mask"],
    [`${HEADER}1,5`, /two points or more/, "mask"],
  ]) {
    await assert.rejects(read(text, kind, options), message);
  }
});

test("a spectrum reads back the same in any unit, delimiter, encoding and line end", async () => {
  const point = fc.tuple(fc.integer({ min: 1, max: 3000 }), fc.integer({ min: -999, max: 999 }));
  const form = fc.record({
    unit: fc.constantFrom(["Hz", 1], ["kHz", 1e3], ["MHz", 1e6]),
    marks: fc.constantFrom([",", "."], [";", ","], ["\t", "."], ["\t", ","]),
    encoding: fc.constantFrom("utf8", "utf16le", "latin1"),
    end: fc.constantFrom("\n", "\r\n", "\r"),
  });
  const property = fc.asyncProperty(
    fc.array(point, { minLength: 1 }),
    form,
    async (points, { unit, marks, encoding, end }) => {
      const expected = points.map(([tens, tenths]) => [1e4 * tens, tenths / 10]);
      const rows = expected.map(([hz, level]) => [hz / unit[1], level].map((n) => String(n).replace(".", marks[1])));
      const lines = [[`Frequency (${unit[0]})`, "Level at 3 m (dBµA/m)"], ...rows].map((row) => row.join(marks[0]));
      const bytes = Buffer.from((encoding === "utf16le" ? "\ufeff" : "") + lines.join(end), encoding);
      assert.deepEqual(pairs(await read(bytes)), expected);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test("a mangled file gives finite points or a clear error", async () => {
  const text = "From (MHz),To (MHz),Limit at 10 m (dBuA/m)\n0.15,2,9\n2,3,7.5\n5 MHz,6,-4\n";
  const insert = fc.oneof(fc.string({ maxLength: 3 }), fc.constantFrom("\n", ",", "e308", "NA"));
  const cuts = fc.array(fc.tuple(fc.nat(text.length), fc.nat(8), insert), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(cuts, fc.constantFrom("mask", "spectrum"), async (edits, kind) => {
    const mangled = edits.reduce((all, [at, length, put]) => all.slice(0, at) + put + all.slice(at + length), text);
    const result = await read(mangled, kind).catch((error) => error);
    if (result instanceof Error) assert.ok(result instanceof InputError, result.stack);
    else assert.ok(pairs(result).flat().every(Number.isFinite));
  });
  await fc.assert(property, { seed: 2, numRuns: 400 });
});
