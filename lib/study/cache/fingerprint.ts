import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** A hash of the code in some folders and below them, which changes whenever that code does. */
export function codeFingerprint(folders: string[]): string {
  const hash = createHash("sha256");
  for (const folder of folders) {
    for (const entry of readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) hash.update(codeFingerprint([path]));
      else if (!entry.name.endsWith(".d.ts")) hash.update(entry.name).update(readFileSync(path));
    }
  }
  return hash.digest("hex");
}
