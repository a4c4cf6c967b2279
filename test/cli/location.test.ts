import assert from "node:assert/strict";
import { test } from "node:test";
import { assertClose, cli } from "../helpers";

const location = (line) => cli(["location", ...line.split(" ")]);
const DISC = "--model macroscopic --site-area 279 --penetration 0.01";

test("the macroscopic case matches figures computed apart from this library, to half of their last digit", () => {
  const result = JSON.parse(location(`${DISC} --frequency 1MHz --json`).stdout);
  assertClose(result.meanDistanceM, 62.825, 5e-4);
  assertClose(result.stdDistanceM, 22.212, 5e-4);
  assert.equal(result.propagationCoefficient, 2.8);
  assertClose(result.meanDb - 0.8416 * result.stdDb, 37.13, 5e-3);
  assertClose(result.protectedShare, 0.761, 5e-4);
  assertClose(result.exact.meanDb, 42.4, 5e-3);
  assertClose(result.exact.stdDb, 12.16, 5e-3);
  assertClose(result.exact.levelDb, 34.99, 5e-3);
});

test("the microscopic case needs no frequency, and prints the paper's MF factor", () => {
  const { stdout } = location("--model microscopic --site-area 153.76 --road-width 5");
  assert.match(stdout, /mean 16\.55 m, deviation 3\.55 m[^]*Mean \(dB\) +12\.25[^]*Deviation \(dB\) +5\.30/);
});

test("bad input exits 2 with one line that names the option", () => {
  for (const [line, message] of [
    [`${DISC} --site-area -1`, /--site-area .* above 0; got -1/],
    [`${DISC} --penetration 1.5`, /--penetration must be in \(0, 1\]/],
    [`${DISC} --frequency 31MHz`, /--frequency .* range of the paper's model/],
    [`${DISC} --frequency 1`, /a number with a unit/],
    [`${DISC} --confidence 80`, /--confidence must be in \(0, 1\)/],
    [`${DISC} --road-width 5`, /microscopic model only/],
    ["--model microscopic --site-area 150", /needs --road-width/],
  ]) {
    const { status, stdout, stderr } = location(line);
    assert.deepEqual([status, stdout, stderr.trim().split("\n").length], [2, "", 1], line);
    assert.match(stderr, message);
  }
});
