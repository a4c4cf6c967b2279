import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { MU0 } from "../../../lib/base/constants";
import { fieldStrength, pathWires, solve, squarePlate } from "../../../lib/field";
import { ROOT } from "../../helpers";
import { FREE_SPACE, ONE_VOLT, SOIL, difference, impedance, loop, solveAt } from "./structures";

const STATIC_HZ = 1e4;
const PADS = JSON.parse(readFileSync(join(ROOT, "test/fixtures/ferrite-pads.json"), "utf8"));

function turn({ x0, x1, y0, y1, z }) {
  const corners = [
    [x0, y0, z],
    [x1, y0, z],
    [x1, y1, z],
    [x0, y1, z],
    [x0, y0, z],
  ];
  return pathWires(corners, { radiusM: 5e-4 }).map((wire) => ({ ...wire, segments: 4 }));
}
const square = (halfM, z, x = 0) => turn({ x0: x - halfM, x1: x + halfM, y0: -halfM, y1: halfM, z });
const box = (cornerM, sizeM, relativePermeability = 2000, rest = {}) => ({
  cornerM,
  sizeM,
  relativePermeability,
  ...rest,
});
const within = (value, expected, share) =>
  assert.ok(Math.abs(value / expected - 1) < share, `${value} against ${expected}`);

/** What the ferrites and plates add to the inductance of the first feed's loop. */
async function addedInductanceH(parts) {
  const model = { ground: FREE_SPACE, ...parts };
  const bare = await impedance({ ...model, ferrites: [], plates: [] }, STATIC_HZ);
  return ((await impedance(model, STATIC_HZ))[1] - bare[1]) / (2 * Math.PI * STATIC_HZ);
}

// The references are from finite volumes and good to 1 %. The rest of each tolerance is for the default mesh.
for (const pad of PADS) {
  test(`${pad.name}: inductances within 2 % and fields within 0.15 dB of an independent program`, async () => {
    const turns = pad.coils.flatMap((coil, owner) => coil.map((each) => ({ ...each, owner })));
    const bare = {
      ground: FREE_SPACE,
      wires: turns.flatMap(turn),
      feeds: turns.map(({ amperes, owner }, i) => ({ wire: 4 * i, currentA: [owner === 0 ? amperes : 0, 0] })),
    };
    const ferrites = pad.ferrites.map(({ x0, x1, y0, y1, z0, z1, relativePermeability }) =>
      box([x0, y0, z0], [x1 - x0, y1 - y0, z1 - z0], relativePermeability),
    );
    const plates = pad.sheets.map(({ x0, x1, y0, y1, z }) => ({
      cornerM: [x0, y0, z],
      sideAM: [x1 - x0, 0, 0],
      sideBM: [0, y1 - y0, 0],
      cells: [14, 14],
    }));
    const pointsM = pad.fields.map(({ pointM }) => pointM);
    const [solved, without] = [
      await solveAt({ ...bare, ferrites, plates }, STATIC_HZ, { pointsM }),
      await solveAt(bare, STATIC_HZ),
    ];
    pad.addedInductanceH.forEach((expected, coil) => {
      const volts = turns.map(({ owner, amperes }, i) =>
        owner === coil ? amperes * (solved.feeds[i].voltageV[1] - without.feeds[i].voltageV[1]) : 0,
      );
      within(volts.reduce((a, b) => a + b) / (2 * Math.PI * STATIC_HZ), expected, 0.02);
    });
    pad.fields.forEach(({ magnitudeAPerM }, i) =>
      within(fieldStrength(solved.fields[i].hAPerM), magnitudeAPerM, 0.017),
    );
  });
}

// At the centre of a square of side 6 m, 1 A gives this field, and a moment of m·H adds μ0·m·H² to its inductance.
const WIDE_LOOP = { wires: square(3, 0), fieldAPerM: Math.SQRT2 / (3 * Math.PI) };

test("a cube of high permeability has the published polarisability, 3.6443 times its volume", async () => {
  const added = await addedInductanceH({ ...WIDE_LOOP, ferrites: [box([-0.05, -0.05, -0.05], [0.1, 0.1, 0.1], 1e4)] });
  within(added / (MU0 * WIDE_LOOP.fieldAPerM ** 2), 3.6443e-3, 0.003);
});

