import assert from "node:assert/strict";
import { test } from "node:test";
import { MU0 } from "../../../lib/base/constants";
import { fieldStrength, loopWires, squarePlate } from "../../../lib/field";
import { BARE_DIPOLE, padCoupling, simulate, withMeshError } from "../../../lib/study/simulation";
import { solveWithMeshError } from "../../../lib/study/simulation/field-error";
import { CIRCLE, padScenario } from "../../field/charger/pads";
import { scratchFolder } from "../../helpers";
import { referenceCases } from "./reference-cases";

process.env.WPT_LIMITS_CACHE = scratchFolder();
const ground = { kind: "free-space" };

/** An estimate must cover the true error, and be of some use: within `slack` times it. */
function assertCovers({ value, error }, truth, slack = 10) {
  const actual = Math.abs(value - truth);
  assert.ok(actual <= error && error <= slack * actual, `an error of ${actual} was estimated as ${error}`);
}

// The table in docs/chargers.md is from these tests' diagnostics.
for (const mesh of [0.5, 1]) {
  test(`the estimate covers the true error of every reference case, at ${mesh} of the default mesh`, async (t) => {
    let clear = 0;
    for (const { name, structure, figures, known, doubt } of referenceCases(mesh)) {
      const { value, error } = await withMeshError({ structure }, figures);
      const shares = known.map((truth, i) => [value[i] - truth, error[i]].map((gap) => Math.abs(gap / truth)));
      t.diagnostic(
        `${name}, true/estimated (%): ${shares.map((pair) => pair.map((s) => (100 * s).toFixed(2)).join("/"))}`,
      );
      shares.forEach(([actual, estimated], i) => {
        assert.ok(actual <= estimated + doubt, `${name}: an error of ${actual} was estimated as ${estimated}`);
        // Where the error stands clear of the reference's own, it must be covered with no help from that.
        if (actual < 2 * doubt || actual < 0.002) return;
        assertCovers({ value: value[i], error: error[i] }, known[i], 4);
        clear++;
      });
    }
    assert.ok(clear >= 4, "too few errors are large enough to try the estimate");
  });
}

test("the estimate covers the error in a square plate's polarisability (published: 0.455 side³)", async () => {
  const wires = loopWires({ centreM: [0, 0, 0], radiusM: 100, sides: 8 }, { radiusM: 0.01 });
  const bare = { wires, feeds: [{ wire: 0, currentA: [1, 0] }] };
  const request = { frequenciesHz: [9e3], pointsM: [0.1, 20].map((z) => [0, 0, z]) };
  const hz = async (structure) => (await simulate({ ground, structure }, request))[0].fields.map((f) => f.hAPerM[2][0]);
  async function polarisability({ structure }) {
    const [applied, onAxis] = await hz({ ...structure, plates: [] });
    return (2 * Math.PI * 20 ** 3 * (onAxis - (await hz(structure))[1])) / applied;
  }
  for (const cells of [3, 6]) {
    const scenario = { structure: { ...bare, plates: [squarePlate([0, 0, 0], 1, cells)] } };
    assertCovers(await withMeshError(scenario, polarisability), 0.455);
    const refined = await withMeshError(scenario, polarisability, { tolerance: 0.015 });
    assert.ok(refined.error <= 0.015 && refined.refinements > 0 && !refined.unmet);
    assertCovers(refined, 0.455);
  }
});

test("it covers the error that a polygon leaves in a circle's inductance, from either side (closed form)", async () => {
  const scenario = padScenario({ ...CIRCLE, pitch: "0.21 mm", wireRadius: "0.1 mm" });
  const inductance = async ({ charger }) => (await padCoupling(charger, ground)).transmitterInductanceH;
  const radiusM = 0.2 - 0.21e-3 / 2;
  const skinM = Math.sqrt(1 / (Math.PI * 85e3 * MU0 * 1e12));
  const known = MU0 * radiusM * (Math.log((8 * radiusM) / 1e-4) - 2 + skinM / 2e-4);
  for (const coarser of [false, true]) assertCovers(await withMeshError(scenario, inductance, { coarser }), known);
});

const rod = (segments, radiusM) => ({
  ground,
  wires: [{ fromM: [0, 0, -1], toM: [0, 0, 1], radiusM, segments }],
  feeds: [{ wire: 0, segment: segments >> 1, voltageV: [1, 0] }],
});
const REQUEST = { frequenciesHz: [1e6], pointsM: [10, 0].map((x) => [x, 0, 10 - x]) };

test("it covers the error of a coarse wire's impedance and fields (convergence: 64 times as many pieces)", async () => {
  const model = rod(3, 1e-4);
  const { value, error } = await solveWithMeshError(model, REQUEST);
  const [fine] = await simulate(
    { ground, structure: { ...model, wires: [{ ...model.wires[0], refinement: 64 }] } },
    REQUEST,
  );
  const covers = (of, errorDb) => {
    const size = of(value.frequencies[0]);
    assertCovers({ value: size, error: size * (10 ** (errorDb / 20) - 1) }, of(fine));
  };
  covers(({ feeds }) => -feeds[0].impedanceOhm[1], error.frequencies[0].impedanceDb);
  // The second point is on the axis, where H is zero: it must not spoil the estimate.
  covers(({ fields }) => fieldStrength(fields[0].hAPerM), error.frequencies[0].magneticDb);
});

test("a tolerance beyond the finest mesh is said to be unmet, and a wire that cannot be cut has no estimate", async () => {
  const unmet = await solveWithMeshError(rod(5, 0.05), REQUEST, { tolerance: 1e-6 });
  assert.equal(unmet.refinements, 3);
  assert.ok(unmet.error.largestDb > 1e-6);
  assert.match(unmet.unmet, /no finer mesh can be solved .*shorter than its radius/);
  assert.equal((await solveWithMeshError(rod(21, 0.05), REQUEST)).error, null);
  await assert.rejects(
    withMeshError({ structure: rod(21, 0.05) }, async () => 1),
    /cannot be estimated/,
  );
});

test("a dipole has no mesh, so it is computed once and its error is zero", async () => {
  let calls = 0;
  const estimate = await withMeshError({ dipole: BARE_DIPOLE }, async () => ({ name: "x", values: [++calls] }));
  assert.deepEqual(estimate, { value: { name: "x", values: [1] }, error: { name: "x", values: [0] }, refinements: 0 });
});
