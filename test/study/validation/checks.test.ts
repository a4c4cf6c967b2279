import assert from "node:assert/strict";
import { test } from "node:test";
import { namedGround } from "../../../lib/field";
import { logSpace } from "../../../lib/base/numerics/spacing";
import { loopChecks, plateChecks, reciprocityChecks, smallLoopChecks } from "../../../lib/study/validation";
import { assertClose } from "../../helpers";

test("closed form: a loop of centimetre segments has its inductance and resistance within 1 %, from 9 kHz up", async () => {
  const checks = await loopChecks(
    { radiusM: 0.1, wireRadiusM: 1e-3, spacingM: 0.1, sides: 60 },
    [9e3, 150e3, 1e6, 10e6],
  );
  assert.equal(checks.length, 12);
  for (const { quantity, frequencyHz, solved, closedForm } of checks) {
    assertClose(solved / closedForm, 1, 0.01, `${quantity} at ${frequencyHz} Hz`);
  }
});

test("closed form: the mutual inductance of close and of distant loops is within 1 %", async () => {
  const mutual = async (spacingM) =>
    (await loopChecks({ radiusM: 0.2, wireRadiusM: 1e-3, spacingM, sides: 48 }, [85e3]))[2];
  const [close, distant] = [await mutual(0.02), await mutual(10)];
  for (const { solved, closedForm } of [close, distant]) assertClose(solved / closedForm, 1, 0.01);
  // The formula's own limits: μ0·a·(ln(8a/d) − 2) when close, and two dipoles' μ0·π·a⁴/2d³ when distant.
  assertClose(close.closedForm / (4e-7 * Math.PI * 0.2 * (Math.log(80) - 2)), 1, 0.005);
  assertClose(distant.closedForm / ((4e-7 * Math.PI ** 2 * 0.2 ** 4) / 2000), 1, 0.005);
});

test("known constants: a square plate's capacitance and polarizability converge, to within 2 %", async () => {
  const checks = await plateChecks([4, 8, 16]);
  for (const [quantity, known] of Object.entries({ capacitance: 0.3668, "magnetic polarizability": 0.455 })) {
    const errors = checks
      .filter((check) => check.quantity === quantity)
      .map(({ solved }) => Math.abs(solved / known - 1));
    assert.ok(errors[2] < 0.02, `${quantity}: ${errors}`);
    assert.ok(errors[1] < errors[0] / 3 && errors[2] < errors[1] / 3, `${quantity} is not of second order: ${errors}`);
  }
});

for (const ground of ["medium dry", "sea", "fresh water", "very dry", "metal"]) {
  test(`independent integrals: small loops over ${ground} ground are within 0.1 dB of dipoles`, async () => {
    const checks = await smallLoopChecks({
      ground: namedGround(ground),
      heightM: 0.25,
      frequenciesHz: [9e3, ...logSpace(150e3, 30e6, 7)],
      pointsM: [
        [1, 0, 1.3],
        [6, 8, 1.3],
        [0, 10, 1.3],
        [100, 0, 1.3],
        [0, 0, 10],
        [3, 2, 0.05],
        [300, 400, 20],
      ],
    });
    assert.equal(checks.length, 2 * 8 * 7);
    for (const check of checks) assertClose(check.errorDb, 0, 0.1, JSON.stringify(check));
  });
}

test("reciprocity holds and the input power is positive on seeded random structures", async () => {
  const checks = await reciprocityChecks(40, 2019);
  assert.equal(checks.length, 40);
  for (const check of checks) {
    // The matrix and the field code use different quadratures. 1 % is the 0.1 dB that the fields are held to.
    assert.ok(check.relativeError < 0.01 && check.inputPowerW > 0, JSON.stringify(check));
  }
});
