import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../../lib/files";
import { ROOT, scratchFolder } from "../helpers";

export function code(source, ...tags) {
  return { cell_type: "code", source, metadata: { tags }, outputs: [], execution_count: null };
}

export function markdown(source) {
  return { cell_type: "markdown", source, metadata: {} };
}

export function notebook(...cells) {
  return JSON.stringify({ cells, metadata: {}, nbformat: 4, nbformat_minor: 4 });
}

/** A user's study, with a space in its path, that holds `files` and can import "wpt-limits". */
export function makeStudy(files) {
  const study = join(scratchFolder(), "my study");
  mkdirSync(join(study, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(study, "node_modules/wpt-limits"), "junction");
  for (const [path, content] of Object.entries(files)) writeAtomically(join(study, path), content);
  return study;
}
