import assert from "node:assert/strict";
import { test } from "node:test";
import { compareOutputs, compareText, DEFAULT_TOLERANCE } from "../../../lib/present/report/compare";

const differs = (a, b) => compareText("f", a, b, DEFAULT_TOLERANCE).length > 0;

test("numbers are compared within the tolerance, and words exactly", () => {
  assert.equal(differs("62.82541 m", "62.82542 m"), false);
  assert.equal(differs("error 3e-16", "error -1.2e-15"), false);
  assert.equal(differs("a\r\nb\r\n", "a\nb"), false);
  assert.equal(differs("12.3 dB", "12.4 dB"), true);
  assert.equal(differs("−3 dB", "3 dB"), true);
  assert.equal(differs("4.08e-11 F", "4.5e-11 F"), true);
  assert.equal(differs("reproduced", "not reproduced"), true);
  assert.equal(differs("1,2", "1,2,3"), true);
  assert.equal(differs("1\n2", "1"), true);
});

test("a notebook with an old number, or with no outputs, is stale", () => {
  const saying = (...texts) => ({
    cells: [{ outputs: texts.map((text) => ({ output_type: "display_data", data: { "text/markdown": [text] } })) }],
  });
  assert.deepEqual(compareOutputs("n", saying("It is 63 m"), saying("It is 64 m"), DEFAULT_TOLERANCE), [
    { where: 'n, cell 1, after "It is"', saved: "63", rerun: "64" },
  ]);
  assert.equal(compareOutputs("n", saying(), saying("x"), DEFAULT_TOLERANCE).length, 1);
});
