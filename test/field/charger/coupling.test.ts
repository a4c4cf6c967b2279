import assert from "node:assert/strict";
import { test } from "node:test";
import { MU0 } from "../../../lib/base/constants";
import { padCoupling } from "../../../lib/study/simulation";
import { solveSource, sourceOf } from "../../../lib/study/simulation/source";
import { assertClose, scratchFolder } from "../../helpers";
import { CIRCLE, DOUBLE_D, padScenario, RECTANGLE } from "./pads";

process.env.WPT_LIMITS_CACHE = scratchFolder();
const coupling = (shape, changes?, rest?) => padCoupling(padScenario(shape, changes, rest).charger, "free space");

/** Two parallel filaments of one length, side by side. */
const parallel = (l, d) => (MU0 / (2 * Math.PI)) * (l * Math.asinh(l / d) - Math.hypot(l, d) + d);
/** Two equal rectangles on one axis. With the wire's radius for `h`, it is the self-inductance. */
const rectangles = (a, b, h) =>
  2 * (parallel(a, h) + parallel(b, h) - parallel(a, Math.hypot(b, h)) - parallel(b, Math.hypot(a, h)));

test("rectangular loops have Neumann's L, M and k (closed form; the lifted lead is 0.4 % of the wire)", async () => {
  const pads = await coupling(RECTANGLE);
  const [self, mutual] = [rectangles(0.5, 0.3, 0.001), rectangles(0.5, 0.3, 0.15)];
  assertClose(pads.transmitterInductanceH / self, 1, 0.004);
  assertClose(pads.receiverInductanceH / self, 1, 0.004);
  assertClose(pads.mutualInductanceH / mutual, 1, 0.001);
  assertClose(pads.couplingFactor / (mutual / self), 1, 0.004);
});

test("a double-D couples to its like, in reverse when turned round, and not when crossed (symmetry)", async () => {
  const mutual = async (turn) => (await coupling(DOUBLE_D, { turn })).mutualInductanceH;
  const aligned = await mutual("0 deg");
  assert.ok(aligned > 0);
  assertClose((await mutual("180 deg")) / aligned, -1, 0.002);
  assertClose((await mutual("90 deg")) / aligned, 0, 0.002);
  await assert.rejects(coupling(DOUBLE_D, { turn: "90 deg", power: "1 kW" }), /the pads hardly couple/);
});

test("the power that is asked for reaches the load, and the feed sees a resistance (from the solved currents)", async () => {
  const receiver = { turns: 3, load: { resistance: "0.5 ohm", inductance: "1 µH" } };
  const changes = { power: "11 kW", receiver, offset: { y: "75 mm" }, wireMetal: { conductivity: "58 MS/m" } };
  const scenario = padScenario(CIRCLE, changes, { ground: "wet", fundamental: "81 kHz" });
  const source = sourceOf(scenario);
  const [at] = (await solveSource(source, { frequenciesHz: [81e3], currents: true })).frequencies;
  const { drive } = await padCoupling(scenario.charger, "wet");
  const loadA = Math.hypot(...at.currents.segments.find(({ wire }) => wire === source.loads[0].wire).currentA);
  assertClose((0.5 * loadA ** 2) / 2, 11e3, 0.1);
  assertClose(at.feeds[0].impedanceOhm[1] / at.feeds[0].impedanceOhm[0], 0, 1e-3);
  assertClose(drive.inputPowerW / at.inputPowerW, 1, 1e-5);
  assert.ok(at.inputPowerW > 11e3);
});

test("coils past their self-resonance have no k, and cannot be tuned", async () => {
  const [coil, band] = [{ ...CIRCLE, turns: 6 }, { fundamental: "20 MHz" }];
  assert.equal((await coupling(coil, {}, band)).couplingFactor, null);
  await assert.rejects(coupling(coil, { power: "1 kW" }, band), /past its self-resonance at 20 MHz/);
});
