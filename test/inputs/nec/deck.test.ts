// Expected values follow from the cards' definitions. test/integration/nec2c.test.ts holds them against nec2c itself.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { parseDeck } from "../../../lib/inputs/nec/deck";
import { solve } from "../../../lib/field/solver";
import { assertClose, ROOT } from "../../helpers";

const WIRE = "GW 1 4 0 0 1 0 0 3 0.001";
const RUN = "EX 0 1 1 0 1\nFR 0 1 0 0 10";
/** The geometry starts on line 2. With one geometry card, the control cards start on line 4. */
const deck = (geometry = WIRE, control = RUN) => `CE\n${geometry}\nGE 0\n${control}\nEN\n`;
const withCards = (cards) => parseDeck(deck(WIRE, `${cards}\n${RUN}`));
const refused = (text, message) => assert.throws(() => parseDeck(text), { name: "InputError", message });

function assertPoints(actual, expected) {
  assert.equal(actual.length, expected.length);
  actual.flat().forEach((value, i) => assertClose(value, expected.flat()[i], 1e-11, `coordinate ${i}`));
}

function corners(geometry) {
  const { wires } = parseDeck(deck(geometry, "EX 0 0 1 0 1\nFR 0 1 0 0 1")).model;
  return [wires[0].fromM, ...wires.map(({ toM }) => toM)];
}

test("the benchmark deck has 880 segments and 40 frequencies over medium dry ground", () => {
  const text = readFileSync(join(ROOT, "test/fixtures/charger-grid-880.nec"), "utf8");
  const { model, frequenciesHz, magneticPointsM } = parseDeck(text);
  assert.equal(model.wires.length, 880);
  assert.deepEqual(model.ground, { kind: "lossy", relativePermittivity: 15, conductivitySPerM: 1e-3 });
  assert.deepEqual([frequenciesHz.length, frequenciesHz[0]], [40, 150e3]);
  assertClose(frequenciesHz[39], 30e6, 30);
  assertPoints(magneticPointsM, [
    [0, 10, 1.3],
    [0, 100, 1.3],
  ]);
});

test("GW, GA and GH trace a line, an arc and a helix", () => {
  assertPoints(corners("GW 1 2 0 0 0 2 4 6 0.01"), [
    [0, 0, 0],
    [1, 2, 3],
    [2, 4, 6],
  ]);
  assertPoints(corners("GA 1 2 2 0 180 0.01"), [
    [2, 0, 0],
    [0, 0, 2],
    [-2, 0, 0],
  ]);
  assertPoints(corners("GH 1 2 4 2 1 3 1 3 0.01"), [
    [1, 0, 0],
    [0, 3, 1],
    [-1, 0, 2],
  ]);
  assertPoints(corners("GH 1 2 4 -2 1 0 1 0 0.01"), [
    [0, 1, 0],
    [1, 0, 1],
    [0, -1, 2],
  ]);
  assertPoints(corners("GH 1 2 4 2 1 1 3 3 0.01"), [
    [1, 0, 0],
    [0, 2, 1],
    [-3, 0, 2],
  ]);
});

test("GM turns about x, then y, then z, and then shifts", () => {
  assertPoints(corners("GW 1 1 0 0 0 0 1 0 0.01\nGM 0 0 90 90 90 5 0 0"), [
    [5, 0, 0],
    [5, 1, 0],
  ]);
  assertPoints(corners("GW 1 1 0 0 0 0 1 0 0.01\nGM 0 0 90 90 0 0 0 0"), [
    [0, 0, 0],
    [1, 0, 0],
  ]);
});

test("GM copies from a tag onwards, and steps every tag but 0", () => {
  const geometry = "GW 1 1 0 0 0 1 0 0 .01\nGW 5 1 0 1 0 1 1 0 .01\nGW 0 1 0 2 0 1 2 0 .01\nGM 10 2 0 0 0 0 0 1 5";
  const { wires, feeds } = parseDeck(deck(geometry, "EX 0 25 1 0 1\nFR 0 1 0 0 1")).model;
  assert.deepEqual(
    wires.map(({ fromM }) => fromM.slice(1).join()),
    ["0,0", "1,0", "2,0", "1,1", "2,1", "1,2", "2,2"],
  );
  assert.equal(feeds[0].wire, 5);
  refused(deck(geometry, "EX 0 10 1 0 1"), /tag 10, which no wire has/);
});

test("GS scales the wires before it, radius included, and none after", () => {
  const { wires } = parseDeck(deck("GW 1 1 0 0 10 0 0 20 1\nGS 0 0 0.5\nGW 2 1 1 0 1 1 0 2 0.1")).model;
  assert.deepEqual(
    wires.map(({ toM, radiusM }) => [toM[2], radiusM]),
    [
      [10, 0.5],
      [2, 0.1],
    ],
  );
});

