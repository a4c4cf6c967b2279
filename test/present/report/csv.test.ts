import assert from "node:assert/strict";
import { test } from "node:test";
import { axis, plainLabel } from "../../../lib/present/plots/figure";
import { figureCsv, gridCsv } from "../../../lib/present/report/csv";

const lines = (csv) => csv.slice(1).trimEnd().split("\n");

// The characters are those of OWASP's note on CSV injection.
test("text that a spreadsheet would run is marked as text, and numbers are left alone", () => {
  const rows = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "a;=1", 'a,"b"', "-2.5", -1 / 3].map((cell) => [cell]);
  assert.deepEqual(lines(gridCsv({ columns: ["=h"], rows })), [
    ...["'=h", "'=1+1", "'+A1", "'-A1", "'@SUM(A1)", "' =1", '"a;=1"', '"a,""b"""', "-2.5", "-0.3333333333333333"],
  ]);
});

test("a figure gives a row for each point, under its axis titles", () => {
  const data = [
    { name: plainLabel("<my> mask"), x: [1, 2], y: [3, 4] },
    { x: [5], y: [6], yaxis: "y2" },
  ];
  const layout = { xaxis: axis("Distance (m)"), yaxis: axis("<i>H</i> (A/m)"), yaxis2: axis("Factor (dB)") };
  assert.deepEqual(lines(figureCsv({ data, layout })), [
    "Series,Distance (m),H (A/m),Factor (dB)",
    "<my> mask,1,3,",
    "<my> mask,2,4,",
    "Series 2,5,,6",
  ]);
});

test("a heat map gives a row for each cell", () => {
  const data = [{ name: "s", x: [1, 2], y: [9], z: [[3, 4]], colorbar: axis("H (dB)") }];
  assert.deepEqual(lines(figureCsv({ data, layout: {} })), ["Series,x,y,H (dB)", "s,1,9,3", "s,2,9,4"]);
});
