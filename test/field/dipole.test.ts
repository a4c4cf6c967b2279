import fc from "fast-check";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { dipoleField } from "../../lib/field/dipole";
import { namedGround } from "../../lib/field/grounds";
import { MU0, SPEED_OF_LIGHT } from "../../lib/base/constants";
import { complexPermittivity, fieldStrength } from "../../lib/field/space";
import { abs, add, div, exp, mul, scale, sqrt, sub } from "../../lib/base/numerics/complex";
import { assertClose, ROOT } from "../helpers";

const FREE = namedGround("free space");
const SOIL = namedGround("medium dry");
const lossy = (relativePermittivity, conductivitySPerM) => ({ kind: "lossy", relativePermittivity, conductivitySPerM });
const vertical = (kind, z = 0) => ({ kind, moment: [0, 0, 1], positionM: [0, 0, z] });
const tilted = (kind, z) => ({ kind, moment: [0.3, -0.5, 0.8], positionM: [0, 0, z] });
const wavenumber = (frequencyHz) => (2 * Math.PI * frequencyHz) / SPEED_OF_LIGHT;

function assertVector(actual, expected, tolerance, what) {
  assertClose(
    fieldStrength(actual.map((value, i) => sub(value, expected[i]))) / fieldStrength(expected),
    0,
    tolerance,
    what,
  );
}

function assertFields(actual, expected, tolerance, what = "") {
  assertVector(actual.eVPerM, expected.eVPerM, tolerance, `E ${what}`);
  assertVector(actual.hAPerM, expected.hAPerM, tolerance, `H ${what}`);
}

test("every reference row is matched (independent program; 1e-6 of the norm, as the rows are good to 1e-7)", () => {
  const rows = readFileSync(join(ROOT, "test/fixtures/dipole-over-ground.csv"), "utf8").trim().split("\n").slice(1);
  assert.equal(rows.length, 288);
  for (const row of rows) {
    const [kind, axis, ...cells] = row.split(",");
    const [frequencyHz, permittivity, conductivity, height, x, y, z, ...parts] = cells.map(Number);
    const dipole = { kind, moment: ["x", "y", "z"].map((name) => Number(name === axis)), positionM: [0, 0, height] };
    const vector = (first) => [0, 2, 4].map((i) => parts.slice(first + i, first + i + 2));
    const actual = dipoleField(dipole, lossy(permittivity, conductivity), frequencyHz, [x, y, z]);
    assertFields(actual, { eVPerM: vector(0), hAPerM: vector(6) }, 1e-6, row.slice(0, 50));
  }
});

test("in free space the near field is static and the far field a plane wave (closed forms, to order kr or 1/kr)", () => {
  const near = (point) => dipoleField(vertical("magnetic"), FREE, 9e3, point).hAPerM[2][0];
  assertClose(near([0, 0, 1]), 2 / (4 * Math.PI), 1e-8);
  assertClose(near([1, 0, 0]), -1 / (4 * Math.PI), 1e-8);
  const far = dipoleField(vertical("electric"), FREE, 30e6, [1e5, 0, 0]);
  assertClose(fieldStrength(far.hAPerM) / (wavenumber(30e6) / (4 * Math.PI * 1e5)), 1, 1e-8);
  assertClose(fieldStrength(far.eVPerM) / fieldStrength(far.hAPerM) / (MU0 * SPEED_OF_LIGHT), 1, 1e-8);
});

test("a perfect ground has no tangential E and no normal H (boundary condition, to rounding)", () => {
  for (const kind of ["magnetic", "electric"]) {
    const { eVPerM, hAPerM } = dipoleField(tilted(kind, 0.7), namedGround("metal"), 5e6, [3, 4, 0]);
    assert.ok(abs(eVPerM[0]) + abs(eVPerM[1]) < 1e-14 * abs(eVPerM[2]));
    assert.ok(abs(hAPerM[2]) < 1e-14 * abs(hAPerM[0]));
  }
});

test("a ground of air gives free space, on the axis and on the surface too (closed form, to the stated 1e-5)", () => {
  for (const kind of ["magnetic", "electric"]) {
    for (const frequencyHz of [9e3, 1e6, 30e6]) {
      for (const point of [
        [0, 0, 10],
        [0, 0, 1000],
        [0.01, 0, 0],
        [6, 8, 0],
        [600, 800, 0],
        [600, 800, 1.3],
      ]) {
        const field = (ground) => dipoleField(tilted(kind, 0), ground, frequencyHz, point);
        assertFields(field(lossy(1, 0)), field(FREE), 1e-5, `${kind} ${frequencyHz} ${point}`);
      }
    }
  }
});

test("a ground of 1e8 S/m is nearly perfect (limit; its skin depth, 0.05 mm at 1 MHz, is 2e-4 of the height)", () => {
  for (const kind of ["magnetic", "electric"]) {
    for (const point of [
      [0, 0, 10],
      [6, 8, 1.3],
      [600, 800, 1.3],
    ]) {
      const field = (ground) => dipoleField(tilted(kind, 0.25), ground, 1e6, point);
      assertFields(field(lossy(1, 1e8)), field(namedGround("metal")), 2e-4, `${kind} ${point}`);
    }
  }
});

