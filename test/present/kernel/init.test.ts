import assert from "node:assert/strict";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { cli, ROOT, scratchFolder } from "../../helpers";

const init = (folder) => JSON.parse(cli(["init", folder, "--json"]).stdout);

test("a study holds every notebook and data file, and its notebooks import the package", () => {
  const study = join(scratchFolder(), "new", "my study");
  init(study);
  for (const folder of ["notebooks", "data"]) {
    const listed = (root) => readdirSync(join(root, folder), { recursive: true }).sort();
    assert.deepEqual(
      listed(study),
      listed(ROOT).filter((name) => !name.startsWith(".")),
    );
  }
  for (const name of readdirSync(join(study, "notebooks")).filter((name) => name.endsWith(".ipynb"))) {
    const code = JSON.parse(readFileSync(join(study, "notebooks", name), "utf8")).cells.flatMap((cell) => cell.source);
    assert.match(code.join(""), /from "wpt-limits"/, name);
    assert.doesNotMatch(code.join(""), /\.\.\/dist/, name);
  }
  assert.equal(realpathSync(join(study, "node_modules/wpt-limits")), realpathSync(ROOT));
});

test("a second init restores what is missing or broken, and overwrites nothing", () => {
  const study = scratchFolder();
  init(study);
  writeFileSync(join(study, "data/scenario.json"), "mine");
  rmSync(join(study, "README.md"));
  rmSync(join(study, "node_modules/wpt-limits"));
  symlinkSync(join(study, "gone"), join(study, "node_modules/wpt-limits"), "junction");
  const again = init(study);
  assert.deepEqual([again.created, again.linked], [["README.md"], true]);
  assert.ok(again.kept.includes("data/scenario.json"));
  assert.equal(readFileSync(join(study, "data/scenario.json"), "utf8"), "mine");
});

test("a study beneath an installation gets no links", () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, "node_modules/wpt-limits"), { recursive: true });
  init(join(folder, "study"));
  assert.equal(existsSync(join(folder, "study/node_modules")), false);
});

test("a file in the folder's place is refused and kept", () => {
  const path = join(scratchFolder(), "study");
  writeFileSync(path, "mine");
  const run = cli(["init", path]);
  assert.equal(run.status, 2);
  assert.match(run.stderr, /cannot start a study .* not a folder/);
  assert.equal(readFileSync(path, "utf8"), "mine");
});
