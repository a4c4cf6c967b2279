import assert from "node:assert/strict";
import { test } from "node:test";
import { chargerStructure, doubleDWires, parkedChargers, rectangularCoilWires } from "../../../lib/field";
import { assertClose } from "../../helpers";
import { CIRCLE, DOUBLE_D, padScenario, RECTANGLE } from "./pads";

const COIL = { centreM: [0, 0, 1], lengthM: 0.61, widthM: 0.4, turns: 3, pitchM: 0.01, leadOffsetM: 0.01 };
const area = (wires) => wires.reduce((sum, { fromM: a, toM: b }) => sum + (a[0] * b[1] - a[1] * b[0]) / 2, 0);
/** ∫ x dA, by Green's theorem. */
const firstMoment = (wires) =>
  wires.reduce((sum, { fromM: a, toM: b }) => sum + ((a[0] + b[0]) * (a[0] * b[1] - a[1] * b[0])) / 6, 0);
const nestedArea = (length, width) => [0, 0.02, 0.04].reduce((sum, less) => sum + (length - less) * (width - less), 0);
const assertClosed = (wires) =>
  wires.forEach(({ toM }, i) => assert.deepEqual(toM, wires[(i + 1) % wires.length].fromM));

test("a rectangular coil encloses its nested rectangles (closed form; each step inwards costs under a pitch squared)", () => {
  const wires = rectangularCoilWires(COIL, { radiusM: 0.002 });
  assertClosed(wires);
  assertClose(area(wires), nestedArea(0.61, 0.4), 3 * 0.01 ** 2);
});

test("a double-D is two opposed coils: no net area, and the first moment of its halves (closed form, as above)", () => {
  const wires = doubleDWires(COIL, { radiusM: 0.002 });
  assertClosed(wires);
  assertClose(area(wires), 0, 1e-12);
  assertClose(firstMoment(wires), 0.31 * nestedArea(0.3, 0.4), 0.31 * 3 * 0.01 ** 2);
});

const LAYERS = {
  ferrite: { length: "0.6 m", width: "0.4 m", thickness: "5 mm", gap: "10 mm", relativePermeability: 2000 },
  shield: { length: "0.8 m", width: "0.6 m", gap: "20 mm" },
};
const assertNear = (actual, expected) => expected.forEach((value, i) => assertClose(actual[i], value, 1e-12));

test("ferrite and shield lie behind each coil, and the car's turn about its coil and then move", () => {
  const position = { offset: { x: "70 mm", y: "-20 mm" }, turn: "90 deg", chassis: { side: "2 m", height: "0.4 m" } };
  const { charger } = padScenario(RECTANGLE, { transmitter: LAYERS, receiver: LAYERS, ...position });
  const { wires, ferrites, plates, loads } = chargerStructure(charger);
  assertNear(ferrites[0].cornerM, [-0.3, -0.2, 0.085]);
  assertNear(plates[0].cornerM, [-0.4, -0.3, 0.065]);
  assertNear([...ferrites[1].cornerM, ferrites[1].turnRad], [-0.23, -0.22, 0.26, Math.PI / 2]);
  assertNear([...plates[1].cornerM, ...plates[1].sideAM], [0.37, -0.42, 0.285, 0, 0.8, 0]);
  assertNear(plates[2].cornerM, [1.07, -1.02, 0.4]);
  assertNear(wires[loads[0].wire].toM, [0.22, 0.23, 0.247]);
});

test("parking has its distribution's moments, as far as its Gauss rule is exact (closed form)", () => {
  const offset = {
    x: { distribution: "normal", mean: "10 mm", deviation: "40 mm" },
    y: { distribution: "uniform", low: "-0.1 m", high: "0.1 m" },
  };
  const turn = { distribution: "discrete", values: ["0 rad", "0.2 rad", "1 rad"], weights: [3, 1, 0] };
  for (const parkingPoints of [undefined, 4, 7]) {
    const { charger } = padScenario(CIRCLE, { offset, turn, parkingPoints });
    const parked = parkedChargers(charger);
    const mean = (of) => parked.reduce((sum, { charger, weight }) => sum + weight * of(charger), 0);
    assert.equal(parked.length, 2 * (parkingPoints ?? 3) ** 2);
    assertNear([mean(() => 1), mean((c) => c.offset.xM), mean((c) => c.turnRad)], [1, 0.01, 0.05]);
    assertClose(
      mean((c) => ((c.offset.xM - 0.01) / 0.04) ** 4),
      3,
      1e-9,
    );
    assertClose(
      mean((c) => (c.offset.yM / 0.1) ** 4),
      1 / 5,
      1e-9,
    );
  }
});

test("a charger stands at its mean position, and one that does not vary has one position", () => {
  const fixed = padScenario(CIRCLE, { offset: { x: "50 mm" } }).charger;
  const spread = padScenario(CIRCLE, { offset: { x: { distribution: "uniform", low: "0 m", high: "0.1 m" } } }).charger;
  assert.deepEqual(chargerStructure(spread), chargerStructure(fixed));
  assert.deepEqual(
    parkedChargers(fixed).map(({ weight }) => weight),
    [1],
  );
});

test("a charger's mistakes are named by their keys", () => {
  const normal = (unit) => ({ distribution: "normal", mean: `0 ${unit}`, deviation: `1 ${unit}` });
  const everywhere = { offset: { x: normal("mm"), y: normal("mm") }, turn: normal("deg"), parkingPoints: 6 };
  for (const [shape, changes, message] of [
    [RECTANGLE, { receiver: { radius: "1 m" } }, /receiver.radius must be left out: .* a length and a width/],
    [CIRCLE, { transmitter: { shape: "double-D", radius: undefined } }, /transmitter.length is missing/],
    [CIRCLE, { transmitter: { shape: "oval" } }, /shape must be one of "circular", "rectangular", "double-D"/],
    [CIRCLE, { transmitter: { current: undefined } }, /transmitter.current is missing; give it, or charger.power/],
    [CIRCLE, { power: "1 kW", transmitter: { current: "1 A" } }, /current must be left out/],
    [CIRCLE, { power: "1 kW", receiver: { load: {} } }, /load.resistance must be above 0/],
    [CIRCLE, { power: "1 kW", receiver: { load: { resistance: "1 ohm", capacitance: "1 nF" } } }, /tuned for you/],
    [CIRCLE, { offset: { x: "75 m" } }, /offset.x must be from -5 m to 5 m/],
    [CIRCLE, { receiver: { ferrite: { ...LAYERS.ferrite, relativePermeability: 0.5 } } }, /from 1 to 10000/],
    [DOUBLE_D, { receiver: { turns: 42 } }, /charger.receiver: 42 turns .* do not fit in each half of 0.5 m by 0.3 m/],
    [CIRCLE, everywhere, /216 positions/],
  ]) {
    assert.throws(
      () => parkedChargers(padScenario(shape, changes).charger).map((p) => chargerStructure(p.charger)),
      message,
    );
  }
});
