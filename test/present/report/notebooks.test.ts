// Runs the project's notebooks. Their committed outputs are our own, so this is a regression check.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { before, test } from "node:test";
import { compareOutputs, DEFAULT_TOLERANCE } from "../../../lib/present/report/compare";
import { findNotebooks, readNotebook } from "../../../lib/present/kernel/notebook";
import { cli, ROOT, scratchFolder } from "../../helpers";

const out = join(scratchFolder(), "report");
let summary;
before(() => {
  const env = { ...process.env, WPT_LIMITS_SCENARIO: "", WPT_LIMITS_CACHE: scratchFolder() };
  const { status, stdout, stderr } = cli(["report", "--out", out, "--json"], { env });
  assert.equal(status, 0, stderr);
  summary = JSON.parse(stdout);
});

for (const path of findNotebooks(join(ROOT, "notebooks"))) {
  const name = basename(path);
  test(`the committed outputs of ${name} are fresh`, () => {
    const rerun = readNotebook(join(out, "notebooks", name));
    const differences = compareOutputs(name, readNotebook(path), rerun, DEFAULT_TOLERANCE);
    assert.deepEqual(
      differences.slice(0, 5),
      [],
      `run "npm run refresh": ${JSON.stringify(differences.slice(0, 5), null, 2)}`,
    );
    assert.ok(!readFileSync(path, "utf8").includes(join(ROOT, "data/")), "it shows a path of this machine");
  });
}

test("every cross-reference leads somewhere, and all maths is typeset", () => {
  assert.deepEqual(summary.warnings, []);
});
