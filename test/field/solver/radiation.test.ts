// Points at one height share interpolated Green's functions. The direct method works out each.
import assert from "node:assert/strict";
import { test } from "node:test";
import { loopWires, pathWires, squarePlate } from "../../../lib/field";
import { FREE_SPACE, SOIL, difference, loop, solveAt } from "./structures";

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
      // Fifteen points are too few for proxies.
      for (const [distanceM, frequencyHz] of [0, 0.6, 2, 10, 150].flatMap((d) => [85e3, 30e6].map((f) => [d, f]))) {
        const pointsM = Array.from({ length: 15 }, (_, i) => [distanceM * Math.cos(i), distanceM * Math.sin(i), 1.3]);
        const fast = await solveAt({ ...structure, ground }, frequencyHz, { pointsM });
        const direct = await solveAt({ ...structure, ground }, frequencyHz, { pointsM, method: "direct" });
        for (const key of ["eVPerM", "hAPerM"]) {
          const worst = Math.max(...fast.fields.map((sample, i) => difference(sample[key], direct.fields[i][key])));
          assert.ok(worst < 10 ** (0.001 / 20) - 1, `${key} at ${distanceM} m and ${frequencyHz} Hz: ${worst}`);
        }
      }
    });
  }
}
