import assert from "node:assert/strict";
import { test } from "node:test";
import { solveComplex } from "../../../lib/base/numerics/linear";
import { fieldStrength, pathWires, solve, squarePlate } from "../../../lib/field";
import { FREE_SPACE, ONE_VOLT, difference, impedance, solveAt } from "./structures";

const PERFECT = { kind: "perfect" };
const soil = (conductivitySPerM) => ({ kind: "lossy", relativePermittivity: 13, conductivitySPerM });
const vertical = [{ fromM: [0, 0, 0], toM: [0, 0, 10], radiusM: 0.002, segments: 10, label: "the mast" }];
const notices = async (model, frequencyHz) =>
  (await solve({ feeds: ONE_VOLT, ...model }, { frequenciesHz: [frequencyHz] })).notices;

/** A wire that rises from z = 0, crosses and comes down again. */
function arch(fromX, toX, heightM, y = 0) {
  const corners = [
    [fromX, y, 0],
    [fromX, y, heightM],
    [toX, y, heightM],
    [toX, y, 0],
  ];
  return pathWires(corners, { radiusM: 0.002 }).map((wire) => ({ ...wire, segments: 4 }));
}

test("a strap with both ends on a wide plate is the strap on a perfect ground", async () => {
  // Image theory. The plate is seven times as wide as the strap is long, and its rim costs under 0.5 %.
  const [wires, pointsM] = [arch(-0.2, 0.2, 0.5), [[0, 0.3, 0.3]]];
  const plates = [{ ...squarePlate([0, 0, 0], 3, 8), grading: "uniform" }];
  const onPlate = await solveAt({ ground: FREE_SPACE, wires, plates }, 1e5, { pointsM });
  const onGround = await solveAt({ ground: PERFECT, wires }, 1e5, { pointsM });
  assert.ok(difference(onPlate.feeds[0].impedanceOhm, onGround.feeds[0].impedanceOhm) < 0.005);
  assert.ok(difference(onPlate.fields[0].hAPerM, onGround.fields[0].hAPerM) < 0.01);
});

test("a whip on a plate has a monopole's capacitance, and half its radiation resistance", async () => {
  // The plate is small against the wavelength, so the whip's moment radiates into all of space and has no image.
  const wires = [{ fromM: [0, 0, 0.3], toM: [0, 0, 0], radiusM: 0.002, segments: 6 }];
  const feeds = [{ wire: 0, segment: 5, voltageV: [1, 0] }];
  const onPlate = await impedance({ ground: FREE_SPACE, wires, feeds, plates: [squarePlate([0, 0, 0], 4, 5)] }, 1e6);
  const onGround = await impedance({ ground: PERFECT, wires, feeds }, 1e6);
  assert.ok(Math.abs(onPlate[1] / onGround[1] - 1) < 0.005);
  assert.ok(Math.abs(onPlate[0] / onGround[0] - 0.5) < 0.005);
});

test("a strap from a plate's rim to its corner closes a loop, whose field falls as the cube of distance", async () => {
  // A gap in the current would leave a part that falls as the square.
  const plates = [{ cornerM: [-0.2, 0, 0], sideAM: [0.7, 0, 0], sideBM: [0, 0.5, 0], cells: [4, 4] }];
  const pointsM = [20, 40].map((y) => [0, y, 0]);
  const { fields } = await solveAt({ ground: FREE_SPACE, wires: arch(-0.2, 0.1, 0.2), plates }, 9e3, { pointsM });
  assert.ok(Math.abs(fieldStrength(fields[0].hAPerM) / fieldStrength(fields[1].hAPerM) / 8 - 1) < 0.01);
});

test("an earth strap carries a shield's current to a perfect ground", async () => {
  // Fed at its foot, it sees the plate's capacitance: at least ε0·A/d, and fringing adds less than as much again.
  const wires = [{ fromM: [0.1, 0.2, 0], toM: [0.1, 0.2, 0.05], radiusM: 0.001, segments: 2 }];
  const [, reactance] = await impedance({ ground: PERFECT, wires, plates: [squarePlate([0, 0, 0.05], 1, 8)] }, 1e5);
  const share = -1 / (2 * Math.PI * 1e5 * reactance) / (8.854e-12 / 0.05);
  assert.ok(share > 1.1 && share < 1.4, `${share}`);
});

test("a wire that lies in a plate is refused, even from an end", async () => {
  const wires = [{ fromM: [0, 0, 0], toM: [2, 0, 0], radiusM: 0.001, segments: 8 }];
  const model = { ground: FREE_SPACE, wires, plates: [squarePlate([0, 0, 0], 1, 4)] };
  await assert.rejects(solveAt(model, 1e6), /wires\[0\] touches plates\[0\].* only by ending on it/);
});