test("Hz of a vertical magnetic dipole on the surface is the exact two-wave formula (closed form, to 1e-5)", () => {
  // Hz = [w(k) − w(k₁)] / (2πρ⁵(k₁² − k²)), with w = (9 + 9jkρ − 4k²ρ² − jk³ρ³)·exp(−jkρ).
  const wave = (k, rho) => {
    const s = mul([0, rho], k);
    return mul(
      [4, 9, 9].reduce((total, c) => add(mul(total, s), [c, 0]), [1, 0]),
      exp(scale(s, -1)),
    );
  };
  for (const ground of [SOIL, namedGround("sea"), namedGround("very dry"), namedGround("fresh water"), lossy(4, 0)]) {
    for (const frequencyHz of [9e3, 150e3, 3e6, 30e6]) {
      for (const rho of [1, 10, 100, 1000]) {
        const k = wavenumber(frequencyHz);
        const permittivity = complexPermittivity(ground, frequencyHz);
        const difference = sub(wave([k, 0], rho), wave(scale(sqrt(permittivity), k), rho));
        const expected = div(difference, scale(sub(permittivity, [1, 0]), 2 * Math.PI * rho ** 5 * k * k));
        const { hAPerM } = dipoleField(vertical("magnetic"), ground, frequencyHz, [rho, 0, 0]);
        assertVector(hAPerM, [hAPerM[0], [0, 0], expected], 1e-5, `${JSON.stringify(ground)} ${frequencyHz} ${rho}`);
      }
    }
  }
});

test("source and observer can be swapped, for any ground and place (reciprocity; two fields, each good to 1e-5)", () => {
  const decades = (low, high) => fc.integer({ min: 100 * low, max: 100 * high }).map((n) => 10 ** (n / 100));
  const height = fc.oneof(fc.constant(0), decades(-3, 2));
  const cases = fc.tuple(decades(0, 2), decades(-6, 8), decades(4, 7.47), decades(-2, 3), height, height);
  const dot = (field, moment) => field.reduce((total, value, i) => add(total, scale(value, moment[i])), [0, 0]);
  const property = fc.property(cases, ([permittivity, conductivity, frequencyHz, rho, za, zb]) => {
    const ground = lossy(permittivity, conductivity);
    const loop = tilted("magnetic", za);
    const wire = { kind: "electric", moment: [0.7, 0.4, -0.6], positionM: [0.6 * rho, 0.8 * rho, zb] };
    const e = dipoleField(loop, ground, frequencyHz, wire.positionM).eVPerM;
    const h = dipoleField(wire, ground, frequencyHz, loop.positionM).hAPerM;
    const omegaMu = 2 * Math.PI * frequencyHz * MU0;
    const mismatch = abs(sub(dot(e, wire.moment), mul([0, -omegaMu], dot(h, loop.moment))));
    assertClose(mismatch, 0, 1e-5 * (fieldStrength(e) + omegaMu * fieldStrength(h)));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test("a field that is zero by symmetry is no failure to converge", () => {
  const along = { kind: "electric", moment: [1, 0, 0], positionM: [0, 0, 0] };
  assertClose(fieldStrength(dipoleField(along, lossy(1, 0), 1e6, [1, 0, 0]).hAPerM), 0, 1e-10);
});

test("an integral that overflows says that it did not converge", () => {
  const huge = { kind: "magnetic", moment: [1e308, 0, 1e308], positionM: [0, 0, 0] };
  assert.throws(() => dipoleField(huge, SOIL, 1e6, [0.01, 0, 0]), { name: "ConvergenceError", message: /1 MHz/ });
});

test("bad input is refused by name", () => {
  const dipole = vertical("magnetic", 0.25);
  const refused = (message, ...args) => assert.throws(() => dipoleField(...args), { name: "InputError", message });
  refused(/frequencyHz must be from 9000 to 30000000 Hz/, dipole, SOIL, 31e6, [1, 0, 1]);
  refused(/pointM must be on or above the ground/, dipole, SOIL, 1e6, [1, 0, -1]);
  refused(/dipole.positionM must be on or above/, vertical("electric", -1), SOIL, 1e6, [1, 0, 1]);
  refused(/pointM\[1\] must be a finite number/, dipole, SOIL, 1e6, [1, NaN, 1]);
  refused(/pointM must be apart from the dipole/, dipole, SOIL, 1e6, [0, 0, 0.25]);
  refused(/horizontal distance .* from 0 to 2000 m/, dipole, SOIL, 1e6, [3000, 0, 1]);
  refused(/ground.conductivitySPerM/, dipole, lossy(15, -1), 1e6, [1, 0, 1]);
  refused(/dipole.kind/, vertical("loop"), SOIL, 1e6, [1, 0, 1]);
  assert.throws(() => namedGround("swamp"), /one of sea, /);
});
