// Metals, loads and feeds, each against a closed form.
import assert from "node:assert/strict";
import { test } from "node:test";
import { squarePlate } from "../../../lib/field";
import { MU0 } from "../../../lib/base/constants";
import { add, div, mul, sub } from "../../../lib/base/numerics/complex";
import { assertClose } from "../../helpers";
import { FREE_SPACE, difference, impedance, loop, solveAt } from "./structures";

const ground = FREE_SPACE;
const lengthOf = (wires) =>
  wires.reduce((sum, { fromM, toM }) => sum + Math.hypot(...toM.map((v, i) => v - fromM[i])), 0);

test("a thin wire has its direct-current resistance, and a thick one its skin resistance", async () => {
  const sigma = 5.8e7;
  const thin = loop(0, 0.1, 24, { radiusM: 5e-5, conductor: { conductivitySPerM: sigma } });
  assertClose(
    (await impedance({ ground, wires: thin }, 9e3))[0] / (lengthOf(thin) / (sigma * Math.PI * 5e-5 ** 2)),
    1,
    1e-4,
  );

  // R/R_dc = a/2δ + 1/4 + O(δ/a), on both sides of the code's switch from a continued fraction to a series.
  for (const relativePermeability of [1, 200]) {
    const thick = loop(0, 0.1, 24, { radiusM: 2e-3, conductor: { conductivitySPerM: sigma, relativePermeability } });
    const depthM = Math.sqrt(2 / (2 * Math.PI * 500e3 * MU0 * relativePermeability * sigma));
    const expected = (lengthOf(thick) / (sigma * Math.PI * 2e-3 ** 2)) * (2e-3 / (2 * depthM) + 0.25);
    assertClose((await impedance({ ground, wires: thick }, 500e3))[0] / expected, 1, 2e-3);
  }
});

test("a resistive plate in an even field takes the eddy-current power of Saint-Venant's torsion problem", async () => {
  // P = ½·Re(1/Zs)·(ωB)²·J/4, with the square's torsion constant J = 0.1406·side⁴, while Zs ≫ ωμ0·side.
  const omega = 2 * Math.PI * 9e3;
  const model = { ground, wires: loop(0, 20, 24), feeds: [{ wire: 0, currentA: [1, 0] }] };
  const empty = await solveAt(model, 9e3, { pointsM: [[0, 0, 0]] });
  const perSiemens = (0.1406 * (omega * MU0 * empty.fields[0].hAPerM[2][0]) ** 2) / 8;
  const sheets = [
    [{ conductor: { conductivitySPerM: 100 }, thicknessM: 1e-3 }, 0.1],
    [{ conductor: { conductivitySPerM: 1, relativePermeability: 1e4 } }, Math.sqrt(1 / (2 * omega * MU0 * 1e4))],
  ];
  for (const [metal, conductanceS] of sheets) {
    const { inputPowerW } = await solveAt({ ...model, plates: [{ ...squarePlate([0, 0, 0], 1, 20), ...metal }] }, 9e3);
    // The mesh leaves an error of second order, near 1 %.
    assertClose((inputPowerW - empty.inputPowerW) / (conductanceS * perSiemens), 1, 0.02);
  }
});

test("a load on the fed segment adds its own impedance", async () => {
  const omega = 2 * Math.PI * 1e6;
  const model = { ground, wires: loop(0, 0.2) };
  const bare = await impedance(model, 1e6);
  const parts = { resistanceOhm: 3, inductanceH: 2e-6, capacitanceF: 5e-9 };
  const added = async (load) => sub(await impedance({ ...model, loads: [{ wire: 0, ...load }] }, 1e6), bare);
  assert.ok(difference(await added({ ...parts, reactanceOhm: 7 }), [3, 7 + omega * 2e-6 - 1 / (omega * 5e-9)]) < 1e-9);
  const parallel = div([1, 0], [1 / 3, omega * 5e-9 - 1 / (omega * 2e-6)]);
  assert.ok(difference(await added({ ...parts, circuit: "parallel" }), parallel) < 1e-9);
});

test("voltage and current feeds act together as the admittances say, and the wires carry the feeds' currents", async () => {
  const wires = [...loop(0, 0.2), ...loop(0.1, 0.2)];
  const feeds = [
    { wire: 0, voltageV: [1, 2] },
    { wire: 24, currentA: [0, 0.5] },
  ];
  const result = await solveAt({ ground, wires, feeds }, 1e6, { currents: true });
  const [first, second] = result.feeds;
  result.admittanceS.forEach(([a, b], i) => {
    const { currentA, voltageV, impedanceOhm } = result.feeds[i];
    assert.ok(difference(add(mul(a, first.voltageV), mul(b, second.voltageV)), currentA) < 1e-9);
    assert.ok(difference(mul(impedanceOhm, currentA), voltageV) < 1e-9);
    assert.ok(difference(result.currents.segments[feeds[i].wire].currentA, currentA) < 1e-9);
  });
});
