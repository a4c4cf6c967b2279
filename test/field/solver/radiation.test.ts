// Points at one height share interpolated Green's functions. Points at heights of their own have them worked out.
import assert from "node:assert/strict";
import { test } from "node:test";
import { loopWires, pathWires, solve, squarePlate } from "../../../lib/field";
import { FREE_SPACE, ONE_VOLT, SOIL, difference, loop } from "./structures";

const GROUNDS = {
  "free space": FREE_SPACE,
  metal: { kind: "perfect" },
  soil: SOIL,
  "sea water": { kind: "lossy", relativePermittivity: 70, conductivitySPerM: 5 },
};
// prettier-ignore
const fence = Array.from({ length: 30 }, (_, i) => [[i / 20 - 0.7, i / 50, 0.2], [i / 20 - 0.7, i / 50, 0.3]]);
const STRUCTURES = {
  "a loop between plates": {
    wires: loop(0.1, 0.2),
    plates: [0.05, 0.3].map((z) => squarePlate([0, 0, z], 1.8, 8)),
  },
  "a tiny loop, whose sides nearly cancel, far from another": {
    wires: [-1, 1].flatMap((x) => loopWires({ centreM: [x, 0, 0.2], radiusM: 0.02, sides: 48 }, { radiusM: 1e-4 })),
  },
  "upright wires": { wires: fence.flatMap((ends) => pathWires(ends, { radiusM: 1e-3, segments: 2 })) },
};

for (const [name, structure] of Object.entries(STRUCTURES)) {
  for (const [over, ground] of Object.entries(GROUNDS)) {
    test(`interpolation keeps E and H to 0.001 dB: ${name}, ${over}`, async () => {
      const fields = async (pointsM) => {
        const options = { frequenciesHz: [85e3, 3e6, 30e6], pointsM };
        return (await solve({ ...structure, ground, feeds: ONE_VOLT }, options)).frequencies.flatMap((at) => at.fields);
      };
      for (const distanceM of [0, 0.6, 2, 10, 150]) {
        // Fifteen are too few for proxies.
        const ring = Array.from({ length: 15 }, (_, i) => [distanceM * Math.cos(i), distanceM * Math.sin(i), 1.3]);
        const [level, uneven] = [await fields(ring), await fields(ring.map(([x, y, z], i) => [x, y, z + 1e-12 * i]))];
        for (const key of ["eVPerM", "hAPerM"]) {
          const worst = Math.max(...level.map((sample, i) => difference(sample[key], uneven[i][key])));
          assert.ok(worst < 10 ** (0.001 / 20) - 1, `${key} at ${distanceM} m: ${worst}`);
        }
      }
    });
  }
}