test("GE says whether wires connect to the ground, and GN whether there is one", () => {
  const read = (cards) => parseDeck(`${WIRE}\n${cards}\n${RUN}\nEN`);
  assert.deepEqual(
    ["GE 1", "GE", "GE -1"].map((ge) => read(`${ge}\nGN 1`).model.groundContact),
    [true, false, false],
  );
  assert.equal(read("GE\nGN 1").model.ground.kind, "perfect");
  assert.equal(read("GE 1\nGN 1\nGN -1").model.ground.kind, "free-space");
  assert.equal(read("GE 1").model.ground.kind, "free-space");
  assert.match(read("GE 1").notices[0], /^line 2: GE .* free space/);
  assert.deepEqual(read("GE 1\nGN 0 0 0 0 13 .005").model, read("GE 1\nGN 2 0 0 0 13 .005").model);
});

test("several EX cards act together, by tag or by absolute segment", () => {
  const geometry = `${WIRE}\nGW 2 2 1 0 1 1 0 3 0.001\nGW 1 2 2 0 1 2 0 3 0.001`;
  const { model, notices } = parseDeck(deck(geometry, "EX 0 1 6 0 2 -3\nEX 0 0 5\nFR 0 1 0 0 1\nEX 0 2 2 0 0 1"));
  assert.deepEqual(model.feeds, [
    { wire: 7, voltageV: [2, -3] },
    { wire: 4, voltageV: [1, 0] },
    { wire: 5, voltageV: [0, 1] },
  ]);
  assert.match(notices.join("\n"), /line 7: EX gives no voltage.*\nline 9: EX acts with the earlier sources/);
});

test("LD gives lumped loads, loads per metre and conductivities", () => {
  const loads = (cards) => JSON.parse(JSON.stringify(withCards(cards).model.loads));
  assert.deepEqual(loads("LD 0 1 2 0 5 0 1e-9"), [
    { wire: 1, circuit: "series", resistanceOhm: 5, capacitanceF: 1e-9 },
  ]);
  assert.deepEqual(loads("LD 1 0 4 4 0 1e-6"), [{ wire: 3, circuit: "parallel", inductanceH: 1e-6 }]);
  assert.deepEqual(loads("LD 2 1 1 1 10"), [{ wire: 0, circuit: "series", resistanceOhm: 5 }]);
  assert.deepEqual(
    loads("LD 4 1 3 4 1 -2"),
    [2, 3].map((wire) => ({ wire, resistanceOhm: 1, reactanceOhm: -2 })),
  );
  assert.equal(loads("LD 3 0 0 0 10\nLD 0 1 0 0 1").length, 8);
  assert.deepEqual(loads("LD 0 1 0 0 1\nLD -1"), []);
  const { wires } = withCards("LD 5 1 2 3 5.8e7").model;
  assert.deepEqual(
    wires.map(({ conductor }) => conductor?.conductivitySPerM),
    [undefined, 5.8e7, 5.8e7, undefined],
  );
});

test("FR adds or multiplies, and every FR card counts", () => {
  assert.deepEqual(withCards("FR 0 3 0 0 .1 .1\nXQ\nFR 1 3 0 0 2.5 2").frequenciesHz, [1e5, 2e5, 3e5, 2.5e6, 5e6, 1e7]);
  const rounded = withCards("FR 1 3 0 0 3 3.16228");
  assert.equal(rounded.frequenciesHz[2], 30e6);
  assert.match(rounded.notices[0], /taken as 30 MHz/);
});

test("NE and NH give grids, rectangular or spherical, wherever they stand", () => {
  const read = parseDeck(deck(WIRE, `NH 0 2 1 2 1 2 3 10 0 20\n${RUN}\nXQ\nNH 0 1 1 1 5\nNE 1 1 2 1 2 0 90 0 90`));
  assertPoints(read.magneticPointsM, [
    [1, 2, 3],
    [11, 2, 3],
    [1, 2, 23],
    [11, 2, 23],
    [5, 0, 0],
  ]);
  assert.deepEqual(read.electricPointsM, [
    [2, 0, 0],
    [0, 2, 0],
  ]);
});

test("an output request, a missing EN and lines after EN get notices, and change nothing", () => {
  const plain = parseDeck(deck());
  assert.deepEqual(plain.notices, []);
  for (const [text, notice] of [
    [deck(WIRE, `${RUN}\nRP 0 19 1 1000 0 0 5 0`), /^line 6: RP is ignored/],
    [deck(WIRE, `${RUN}\nXQ 1`), /^line 6: XQ gives no pattern/],
    [deck(WIRE, `${RUN}\nPT -1`), /^line 6: PT is ignored/],
    [deck().replace("EN", ""), /no EN card/],
    [`${deck()}TL 1 1 1 2 50`, /^line 6: EN ends the deck/],
  ]) {
    const { notices, ...rest } = parseDeck(text);
    assert.deepEqual({ ...rest, notices: [] }, plain);
    assert.match(notices.join(), notice);
  }
});

