import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { replaceReport } from "../../../lib/present/report/folder";
import { FORMAT } from "../../../lib/present/report/manifest";
import { scratchFolder } from "../../helpers";

function report(files) {
  const code = { version: "", sha256: "" };
  const manifest = { format: FORMAT, formatVersion: 1, code, scenario: null, inputs: [], files };
  return new Map([...Object.entries(files), ["manifest.json", JSON.stringify(manifest)]]);
}

test("a new report drops the old one's files and keeps the user's", () => {
  const out = join(scratchFolder(), "out");
  replaceReport(out, report({ "index.html": "old", "report.pdf": "old" }));
  writeFileSync(join(out, "letter.txt"), "mine");
  mkdirSync(join(out, "replies"));
  replaceReport(out, report({ "index.html": "new" }));
  assert.deepEqual(readdirSync(out).sort(), ["index.html", "letter.txt", "manifest.json", "replies"]);
  assert.equal(readFileSync(join(out, "index.html"), "utf8"), "new");
});

test("a user's file is not overwritten, and the old report then stays", () => {
  const parent = scratchFolder();
  const out = join(parent, "out");
  replaceReport(out, report({ "index.html": "old" }));
  writeFileSync(join(out, "report.pdf"), "mine");
  assert.throws(
    () => replaceReport(out, report({ "index.html": "new", "report.pdf": "new" })),
    /report\.pdf is not from/,
  );
  assert.equal(readFileSync(join(out, "index.html"), "utf8"), "old");
  assert.deepEqual(readdirSync(parent), ["out"]);
});
