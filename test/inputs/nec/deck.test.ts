// Expected values follow from the cards' definitions. test/integration/nec2c.test.ts holds them against nec2c itself.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { parseDeck } from "../../../lib/inputs/nec/deck";
import { solve } from "../../../lib/field/solver";
import { assertClose, ROOT } from "../../helpers";
import { assertPoints, deck, plain, refused, RUN, WIRE, wiresOf, withCards } from "./decks";

function corners(geometry) {
  const wires = wiresOf(geometry);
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

test("a wire that stands on the ground without GE 1 gets a notice", () => {
  const notices = (cards) => parseDeck(`GW 1 4 0 0 0 0 0 3 0.001\n${cards}\n${RUN}\nEN`).notices;
  assert.match(notices("GE 0\nGN 1")[0], /^line 2: GE 0 leaves the GW wire of line 1 open/);
  for (const cards of ["GE 1\nGN 1", "GE -1\nGN 1", "GE 0"]) assert.deepEqual(notices(cards), []);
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
  const loads = (cards) => plain(withCards(cards).model.loads);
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
  const bare = parseDeck(deck());
  assert.deepEqual(bare.notices, []);
  for (const [text, notice] of [
    [deck(WIRE, `${RUN}\nZO 50`), /^line 6: ZO is ignored/],
    [deck(WIRE, `${RUN}\nRP 1 19 1 1000 0 0 5 0`), /^line 6: RP gives no pattern: it asks for the ground wave/],
    [deck(WIRE, `${RUN}\nRP 0 19.5`), /^line 6: RP field 2 must be a whole number.* no pattern/],
    [deck(WIRE, `${RUN}\nRP 0 9999 9999`), /^line 6: RP gives no pattern.* limit of 1000000/],
    [deck(WIRE, `${RUN}\nNH 0 0 0 0 0 0 0`), /^line 6: NH asks for no points/],
    [deck(WIRE, `${RUN}\nPT -1`), /^line 6: PT is ignored/],
    [deck().replace("EN", ""), /no EN card/],
    [`${deck()}TL 1 1 1 2 50`, /^line 6: EN ends the deck/],
  ]) {
    const { notices, ...rest } = parseDeck(text);
    assert.deepEqual({ ...rest, notices: [] }, bare);
    assert.match(notices.join(), notice);
  }
});

test("what would change the answer and is not supported is refused with its line", () => {
  for (const card of ["SP 0 0 1", "SM 2 2", "GF", "CW 1 9", "ZZ", "Engine bay"]) {
    refused(deck(`${WIRE}\n${card}`), /^line 3: /);
  }
  for (const card of ["EX 1 1 1", "EX 7 1 1", "LD 8 1 1 1 1"]) refused(deck(WIRE, card), /^line 4: .* not supported/);
});

test("a wrong card is refused with its line and its cause", () => {
  for (const [geometry, message] of [
    ["GW 1 4 0 0 1 0 0 1 0.001", /zero length/],
    ["GW 1 0 0 0 1 0 0 3 0.001", /at least 1 segment/],
    ["GW 1 4 0 0 1 0 0 3", /radius above 0/],
    ["GW 1 4.5 0 0 1 0 0 3 0.001", /field 2 must be a whole number/],
    ["GW 1 4 0 0 1 0 0 3 r", /field 9 must be a number; got "r": no SY card/],
    ["GW 1 4 0 0 1 0 0 3 1.-3", /field 9 .* two numbers/],
    ["GC 0 0 1 .1 .1", /must follow a GW/],
    ["GR 1 4", /no wire to repeat/],
    ["GX 1 1000", /three digits/],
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
    ["GN 0 16 0 0 15 .001", /radials .* fields 7 and 8/],
    ["TL 1 1 1 2", /impedance/],
    ["TL 1 1 1 1 50", /needs a length/],
    ["EX 4 1 1 0 1", /is EX 6/],
    ["EX 0 1 150% 0 1", /0% to 100%/],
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

test("GR and GX copy everything, and step the tags as NEC-2 does", () => {
  const tops = (geometry) => wiresOf(geometry).map(({ toM }) => toM);
  assertPoints(tops("GW 1 1 1 0 0 2 0 1 .01\nGR 1 4"), [
    [2, 0, 1],
    [0, 2, 1],
    [-2, 0, 1],
    [0, -2, 1],
  ]);
  const mirrored = "GW 1 1 1 1 1 1 2 3 .01\nGX 10 101";
  assertPoints(tops(mirrored), [
    [1, 2, 3],
    [1, 2, -3],
    [-1, 2, 3],
    [-1, 2, -3],
  ]);
  const fed = (tag) => parseDeck(deck(mirrored, `EX 0 ${tag} 1 0 1\nFR 0 1 0 0 1`)).model.feeds[0].wire;
  assert.deepEqual([1, 11, 21, 31].map(fed), [0, 1, 2, 3]);
  refused(deck(`${WIRE}\nGR 1 99999999`), /^line 3: GR .* the limit is 6000/);
});

test("GC tapers the lengths and the radii by constant ratios", () => {
  const wires = wiresOf("GW 1 3 0 0 0 0 0 7 0\nGC 0 0 2 .01 .04");
  assertPoints(
    wires.map(({ toM, radiusM }) => [toM[2], radiusM]),
    [
      [1, 0.01],
      [3, 0.02],
      [7, 0.04],
    ],
  );
});

test("GS and GM take the editors' ranges of tags", () => {
  const three = [1, 2, 3].map((tag) => `GW ${tag} 1 ${tag} 0 0 ${tag} 0 1 .01`).join("\n");
  const heights = (card) => wiresOf(`${three}\n${card}`).map(({ toM }) => toM[2]);
  assert.deepEqual(heights("GS 2 2 5"), [1, 5, 1]);
  assert.deepEqual(heights("GS 1"), [0.3048, 0.3048, 0.3048]);
  for (const range of ["001.002", "1.2", "1 1 2 1"])
    assert.deepEqual(heights(`GM 0 0 0 0 0 0 0 4 ${range}`), [5, 5, 1]);
  assert.deepEqual(heights("GM 0 1 0 0 0 0 0 4 2.002"), [1, 1, 1, 5]);
  assert.deepEqual(heights("GM 0 0 0 0 0 0 0 4 2.999"), [1, 5, 5]);
  refused(deck(`${three}\nGM 0 0 0 0 0 0 0 4 1.5`), /^line 5: GM has 1.5 for its tag/);
  refused(deck(`${three}\nGS 7 8 2`), /^line 5: GS names tags 7 to 8/);
});

test("after GR, the first section's loads are on every section, unless the symmetry is broken", () => {
  const read = (more, loads) => parseDeck(deck(`GW 1 2 1 0 0 2 0 0 .01\nGR 1 3${more}`, `${loads}\n${RUN}`));
  const loaded = (more, loads) => read(more, loads).model.loads.map(({ wire }) => wire);
  assert.deepEqual(loaded("", "LD 4 1 2 2 50"), [1, 3, 5]);
  assert.match(read("", "LD 4 1 2 2 50").notices[0], /^line 5: LD loads every section/);
  assert.deepEqual(loaded("\nGM 0 0 0 0 0 0 0 1", "LD 4 1 2 2 50"), [1, 3, 5]);
  assert.deepEqual(loaded("", "LD 4 1 2 2 50\nLD 4 2 2 2 50\nLD 4 3 2 2 50"), [1, 3, 5]);
  assert.deepEqual(loaded("", "LD 4 2 2 2 50"), [3]);
  assert.deepEqual(loaded(`\nGW 9 1 0 0 1 0 0 2 .01`, "LD 4 1 2 2 50"), [1]);
});

test("4nec2's sources, traps, insulation and places in per cent", () => {
  assert.deepEqual(withCards("EX 6 1 100% 0 0 2").model.feeds[0], { wire: 3, currentA: [0, 2] });
  const [trap] = withCards("LD 6 1 50% 50% 200 3uH 20pF").model.loads;
  assert.deepEqual([trap.wire, trap.circuit], [1, "parallel"]);
  assertClose(trap.resistanceOhm, 200 * 2 * Math.PI * 10e6 * 3e-6, 1e-6);
  const sheath = withCards("LD 7 1 0 0 4 0.002").model.loads;
  assertClose(
    sheath.reduce((sum, { inductanceH }) => sum + inductanceH, 0),
    2 * 2e-7 * 0.75 * Math.LN2,
    1e-18,
  );
});

test("GN gives radials, MININEC's ground and a complex permittivity", () => {
  assert.deepEqual(withCards("GN 0 16 0 0 15 .001 5 .002").model.radials, { count: 16, lengthM: 5, radiusM: 0.002 });
  const { model, patterns } = parseDeck(deck(WIRE, `GN 3 0 0 0 13 .005\n${RUN}\nRP 0 37 1 0 0 0 5`));
  assert.deepEqual(
    [model.ground.kind, patterns[0].terrain.ground.kind, patterns[0].directions.length],
    ["perfect", "lossy", 19],
  );
  // The imaginary part is 60σλ.
  assertClose(withCards("GN 2 0 0 0 15 -18").model.ground.conductivitySPerM, 0.01, 2e-5);
});

test("a second medium changes the pattern alone, wherever its card stands", () => {
  const soil = "GN 2 0 0 0 15 .001";
  const cliff = {
    shape: "circular",
    distanceM: 10,
    dropM: 3,
    ground: { kind: "lossy", relativePermittivity: 80, conductivitySPerM: 5 },
  };
  for (const cards of [
    `${soil} 80 5 10 3\nRP 3`,
    `${soil}\nGD 0 0 0 0 80 5 10 3\nRP 3`,
    `RP 3\n${soil}\nGD 0 0 0 0 80 5 10 3`,
  ]) {
    const { model, patterns, notices, runs } = parseDeck(deck(WIRE, `${RUN}\n${cards}`));
    assert.deepEqual([model, patterns[0].terrain.cliff, runs], [withCards(soil).model, cliff, undefined]);
    assert.match(notices.join(), /second medium, which changes only the patterns/);
  }
});

test("points in the ground or in a wire are left out of a grid, with a notice", () => {
  const { magneticPointsM, notices } = withCards("GN 1\nNH 0 1 1 3 0 0 -1 0 0 3");
  assert.deepEqual(magneticPointsM, [[0, 0, 5]]);
  assert.match(notices[0], /^line 5: NH leaves out 2 of its 3 points/);
  refused(deck(WIRE, `NE 0 1 1 1 0 0 2\n${RUN}`), /^line 4: NE has a point inside the GW wire of line 2/);
});

test("a segment that is drawn twice counts once, and later sources keep their segments", () => {
  const other = "GW 3 1 1 0 1 1 0 2 .001";
  const read = (geometry) => parseDeck(deck(geometry, "EX 0 3 1 0 1\nLD 4 3 1 1 5\nFR 0 1 0 0 1"));
  const twice = read(`${WIRE}\nGW 2 1 0 0 3 0 0 2.5 .001\n${other}`);
  assert.deepEqual(twice.model, read(`${WIRE}\nCM\n${other}`).model);
  assert.match(twice.notices[0], /line 3 repeats a segment of the GW wire of line 2/);
});

test("frequencies that are given replace a deck's, even if it has none or they are out of band", () => {
  for (const card of ["FR 0 5 0 0 10 10", "CM"]) {
    assert.deepEqual(parseDeck(deck(WIRE, `EX 0 1 1 0 1\n${card}`), { frequenciesHz: [1e6] }).frequenciesHz, [1e6]);
  }
});

test("a deck beyond a limit is refused with that limit", () => {
  const many = (count, card) => Array.from({ length: count }, (_, i) => card(i)).join("\n");
  const long = "GW 1 6000 0 0 1 0 0 99 .001";
  refused(deck(WIRE, `${RUN}\n${many(101, () => "GN 1\nXQ")}`), /limit of 100 runs/);
  refused(
    many(101, () => `${WIRE}\nGE\n${RUN}\nNX`),
    /limit of 100 runs/,
  );
  refused(
    many(50_001, (i) => `SY a=${i}`),
    /limit of 50000 cards/,
  );
  refused(
    deck(
      WIRE,
      many(1001, () => "TL 1 1 1 2 50"),
    ),
    /limit of 1000 networks/,
  );
  refused(
    deck(
      long,
      many(200, (i) => `TL 1 ${i + 1} 1 ${i + 2} 50`),
    ),
    /limit of 200 segments with a source/,
  );
  refused(
    deck(
      long,
      many(10_000, () => "LD 4 1 0 0 1"),
    ),
    /limit of 60000 loads/,
  );
  refused(deck(WIRE, `EX 0 1 1 0 1\nFR 0 9999 0 0 1 .001\nNH 0 101 1 1 5 0 0 1`), /points times frequencies/);
  refused(`SY a=${"1+".repeat(500)}1`, /longer than 1000/);
});
