/** Finding the user's own programs. */
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, isAbsolute, join, resolve } from "node:path";

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The first of `names` that can be run. Each is a path, or a name to look for on PATH. */
export function findProgram(names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(isAbsolute);
  const suffix = process.platform === "win32" ? ".exe" : "";
  return names
    .flatMap((name) => (/[\\/]/.test(name) ? [resolve(name)] : folders.map((folder) => join(folder, name + suffix))))
    .find(isProgram);
}