test("a conducting square has the published polarisability, −0.455 times the cube of its side", async () => {
  const added = await addedInductanceH({ ...WIDE_LOOP, plates: [squarePlate([0, 0, 0], 0.2, 16)] });
  within(added / (MU0 * WIDE_LOOP.fieldAPerM ** 2), -0.455 * 0.2 ** 3, 0.015);
});

test("a box of low permeability has the moment (μ − 1)·V·H/(1 + (μ − 1)/3), and its loss takes power", async () => {
  // First order in μ − 1, in which a cube's demagnetising factor is 1/3.
  const cube = box([-0.05, -0.05, -0.05], [0.1, 0.1, 0.1], 1.03, { lossTangent: 0.01, meshRefinement: 0.5 });
  const [bare, loaded] = await Promise.all(
    [[], [cube]].map((ferrites) => impedance({ ground: FREE_SPACE, ...WIDE_LOOP, ferrites }, STATIC_HZ)),
  );
  const ohms = 2 * Math.PI * STATIC_HZ * MU0 * 1e-3 * WIDE_LOOP.fieldAPerM ** 2;
  within(loaded[1] - bare[1], (ohms * 0.03) / 1.01, 0.002);
  within(loaded[0] - bare[0], (ohms * 0.0103) / 1.01 ** 2, 0.002);
});

test("a coil close above a wide, thick slab sees its image, with (μ − 1)/(μ + 1) of its current", async () => {
  // The mutual inductance of two coaxial squares of side a, d apart.
  const [a, d] = [0.1, 0.04];
  const [edge, corner] = [Math.hypot(a, d), Math.hypot(a, a, d)];
  const mutual =
    ((2 * MU0) / Math.PI) * (a * Math.log((((a + edge) / (a + corner)) * edge) / d) + corner - 2 * edge + d);
  const added = await addedInductanceH({
    wires: square(a / 2, d / 2),
    ferrites: [box([-0.5, -0.5, -0.3], [1, 1, 0.3], 3)],
  });
  within(added, mutual / 2, 0.02);
});

test("tiles that touch act as the plate that they make up, and gaps between them weaken it", async () => {
  const [pad] = PADS;
  const wires = turn(pad.coils[0][0]);
  const tiles = (gapM) => [-0.3, 0.1 + gapM].map((x, i) => box([x, -0.25, 0.04], [i ? 0.2 - gapM : 0.4, 0.5, 0.01]));
  const touching = await addedInductanceH({ wires, ferrites: tiles(0) });
  within(touching, pad.addedInductanceH[0], 0.02);
  assert.ok((await addedInductanceH({ wires, ferrites: tiles(0.02) })) < 0.995 * touching);
});

const COARSE = { meshRefinement: 0.5 };

test("bars give the same when one is described as turned, which takes other integrals", async () => {
  const wires = square(0.1, 0.04, 0.02);
  const first = box([-0.15, -0.04, 0], [0.3, 0.038, 0.01], 2000, COARSE);
  const straight = box([-0.15, 0, 0], [0.3, 0.04, 0.01], 2000, COARSE);
  const turned = box([-0.02, -0.13, 0], [0.04, 0.3, 0.01], 2000, { ...COARSE, turnRad: Math.PI / 2 });
  const expected = await addedInductanceH({ wires, ferrites: [first, straight] });
  within(await addedInductanceH({ wires, ferrites: [first, turned] }), expected, 0.002);
});

test("over a perfect ground, ferrite acts with its mirror image", async () => {
  const [wires, pointsM] = [square(0.1, 0.06, 0.05), [[2, 1, 1]]];
  const plate = (z) => box([-0.15, -0.15, z], [0.3, 0.3, 0.01], 2000, COARSE);
  const above = await solveAt({ ground: { kind: "perfect" }, wires, ferrites: [plate(0.02)] }, 1e6, { pointsM });
  const feeds = [...ONE_VOLT, { wire: 4, voltageV: [-1, 0] }];
  const mirrored = { wires: [...wires, ...square(0.1, -0.06, 0.05)], ferrites: [plate(0.02), plate(-0.03)], feeds };
  const pair = await solveAt({ ground: FREE_SPACE, ...mirrored }, 1e6, { pointsM });
  assert.ok(difference(above.feeds[0].impedanceOhm, pair.feeds[0].impedanceOhm) < 0.002);
  assert.ok(difference(above.fields[0].hAPerM, pair.fields[0].hAPerM) < 0.005);
});

