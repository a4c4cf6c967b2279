import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findBrowser } from "../lib/present/report/pdf";
import { cli, scratchFolder } from "./helpers";

function canPrint() {
  try {
    return Boolean(findBrowser());
  } catch {
    return false;
  }
}

/** The folder of the project's own report, with its PDF if there is a browser. It is built once for all the tests. */
export function sharedReport() {
  const folder = (process.env.WPT_LIMITS_TEST_REPORT ??= join(scratchFolder(), "report"));
  if (!existsSync(`${folder}.json`)) {
    const env = { ...process.env, WPT_LIMITS_SCENARIO: "" };
    const { status, stdout, stderr } = cli(["report", "--out", folder, "--json", ...(canPrint() ? ["--pdf"] : [])], {
      env,
    });
    assert.equal(status, 0, stderr);
    writeFileSync(`${folder}.json`, stdout);
  }
  return folder;
}

/** What `report --json` printed for it. */
export function sharedSummary() {
  return JSON.parse(readFileSync(`${sharedReport()}.json`, "utf8"));
}
