// The ground in the matrix and in the fields.
import assert from "node:assert/strict";
import { test } from "node:test";
import { dipoleField, namedGround, squarePlate } from "../../../lib/field";
import { MU0, SPEED_OF_LIGHT } from "../../../lib/base/constants";
import { mul, scale, sub } from "../../../lib/base/numerics/complex";
import { assertClose } from "../../helpers";
import { FREE_SPACE, SOIL, difference, impedance, loop, solveAt } from "./structures";

/** The field that the ground sends back along a unit dipole, read just beside it. */
function echo(kind, axis, z, ground, frequencyHz) {
  const dipole = { kind, moment: [0, 1, 2].map((i) => Number(i === axis)), positionM: [0, 0, z] };
  const field = (over) =>
    dipoleField(dipole, over, frequencyHz, [0, z / 100, z])[kind === "magnetic" ? "hAPerM" : "eVPerM"];
  return sub(field(ground)[axis], field(FREE_SPACE)[axis]);
}

const upright = (wires, z) =>
  wires.map((wire) => ({
    ...wire,
    fromM: [0, wire.fromM[0], wire.fromM[1] + z],
    toM: [0, wire.toM[0], wire.toM[1] + z],
  }));

// In these two, the source's finite size leaves (size/height)², and the offset of the reading 1e-4.
for (const name of ["medium dry", "sea"]) {
  const ground = namedGround(name);
  test(`independent integrals: ${name} ground changes a small loop's impedance by jωμ0·A²·H`, async () => {
    for (const frequencyHz of [9e3, 1e6, 30e6]) {
      for (const [axis, wires] of [
        [2, loop(0.5, 0.01, 12)],
        [0, upright(loop(0, 0.01, 12), 0.5)],
      ]) {
        // Two opposite feeds keep the current even, and each sees half of the impedance.
        const feeds = [0, 6].map((wire) => ({ wire, voltageV: [1, 0] }));
        const total = async (over) => scale(await impedance({ ground: over, wires, feeds }, frequencyHz), 2);
        const change = sub(await total(ground), await total(FREE_SPACE));
        const factor = [0, 2 * Math.PI * frequencyHz * MU0 * (Math.PI * 1e-4) ** 2];
        const error = difference(change, mul(factor, echo("magnetic", axis, 0.5, ground, frequencyHz)));
        assert.ok(error < 0.01, `axis ${axis} at ${frequencyHz} Hz: ${error}`);
      }
    }
  });

  test(`independent integrals: over ${name} ground a short wire has a dipole's fields and impedance change`, async () => {
    for (const frequencyHz of [150e3, 30e6]) {
      for (const axis of [0, 2]) {
        const end = (sign) => [0, 0, 0.5].map((value, i) => value + (i === axis ? sign * 0.01 : 0));
        const model = {
          wires: [{ fromM: end(-1), toM: end(1), radiusM: 1e-4, segments: 5 }],
          feeds: [{ wire: 0, segment: 2, currentA: [1, 0] }],
        };
        const result = await solveAt({ ...model, ground }, frequencyHz, {
          currents: true,
          pointsM: [
            [3, 4, 1.3],
            [60, 80, 0],
          ],
        });
        const momentAM = result.currents.segments.reduce((sum, { currentA }) => sum + 0.004 * currentA[0], 0);
        const change = sub(
          result.feeds[0].impedanceOhm,
          await impedance({ ...model, ground: FREE_SPACE }, frequencyHz),
        );
        assert.ok(difference(change, scale(echo("electric", axis, 0.5, ground, frequencyHz), -(momentAM ** 2))) < 0.01);
        const dipole = {
          kind: "electric",
          moment: [0, 1, 2].map((i) => (i === axis ? momentAM : 0)),
          positionM: [0, 0, 0.5],
        };
        for (const { pointM, eVPerM, hAPerM } of result.fields) {
          const expected = dipoleField(dipole, ground, frequencyHz, pointM);
          assert.ok(difference(eVPerM, expected.eVPerM) < 0.01 && difference(hAPerM, expected.hAPerM) < 0.01);
        }
      }
    }
  });
}

test("limits: a ground of air is free space, and a ground of copper is perfect", async () => {
  const parts = { wires: upright(loop(0, 0.2), 0.3), plates: [squarePlate([0.1, 0, 0.6], 0.8, 5)] };
  const pairs = [
    [{ kind: "lossy", relativePermittivity: 1, conductivitySPerM: 0 }, FREE_SPACE],
    [{ kind: "lossy", relativePermittivity: 1, conductivitySPerM: 5.8e7 }, { kind: "perfect" }],
  ];
  for (const grounds of pairs) {
    const [lossy, ideal] = await Promise.all(
      grounds.map((ground) => solveAt({ ...parts, ground }, 10e6, { pointsM: [[8, 6, 1.3]] })),
    );
    // Copper's skin depth is 1e-4 of the height.
    assert.ok(difference(lossy.feeds[0].impedanceOhm, ideal.feeds[0].impedanceOhm) < 1e-3);
    assert.ok(difference(lossy.fields[0].hAPerM, ideal.fields[0].hAPerM) < 1e-3);
    assert.ok(difference(lossy.fields[0].eVPerM, ideal.fields[0].eVPerM) < 1e-3);
  }
});

test("closed forms: a very thin half-wave dipole is near 73 + j42 Ω, and a monopole on metal has half of its impedance", async () => {
  const quarterM = SPEED_OF_LIGHT / 10e6 / 4;
  const arm = (sign) => ({ fromM: [0, 0, 0], toM: [0, 0, sign * quarterM], radiusM: 1e-7, segments: 20 });
  const feeds = [
    { wire: 0, voltageV: [1, 0] },
    { wire: 1, voltageV: [-1, 0] },
  ];
  const half = await impedance({ ground: FREE_SPACE, wires: [arm(1), arm(-1)], feeds }, 10e6);
  // The sinusoidal current behind that figure is approached only as 1/ln(length/radius), here 5 %.
  assert.ok(difference(scale(half, 2), [73.1, 42.5]) < 0.06);
  assert.ok(difference(await impedance({ ground: { kind: "perfect" }, wires: [arm(1)] }, 10e6), half) < 1e-6);
});

test("closed form: a long wire over soil has Carson's earth-return resistance, ωμ0/8 a metre", async () => {
  // The sides of this square are far apart against the skin depth, so each acts alone.
  const ground = { ...SOIL, conductivitySPerM: 5 };
  const corners = [
    [-100, -100, 0.05],
    [100, -100, 0.05],
    [100, 100, 0.05],
    [-100, 100, 0.05],
  ];
  const wires = corners.map((fromM, i) => ({ fromM, toM: corners[(i + 1) % 4], radiusM: 1e-3, segments: 100 }));
  const omega = 2 * Math.PI * 9e3;
  const depthM = Math.sqrt(2 / (omega * MU0 * 5));
  // Carson's series to first order in height over skin depth. The four corners take away about depth/side.
  const perMetre = ((omega * MU0) / Math.PI) * (Math.PI / 8 - (2 * 0.05) / (3 * depthM));
  const feeds = [0, 1, 2, 3].map((wire) => ({ wire, segment: 50, currentA: [1, 0] }));
  const { inputPowerW } = await solveAt({ ground, wires, feeds }, 9e3);
  assertClose((2 * inputPowerW) / (800 * perMetre), 1, 0.03);
});
