import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertClose, cli, scratchFolder } from "../helpers";

function fileOf(text) {
  const path = join(scratchFolder(), "my lots.CSV");
  writeFileSync(path, text);
  return path;
}

test("--json prints only the result, and what was understood goes to standard error", () => {
  const path = fileOf("use,LAND\nhome,1000\nhome,2000\nhome,-\nshop,9000\n");
  const run = cli(["housing", path, "--column", "land", "--unit", "sqft", "--where", "use=home", "--json"]);
  const result = JSON.parse(run.stdout);
  assert.deepEqual([result.dwellings, result.modalClassM2, result.skippedRows], [2, [0, 100], 1]);
  assertClose(result.meanSiteAreaM2, 139.35456, 1e-9);
  assertClose(result.medianSiteAreaM2, 139.35456, 1e-9);
  assert.match(run.stderr, /utf-8, comma\): header on line 1.*no site area \(line 4\).*"LAND", in sqft/s);
});

test("an open top class gives no mean until --top-class-mean does", () => {
  const path = fileOf("site area (m2),dwellings\nunder 100,3\n100 and over,1\n");
  const open = cli(["housing", path]);
  assert.match(open.stdout, /Mean site area \(m²\) +–/);
  assert.match(open.stderr, /--top-class-mean/);
  assert.match(cli(["housing", path, "--top-class-mean", "250"]).stdout, /Mean site area \(m²\) +100.00/);
});

test("bad input exits with 2 and one line", () => {
  const run = cli(["housing", fileOf("id,lot size\n1,2\n"), "--json"]);
  assert.deepEqual([run.status, run.stdout], [2, ""]);
  assert.match(run.stderr, /^error: .*line 1: .*no unit.*--unit.*\n$/);
});
