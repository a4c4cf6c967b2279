import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const ROOT = join(__dirname, "..");
export const CLI = join(ROOT, "dist/cli/main.js");

/** Fails unless |actual − expected| ≤ tolerance. NaN always fails. */
export function assertClose(actual, expected, tolerance, what = "value") {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${what}: ${actual} is not within ${tolerance} of ${expected}`);
}

/** Runs the built command. Returns { status, stdout, stderr }. */
export function cli(args, options = {}) {
  return spawnSync(process.execPath, [CLI, ...args], { cwd: ROOT, encoding: "utf8", maxBuffer: 1e9, ...options });
}

const folders = [];
process.on("exit", () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A new empty folder, removed when the process ends. */
export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), "wpt-limits-")));
  return folders.at(-1);
}
