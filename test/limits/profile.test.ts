import assert from "node:assert/strict";
import { test } from "node:test";
import { fitCoefficient } from "../../lib/limits/fit";
import { profileCoefficient, profileFieldDb } from "../../lib/limits/profile";
import { assertClose } from "../helpers";

/** x is 3 up to 3 MHz, and then falls by 1.5 a decade. */
const PROFILE = {
  frequenciesHz: [150e3, 3e6, 30e6],
  distancesM: [1, 1000],
  fieldDb: [3, 3, 1.5].map((x) => [7, 7 - 60 * x]),
};

test("a power law is interpolated exactly, and never extrapolated (closed form)", () => {
  assertClose(profileFieldDb(PROFILE, 1e6, 50), 7 - 60 * Math.log10(50), 1e-12);
  assertClose(profileCoefficient(PROFILE, 6e6), 3 - 1.5 * Math.log10(2), 1e-12);
  assert.throws(() => profileFieldDb(PROFILE, 1e5, 10), /frequencyHz must be from 150000 to 30000000/);
  assert.throws(() => profileFieldDb(PROFILE, 1e6, 1001), /distanceM must be from 1 to 1000/);
});

test("the fit recovers a broken line: exactly given its corner, and otherwise to the search's step of 1 %", () => {
  const given = fitCoefficient(PROFILE, { cornerHz: 3e6 });
  const expected = { plateau: 3, slopePerDecade: 1.5, at30MHz: 1.5, rmsError: 0 };
  const found = fitCoefficient(PROFILE);
  assertClose(found.cornerHz, 3e6, 3e4);
  for (const [key, value] of Object.entries(expected)) {
    assertClose(given[key], value, 1e-10, key);
    assertClose(found[key], value, 0.01, key);
  }
  assert.ok(fitCoefficient(PROFILE, { cornerHz: 10e6 }).rmsError > 0.1);
  assert.throws(() => fitCoefficient(PROFILE, { cornerHz: 30e6 }), /cornerHz must be from/);
});