test("what would change the answer and is not supported is refused with its line", () => {
  for (const card of ["GR 1 4", "GX 1 100", "SP 0 0 1", "GC 0 0 1", "SY a=1", "ZZ", "Engine bay"]) {
    refused(deck(`${WIRE}\n${card}`), /^line 3: /);
  }
  const controls = [
    "TL 1 1 1 2 50",
    "NT 1 1 1 2",
    "EX 1 1 1",
    "EX 5 1 2 0 1",
    "LD 6 1 1 1 1",
    "GN 2 16 0 0 15 .001 5 .001",
  ];
  for (const card of [...controls, "GN 2 0 0 0 15 .001 80 5 10", "GD 0 0 0 0 80 5"])
    refused(deck(WIRE, card), /^line 4: .* not supported/);
  refused(deck(WIRE, `${RUN}\nXQ\nLD 0 1 1 1 50\nXQ`), /^line 7: LD changes the model after the XQ of line 6/);
  refused(deck(WIRE, `${RUN}\nNH 0 1 1 1 5\nGN 1`), /^line 7: GN changes the model after the NH/);
});

test("a wrong card is refused with its line and its cause", () => {
  for (const [geometry, message] of [
    ["GW 1 4 0 0 1 0 0 1 0.001", /zero length/],
    ["GW 1 0 0 0 1 0 0 3 0.001", /at least 1 segment/],
    ["GW 1 4 0 0 1 0 0 3", /radius above 0/],
    ["GW 1 4.5 0 0 1 0 0 3 0.001", /field 2 must be a whole number/],
    ["GW 1 4 0 0 1 0 0 3 1mm", /field 9 must be a number; got "1mm"/],
    ["GW 1 4 0 0 1 0 0 3 1e999", /field 9 must be a number/],
    ["GW 1 4 0 0 1 0 0 3 0.001 7", /10 fields, and takes at most 9/],
    ["GW 1,4,0,,1,0,0,3,0.001", /field 4 is empty/],
    ["GW 1 2000000000 0 0 1 0 0 3 0.001", /2000000000 segments, and the limit is 6000/],
    ["GA 1 8 1 0 400 0.001", /more than 360/],
    ["GH 1 8 1 0 1 1 2 2 0.001", /not 0/],
    ["GM 0 1", /no wire to move/],
    ["GS 0 0", /factor above 0/],
    ["FR 0 1 0 0 1", /after the GE card/],
  ]) {
    refused(deck(geometry), new RegExp(`^line 2: .*${message.source}`));
  }
  for (const [control, message] of [
    ["FR 0 1 0 0 1,5", /decimal mark/],
    ["FR 0 1 0 0 144", /144 MHz; frequencies must be from 9 kHz to 30 MHz/],
    ["FR 0 5 0 0 10 10", /40 MHz/],
    ["FR 0 99999999 0 0 1", /1 to 10000/],
    ["EX 0 1 5 0 1", /segment 5, but tag 1 has 1 to 4/],
    ["LD 0 1 3 2 1", /backwards/],
    ["LD 0 1 1 1 -1", /negative/],
    ["LD 1 1 1 1", /no component/],
    ["GN 2", /permittivity/],
    ["NH 0 9999 9999 9999 1", /points, and the limit/],
    [`NH 0 1 1 1 5 0 -1\nGN 1\n${RUN}`, /point in the ground/],
    [WIRE, /before the GE card/],
  ]) {
    refused(deck(WIRE, control), new RegExp(`^line 4: .*${message.source}`));
  }
  refused(deck(`${WIRE}\nGM 1 1000000000 0 0 0 1`), /^line 3: GM .* the limit is 6000/);
  refused(deck(WIRE, `${RUN}\nEX 0 0 1 0 2`), /^line 6: EX .* has a source already/);
  refused("", /no wires/);
  refused(WIRE, /no GE card/);
  refused(deck(WIRE, "FR 0 1 0 0 1"), /needs an EX card/);
  refused(deck(WIRE, "EX 0 1 1 0 1"), /needs an FR card/);
});

test("the solver names overlapping and buried wires by their lines", async () => {
  const solving = (text) => solve(parseDeck(text).model, { frequenciesHz: [1e6] });
  await assert.rejects(solving(deck(`${WIRE}\nGW 2 3 0 0 2 0 0 4 0.001`)), /line 2 and .* line 3 overlap/);
  await assert.rejects(solving(deck(`${WIRE}\nGM 1 1`)), /line 2 and .*\(copy 1 by line 3\) overlap/);
  await assert.rejects(solving(deck("GW 1 4 0 0 -1 0 0 3 0.001", `GN 1\n${RUN}`)), /line 2 reaches into the ground/);
});