test("two earth contacts have the resistance of their electrodes at direct current", async () => {
  // A separate solution: leakage that is even on each of 40 pieces of an arm, with the potential matched at their middles.
  const [resistivity, pieces, pieceM, apartM] = [1000, 40, 0.05, 12];
  const potential = (i, j, angle) => {
    const [along, across] = [(i + 0.5) * Math.cos(angle), Math.hypot((i + 0.5) * Math.sin(angle), 0.002 / pieceM)];
    return (
      (resistivity * (Math.asinh((j + 1 - along) / across) - Math.asinh((j - along) / across))) / (2 * Math.PI * pieceM)
    );
  };
  const places = [...Array(pieces).keys()];
  const overArms = (i, j) =>
    [0, 1, 2, 3, 4, 5, 6, 7].reduce((sum, arm) => sum + potential(i, j, (Math.PI * arm) / 4), 0);
  const leaks = solveComplex(
    places.map((i) => places.map((j) => [overArms(i, j), 0])),
    places.map(() => [1, 0]),
  );
  const each = 1 / leaks.reduce((sum, [amperes]) => sum + 8 * amperes, 0);
  const expected = 2 * (each - resistivity / (2 * Math.PI * apartM));
  const [resistance] = await impedance({ ground: soil(1 / resistivity), wires: arch(0, apartM, 3) }, 9e3);
  assert.ok(Math.abs(resistance / expected - 1) < 0.02, `${resistance} against ${expected}`);
});

test("as the soil's conductivity grows, a contact's loss stays positive and falls to that of a perfect ground", async () => {
  for (const [wires, frequencyHz] of [
    [vertical, 7.2e6],
    [arch(-0.5, 0.5, 0.5), 1e6],
  ]) {
    const perfect = await impedance({ ground: PERFECT, wires }, frequencyHz);
    const lossy = [];
    for (const conductivity of [0.03, 5, 1e3, 1e5, 1e7]) {
      lossy.push(await impedance({ ground: soil(conductivity), wires }, frequencyHz));
    }
    const losses = lossy.map(([resistance]) => resistance - perfect[0]);
    assert.ok(
      losses.every((loss, i) => loss > 0 && loss < (losses[i - 1] ?? Infinity)),
      `${losses}`,
    );
    assert.ok(difference(lossy.at(-1), perfect) < 2e-4);
  }
});

test("more radials lose less, and each contact is stated in a notice", async () => {
  const model = { ground: soil(0.005), wires: vertical };
  const screened = (count) => ({ ...model, radials: { count, lengthM: 10, radiusM: 0.002 } });
  const [few, many] = [await impedance(screened(4), 7.2e6), await impedance(screened(16), 7.2e6)];
  assert.ok(many[0] < few[0] - 10 && many[0] > 35, `${few} and ${many}`);
  assert.match((await notices(model, 7.2e6))[0], /contact of the mast .* assumed earth electrode: 8 bare radial wires/);
  assert.match((await notices(screened(4), 7.2e6))[0], /4 bare radial wires in the surface, 10 m long.* the mast/);
  assert.equal(await notices({ ...screened(4), ground: PERFECT }, 7.2e6), undefined);
});

test("without groundContact, an end on the soil is open", async () => {
  const [resistance, reactance] = await impedance(
    { ground: soil(0.005), wires: vertical, groundContact: false },
    7.2e6,
  );
  assert.ok(resistance > 0 && reactance < -2000);
});

test("a sweep with an earth contact equals single solves, and keeps the electrode out of the currents", async () => {
  const model = { ground: soil(0.005), wires: vertical, feeds: ONE_VOLT };
  const frequenciesHz = [1e5, 1e6, 3e6, 7e6, 14e6, 28e6];
  const { frequencies } = await solve(model, { frequenciesHz, pointsM: [[5, 0, 0]], currents: true });
  for (const { frequencyHz, feeds, fields, currents } of frequencies) {
    assert.ok(difference(feeds[0].impedanceOhm, await impedance(model, frequencyHz)) < 2e-3);
    assert.ok(fieldStrength(fields[0].hAPerM) > 0);
    assert.equal(currents.segments.length, 10);
  }
});

test("wires that cross are solved on request, as the limit of wires that nearly do", async () => {
  const dipole = { fromM: [-2, 0, 0], toM: [2, 0, 0], radiusM: 0.001, segments: 9 };
  const crossed = (z) => ({
    ground: FREE_SPACE,
    wires: [dipole, { ...dipole, fromM: [0.5, -1, z], toM: [1.5, 3, z] }],
    feeds: [{ wire: 0, segment: 4, voltageV: [1, 0] }],
    touchingWires: "insulated",
  });
  assert.ok(difference(await impedance(crossed(0), 2e7), await impedance(crossed(0.003), 2e7)) < 1e-3);
  assert.match((await notices(crossed(0), 2e7))[0], /insulated .* wires\[0\] and wires\[1\] touch at \(0.75, 0, 0\) m/);
  assert.equal(await notices(crossed(0.003), 2e7), undefined);
  await assert.rejects(solveAt({ ...crossed(0), wires: [dipole, dipole] }, 2e7), /wires\[0\] and wires\[1\] overlap/);
});
