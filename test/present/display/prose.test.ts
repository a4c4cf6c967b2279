import assert from "node:assert/strict";
import { test } from "node:test";
import { dB, dBuA, finding, hertz, listed, md, metres, moreOrLess } from "../../../lib/present/display";
import { percent, question, restsOn, rounded, signed } from "../../../lib/present/display";
import { progressText } from "../../../lib/present/display/progress-text";
import { shownCells, toGrid } from "../../../lib/present/display/table";

test("a number is quoted rounded, with its unit and a true minus sign", () => {
  for (const [actual, expected] of [
    [dB(12.34), "12.3 dB"],
    [dB(-0.04), "0.0 dB"],
    [dBuA(-4, 2), "−4.00 dBµA/m"],
    [metres(62.83), "62.8 m"],
    [metres(999.6), "1000 m"],
    [rounded(25357.2, "lots"), "25,357 lots"],
    [rounded(45, "°"), "45°"],
    [rounded(1.234e-7), "1.23e−7"],
    [percent(0.95), "95 %"],
    [percent(0.0025), "0.25 %"],
    [percent(0.99996), "99.996 %"],
    [percent(1), "100 %"],
    [signed(3.14), "+3.1 dB"],
    [signed(0.01), "0.0 dB"],
    [signed(-2, metres), "−2 m"],
    [moreOrLess(-3.21, "above", "below"), "3.2 dB below"],
    [listed(["a", "b", "c"]), "a, b and c"],
  ])
    assert.equal(actual, expected);
});

test("several numbers are quoted as their range", () => {
  assert.equal(dB(new Float64Array([7.91, -3.1, 0])), "−3.1 to 7.9 dB");
  assert.equal(dB([1.01, 1.02]), "1.0 dB");
  assert.equal(hertz([1.6e6, 531e3]), "531 kHz to 1.6 MHz");
});

test("what is not a number is refused", () => {
  for (const value of [NaN, -Infinity, null, undefined, [], [1, NaN]]) assert.throws(() => dB(value), /only finite/);
  assert.throws(() => dB(1, -1), /decimals must be/);
  assert.throws(() => md("text"), /backticks/);
});

test("a template may be wrapped, indented and nested", () => {
  // prettier-ignore
  const text = md.text`
      One ${false}${md.text`*${"a*"}*`}

      ${md.bullets(["b_", "c"])}
        - deeper`;
  assert.equal(String(text), "One *a\\**\n\n- b\\_\n- c\n  - deeper");
  assert.equal(md.text`a\n`.markup, "a\\n");
});

test("the question, a finding and what it rests on are shown as such", (t) => {
  const log = t.mock.method(console, "log", () => {});
  void question`Why?`;
  void finding`
    It is
    ${dB(3)}.`;
  void restsOn`A guess.`;
  assert.deepEqual(
    log.mock.calls.map((call) => call.arguments[0]),
    ["Question. Why?", "Finding. It is 3.0 dB.", "Rests on: A guess."],
  );
});

test("a table rounds by unit, and has a dash for what is not finite", () => {
  const grid = toGrid([{ "A (dBµA/m)": 1.26, "B (m)": 1.26, "C (m)": 1.26, "D (dB)": -Infinity, E: NaN }]);
  const [, row] = shownCells({ ...grid, digits: { dB: 1, m: 0, "C (m)": 2 } });
  assert.deepEqual(row, ["1.3", "1", "1.26", "–", "–"]);
});

test("progress estimates the time left, once it has a pace", () => {
  assert.equal(progressText("Work", 0.25, 0.5), "Work: 25 %");
  assert.equal(progressText("Work", 0.25, 4), "Work: 25 %, about 12 s left");
  assert.equal(progressText("Work", 0.1, 20), "Work: 10 %, about 3 min left");
});