const TABLE = [
  { frequencyHz: 1e5, relativePermeability: 2000 },
  { frequencyHz: 1e6, relativePermeability: 2000, lossTangent: 0.1 },
  { frequencyHz: 1e7, relativePermeability: 20, lossTangent: 2 },
];

/** A small pad over soil, with a shield, and a probe loop some way off. */
const pad = (ferrite, z = 0.03) => ({
  ground: SOIL,
  wires: [...square(0.1, 0.06, 0.05), ...loop(0.5, 0.05, 12).map(moved)],
  plates: [squarePlate([0, 0, 0.045], 0.1, 3)],
  ferrites: ferrite ? [{ ...box([-0.15, -0.12, z], [0.3, 0.24, 0.005], 2000, COARSE), ...ferrite }] : [],
  feeds: [
    { wire: 0, currentA: [1, 0] },
    { wire: 4, currentA: [0, 0] },
  ],
});
const moved = (wire) => ({
  ...wire,
  fromM: [wire.fromM[0] + 2, ...wire.fromM.slice(1)],
  toM: [wire.toM[0] + 2, ...wire.toM.slice(1)],
});

test("a permeability of 1 changes nothing, and one just above 1 next to nothing", async () => {
  const at = (ferrite) => solveAt(pad(ferrite), 1e6, { pointsM: [[10, 0, 1.3]] });
  const [none, air, nearly] = [
    await at(),
    await at({ relativePermeability: 1 }),
    await at({ relativePermeability: 1.0001 }),
  ];
  assert.deepEqual([air.feeds, air.fields], [none.feeds, none.fields]);
  assert.ok(difference(nearly.feeds[0].impedanceOhm, none.feeds[0].impedanceOhm) < 2e-5);
  assert.ok(difference(nearly.fields[0].hAPerM, none.fields[0].hAPerM) < 2e-4);
});

test("over soil, ferrite is reciprocal and passive from 9 kHz to 30 MHz, also where it lies on the ground", async () => {
  const frequenciesHz = [9e3, 85e3, 1e6, 5e6, 30e6];
  for (const z of [0.03, 0]) {
    const [lossless, lossy] = await Promise.all(
      [0, 0.05].map((lossTangent) => solve(pad({ lossTangent }, z), { frequenciesHz })),
    );
    lossless.frequencies.forEach(({ admittanceS: [[a, b], [c, d]], inputPowerW }, i) => {
      assert.ok(difference(b, c) < 1e-5);
      assert.ok(a[0] > 0 && a[0] * d[0] > b[0] * c[0], `the conductances are not positive at ${frequenciesHz[i]} Hz`);
      assert.ok(lossy.frequencies[i].inputPowerW > inputPowerW);
    });
  }
});

test("the field that ferrite radiates over soil is the one that a probe loop receives", async () => {
  // The first comes from the radiation integrals and the second from the matrix. A loop this small reads H to 0.5 %.
  const { feeds, fields } = await solveAt(pad({}), 1e6, { pointsM: [[2, 0, 0.5]] });
  const volts = 2 * Math.PI * 1e6 * MU0 * Math.PI * 0.05 ** 2;
  const [re, im] = fields[0].hAPerM[2];
  assert.ok(difference(feeds[1].voltageV, [-im * volts, re * volts]) < 0.005);
});

test("a sweep with a table equals single solves with the permeability read from it", async () => {
  const rows = [
    [5e4, 2000, 0],
    [1e6, 2000, 0.1],
    [Math.sqrt(1e13), 200, 1.05],
    [2e7, 20, 2],
  ];
  const frequenciesHz = [...rows.map(([frequencyHz]) => frequencyHz), 2e5, 4e5, 2e6, 5e6, 8e6, 1.2e7];
  const swept = await solve(pad({ relativePermeability: TABLE }), { frequenciesHz });
  for (const [i, [frequencyHz, relativePermeability, lossTangent]] of rows.entries()) {
    const single = await solveAt(pad({ relativePermeability, lossTangent }), frequencyHz);
    assert.ok(difference(swept.frequencies[i].feeds[0].impedanceOhm, single.feeds[0].impedanceOhm) < 1e-4);
  }
  assert.match(swept.notices.at(-1), /In ferrites\[0\], the permeability table covers 100 kHz to 10 MHz/);
});

