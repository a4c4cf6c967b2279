// Regression checks against release 2fbe979. Every fixture is that release's own output: see fixtures/README.md.
import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { assertClose, cli, ROOT, scratchFolder } from "../helpers";
import { CALLS, COMMANDS, pinnedNumbers } from "./calls";
import { flagsIn, jsonKeys, typeSurface } from "./surface";

const FIXTURES = join(__dirname, "fixtures");
const released = JSON.parse(readFileSync(join(FIXTURES, "surface.json"), "utf8"));
const missing = (wanted, found) => wanted.filter((line) => !found.includes(line));

const study = join(scratchFolder(), "study");
cpSync(join(FIXTURES, "study"), study, { recursive: true });
cpSync(join(FIXTURES, "files"), study, { recursive: true });

function run(args, expectedStatus = 0) {
  const env = { ...process.env, WPT_LIMITS_SCENARIO: "" };
  const { status, stdout, stderr } = cli([...args, "--json"], { cwd: study, env });
  assert.equal(status, expectedStatus, stderr);
  return JSON.parse(stdout);
}

test("regression: every released value is still exported, and is of the same kind", () => {
  const library = createRequire(__filename)(ROOT);
  const kinds = Object.keys(released.values).map((name) => [name, typeof library[name]]);
  assert.deepEqual(Object.fromEntries(kinds), released.values);
});

test("regression: every released type, property and argument stands, and none demands more of a caller", () => {
  const { offers, demands } = typeSurface(ROOT);
  assert.deepEqual(missing(released.offers, offers), []);
  const onReleasedNames = demands.filter((line) => released.offers.includes(line.replace(/[.(].*/, "")));
  // A new function may take a released type as it was.
  const required = JSON.parse(readFileSync(join(__dirname, "fixtures/required.json"), "utf8"));
  assert.deepEqual(missing(onReleasedNames, [...released.demands, ...required]), []);
});

for (const command of COMMANDS) {
  test(`regression: ${command} has every released flag`, () => {
    assert.deepEqual(missing(released.flags[command], flagsIn(cli([command, "--help"]).stdout)), []);
  });
}

for (const [name, line] of Object.entries(CALLS)) {
  test(`regression: "${line}" gives the released keys and numbers`, () => {
    const json = run(line.split(" "));
    assert.deepEqual(missing(released.keys[name], jsonKeys(json)), []);
    const numbers = pinnedNumbers(name, json);
    for (const [path, value] of Object.entries(released.numbers[name])) {
      // What passes through the solver may move as far as a sweep may from a direct solve: 0.02 dB, or 0.2 % of |Z|.
      const other = released.numbers[name][path.replace(/\d$/, (part) => 1 - part)];
      const size = /impedanceOhm/.test(path) ? 2e-3 * Math.hypot(value, other) : 1e-9 * Math.abs(value);
      assertClose(numbers[path], value, line.startsWith("limit") ? 0.02 : size, path);
    }
  });
}

test("regression: a report that the release wrote still verifies", () => {
  const verdict = run(["verify", join(FIXTURES, "report")], 1);
  assert.deepEqual(verdict.problems, ["file index.html is missing"], "the page alone was left out of the fixture");
  assert.deepEqual(verdict.differences, []);
  assert.deepEqual(missing(released.keys.verify, jsonKeys(verdict)), []);
});

test("regression: the unedited notebooks of a study that the release made still run", () => {
  const summary = run(["report"]);
  assert.deepEqual(summary.warnings, []);
  assert.deepEqual(missing(released.keys.report, jsonKeys(summary)), []);
  const manifest = JSON.parse(readFileSync(join(study, "report/manifest.json"), "utf8"));
  assert.deepEqual(missing(released.manifestKeys, Object.keys(manifest)), []);
  assert.deepEqual(missing(released.reportFiles, Object.keys(manifest.files)), []);
});
