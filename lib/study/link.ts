/**
 * Notebooks find packages as any script does, in a node_modules at or above their folder. A study made by a global
 * installation, by npx or by a checkout has none, so it gets links to the packages that made it.
 */
import { existsSync, lstatSync, mkdirSync, realpathSync, symlinkSync, unlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { PACKAGE_ROOT } from "../files";
import { packageFolders } from "../report/packages";

const IMPORTED_BY_NOTEBOOKS = ["nodejs-polars", "simple-statistics"];

function isInReach(folder: string, path: string): boolean {
  if (existsSync(join(folder, "node_modules", path))) return true;
  return dirname(folder) !== folder && isInReach(dirname(folder), path);
}

/** A link whose target is gone is replaced. */
function link(target: string, path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  if (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) unlinkSync(path);
  symlinkSync(target, path, "junction");
}

/** Returns the names of the packages that it linked. */
export function linkPackages(study: string): string[] {
  const folder = realpathSync(study);
  const dependencies = packageFolders().filter(([name]) => IMPORTED_BY_NOTEBOOKS.includes(name));
  const missing = [["wpt-limits", PACKAGE_ROOT], ...dependencies].filter(([name]) => !isInReach(folder, name));
  for (const [name, target] of missing) link(target, join(folder, "node_modules", name));
  // This lets npx find the command. Windows has no such links.
  if (process.platform !== "win32" && !isInReach(folder, ".bin/wpt-limits")) {
    link(join(PACKAGE_ROOT, "dist/cli/main.js"), join(folder, "node_modules/.bin/wpt-limits"));
  }
  return missing.map(([name]) => name);
}
