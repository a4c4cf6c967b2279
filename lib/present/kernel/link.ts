/**
 * npx and the user's own scripts look for the package in a node_modules at or above the study. One that a global
 * installation, npx or a checkout made has none, so it gets a link to the package that made it.
 */
import { existsSync, lstatSync, mkdirSync, realpathSync, symlinkSync, unlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { PACKAGE_ROOT, writeAtomically } from "../../base/files";

function isInstalled(folder: string): boolean {
  if (existsSync(join(folder, "node_modules/wpt-limits"))) return true;
  return dirname(folder) !== folder && isInstalled(dirname(folder));
}

/** A link whose target is gone is replaced. */
function link(target: string, path: string): void {
  if (existsSync(path)) return;
  mkdirSync(dirname(path), { recursive: true });
  if (lstatSync(path, { throwIfNoEntry: false })) unlinkSync(path);
  symlinkSync(target, path, "junction");
}

/** Whether a link was needed. */
export function linkPackage(study: string): boolean {
  if (isInstalled(realpathSync(study))) return false;
  link(PACKAGE_ROOT, join(study, "node_modules/wpt-limits"));
  const command = join(study, "node_modules/.bin/wpt-limits");
  if (process.platform !== "win32") link("../wpt-limits/dist/cli/main.js", command);
  else {
    // Windows links only folders without special rights. npx looks for the first of these, and cmd.exe runs the second.
    writeAtomically(command, '#!/bin/sh\nexec node "$(dirname "$0")/../wpt-limits/dist/cli/main.js" "$@"\n');
    writeAtomically(`${command}.cmd`, '@node "%~dp0..\\wpt-limits\\dist\\cli\\main.js" %*\r\n');
  }
  return true;
}