test("the flux density is that of a long rod, and saturation and permittivity get notices", async () => {
  // A rod 100 times as long as it is wide barely demagnetises at μ = 5, so B = μ·μ0·H.
  const rod = box([-0.001, -0.001, -0.1], [0.002, 0.002, 0.2], 5, { label: "the rod" });
  const solved = (currentA, ferrite = rod, frequencyHz = STATIC_HZ) =>
    solve(
      {
        ground: FREE_SPACE,
        wires: WIDE_LOOP.wires,
        ferrites: [ferrite],
        feeds: [{ wire: 0, currentA: [currentA, 0] }],
      },
      { frequenciesHz: [frequencyHz] },
    );
  const quiet = await solved(1);
  within(quiet.frequencies[0].ferrites[0].fluxDensityT, 5 * MU0 * WIDE_LOOP.fieldAPerM, 0.01);
  assert.equal(quiet.notices, undefined);
  assert.match((await solved(1e6)).notices[0], /In the rod, the flux density reaches 0.94 T .* 0.3 T \(assumed\)/);
  assert.equal((await solved(1e6, { ...rod, saturationT: 1 })).notices, undefined);
  assert.match((await solved(1, { ...rod, relativePermeability: 2000 }, 5e6)).notices[0], /permittivity .* from 5 MHz/);
});

test("ferrite that lies on soil loses what it does just above it, and on sea water gets a notice", async () => {
  const resistance = async (z) => (await impedance(pad({ meshRefinement: 1 }, z), 85e3))[0];
  within(await resistance(0), await resistance(0.001), 0.015);
  const { notices } = await solve(
    { ...pad({}, 0), ground: { ...SOIL, conductivitySPerM: 5 } },
    { frequenciesHz: [3e7] },
  );
  assert.match(notices.at(-1), /eddy currents in the ground close below, from 30 MHz/);
});

const slab = box([-0.2, -0.2, 0.1], [0.4, 0.4, 0.01], 2000, { label: "the slab" });
const refusals = [
  ["a wire", { wires: square(0.1, 0.105) }, /wires\[0\] and the slab overlap near/],
  ["a wire's skin", { wires: square(0.1, 0.1102) }, /wires\[0\] and the slab overlap near/],
  ["a plate", { plates: [squarePlate([0, 0, 0.105], 1, 2)] }, /plates\[0\] and the slab overlap/],
  ["a plate inside it", { plates: [squarePlate([0, 0, 0.105], 0.1, 2)] }, /plates\[0\] and the slab overlap/],
  ["other ferrite", { ferrites: [slab, box([0.19, 0, 0.1], [0.1, 0.1, 0.1])] }, /the slab and ferrites\[1\] overlap/],
  [
    "ferrite that only a turn brings in",
    { ferrites: [slab, box([0.21, 0, 0.1], [0.1, 0.1, 0.1], 9, { turnRad: 0.7 })] },
    /the slab and ferrites\[1\] overlap/,
  ],
  ["the ground", { ferrites: [{ ...slab, cornerM: [0, 0, -0.001] }] }, /the slab overlaps the ground/],
];
for (const [name, change, message] of refusals) {
  test(`ferrite that overlaps ${name} is refused, with both names`, () =>
    assert.rejects(solveAt({ ground: SOIL, wires: square(0.1, 0.5), ferrites: [slab], ...change }, 1e5), message));
}

test("a box with bad numbers is refused, with the cause", async () => {
  for (const [change, message, pointsM] of [
    [{ relativePermeability: 0.5 }, /the slab: relativePermeability must be from 1 to 10000/],
    [{ relativePermeability: "2000" }, /relativePermeability must be/],
    [{ relativePermeability: [] }, /number of rows/],
    [{ relativePermeability: [TABLE[1], TABLE[0]] }, /\[1\].frequencyHz must be above the row before it/],
    [{ lossTangent: -0.1 }, /lossTangent must be from 0/],
    [{ sizeM: [0.4, 0, 0.01] }, /sizeM\[1\] must be from/],
    [{ sizeM: [0.4, 0.4, 2e-5] }, /10000 times as long as it is thick/],
    [{ meshRefinement: 8 }, /the slab has \d+ unknowns, and the limit is/],
    [{}, /observation point .* lies inside the slab/, [[0, 0, 0.105]]],
  ]) {
    const model = { ground: SOIL, wires: square(0.1, 0.5), ferrites: [{ ...slab, ...change }] };
    await assert.rejects(solveAt(model, 1e5, { pointsM }), message);
  }
});
