import assert from "node:assert/strict";
import { test } from "node:test";
import { parseScenario } from "../../../lib/inputs/scenario/parse";

function parsed(changes) {
  const wires = [{ from: "[0, 0, 1] m", to: "[1, 0, 1] m", radius: "1 mm" }];
  const box = { corner: "[-0.3, -0.25, 0.04] m", size: "[600, 500, 10] mm", relativePermeability: 2000, ...changes };
  const structure = { wires, ferrites: [box], feeds: [{ wire: 0, voltage: "1 V" }] };
  return JSON.parse(JSON.stringify(parseScenario({ version: 1, structure }).structure.ferrites[0]));
}

test("a ferrite is read in SI units, with its table in rising frequency", () => {
  const table = [
    { frequency: "100 MHz", relativePermeability: 5, lossTangent: 3 },
    { frequency: "1 kHz", relativePermeability: 2000 },
  ];
  assert.deepEqual(parsed({ relativePermeability: table, lossTangent: 0.01, saturation: "400 mT", turn: "1 rad" }), {
    cornerM: [-0.3, -0.25, 0.04],
    sizeM: [0.6, 0.5, 0.01],
    turnRad: 1,
    relativePermeability: [
      { frequencyHz: 1e3, relativePermeability: 2000 },
      { frequencyHz: 1e8, relativePermeability: 5, lossTangent: 3 },
    ],
    lossTangent: 0.01,
    saturationT: 0.4,
  });
});

test("a ferrite's mistakes are named by their keys", () => {
  const row = { frequency: "1 MHz", relativePermeability: 100 };
  for (const [changes, message] of [
    [{ size: "[0.6, 0.5, 0] m" }, /ferrites\[0\].size must be three lengths above 0/],
    [{ relativePermeability: 10001 }, /ferrites\[0\].relativePermeability must be from 1 to 10000/],
    [{ relativePermeability: undefined }, /relativePermeability is missing/],
    [{ relativePermeability: [] }, /relativePermeability must not be empty/],
    [{ relativePermeability: [row, row] }, /must not repeat a frequency/],
    [{ relativePermeability: [{ ...row, frequency: 5 }] }, /relativePermeability\[0\].frequency must be a number and/],
    [{ lossTangent: -1 }, /lossTangent must be 0 or above/],
  ]) {
    assert.throws(() => parsed(changes), message);
  }
});
