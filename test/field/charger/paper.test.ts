import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { chargerStructure, coilWires, fieldStrength, loopWires, solve } from "../../../lib/field";
import { loadScenario } from "../../../lib/inputs/scenario/load";
import { BAND_FREQUENCIES_HZ } from "../../../lib/study/simulation/profile";
import { assertClose, ROOT } from "../../helpers";

const { charger, ground, inputs } = loadScenario(join(ROOT, "data/scenario.json"));
const enclosedAreaM2 = (wires) => wires.reduce((sum, { fromM: a, toM: b }) => sum + (a[0] * b[1] - a[1] * b[0]) / 2, 0);

test("a loop has its circle's area at any number of sides (closed form, to rounding)", () => {
  for (const sides of [3, 24]) {
    assertClose(
      enclosedAreaM2(loopWires({ centreM: [1, 2, 3], radiusM: 2, sides }, { radiusM: 0.01 })),
      4 * Math.PI,
      1e-12,
    );
  }
});

test("a coil is closed, and has an Archimedean spiral's area (closed form; the polygon's error is of order (pitch/sides)²)", () => {
  const coil = { centreM: [0, 0, 1], radiusM: 0.2, sides: 24, turns: 4, pitchM: 0.01, leadOffsetM: 0.01 };
  const wires = coilWires(coil, { radiusM: 0.002 });
  wires.forEach(({ toM }, i) => assert.deepEqual(toM, wires[(i + 1) % wires.length].fromM));
  assertClose(enclosedAreaM2(wires), (Math.PI * (0.2 ** 3 - 0.16 ** 3)) / (3 * 0.01), 1e-6);
});

test("only the chassis, and the substrate's distance from it, are credited to the paper", () => {
  const credited = inputs.filter(({ path, assumption }) => path.startsWith("charger.") && !assumption);
  assert.deepEqual(
    credited.map(({ path, value }) => `${path} ${value}`),
    ["charger.receiver.substrate.height 0.25 m", "charger.chassis.side 1.8 m", "charger.chassis.height 0.35 m"],
  );
});

test("refining the charger's mesh twofold moves x(f) by less than 0.02 at all 43 frequencies (convergence)", async () => {
  const sweep = (meshRefinement) =>
    solve(
      { ...chargerStructure({ ...charger, meshRefinement }), ground },
      { frequenciesHz: BAND_FREQUENCIES_HZ, pointsM: [10, 100].map((y) => [0, y, 1.3]) },
    );
  const [coarse, fine] = [await sweep(1), await sweep(2)];
  assert.ok(fine.unknowns > 3 * coarse.unknowns);
  const x = ({ fields }) => Math.log10(fieldStrength(fields[0].hAPerM) / fieldStrength(fields[1].hAPerM));
  assert.equal(coarse.frequencies.length, 43);
  coarse.frequencies.forEach((at, i) => assertClose(x(at), x(fine.frequencies[i]), 0.02, `x at ${at.frequencyHz} Hz`));
});

test("the receiver's capacitor tunes it within the 79 to 90 kHz band, as the scenario says", async () => {
  const { loads, ...structure } = chargerStructure(charger);
  const model = {
    ...structure,
    ground,
    loads,
    feeds: [
      { wire: 0, currentA: [0, 0] },
      { wire: loads[0].wire, currentA: [1, 0] },
    ],
  };
  const { frequencies } = await solve(model, { frequenciesHz: [79e3, 90e3] });
  assert.deepEqual(
    frequencies.map(({ feeds }) => Math.sign(feeds[1].impedanceOhm[1])),
    [-1, 1],
  );
});

test("a charger that cannot be built is refused by the name of its part", async () => {
  const changed = (change) => chargerStructure({ ...charger, receiver: { ...charger.receiver, ...change } });
  assert.throws(() => changed({ turns: 30 }), /charger.receiver: 30 turns .* do not fit/);
  assert.throws(() => changed({ pitchM: 0.003 }), /charger.receiver.pitch must exceed/);
  const touching = { ...changed({ heightM: 0.25 }), ground };
  await assert.rejects(
    solve(touching, { frequenciesHz: [1e6] }),
    /charger.receiver touches charger.receiver.substrate/,
  );
});
