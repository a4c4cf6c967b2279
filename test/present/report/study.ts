import { join } from "node:path";
import { writeAtomically } from "../../../lib/base/files";
import { scratchFolder } from "../../helpers";

export function code(source, ...tags) {
  return { cell_type: "code", source, metadata: { tags }, outputs: [], execution_count: null };
}

export function markdown(source) {
  return { cell_type: "markdown", source, metadata: {} };
}

export function notebook(...cells) {
  return JSON.stringify({ cells, metadata: {}, nbformat: 4, nbformat_minor: 4 });
}

/** A user's study, with a space in its path, that holds `files` and has nothing installed. */
export function makeStudy(files) {
  const study = join(scratchFolder(), "my study");
  for (const [path, content] of Object.entries(files)) writeAtomically(join(study, path), content);
  return study;
}
