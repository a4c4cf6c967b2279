/**
 * Which notebooks are the user's own. Each that we ship carries a stamp of its code and of what it reads, and is ours for
 * as long as a run matches it.
 */
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { sha256 } from "../../base/input-log";
import { codeOf, hasTag } from "../kernel/notebook";
import type { NotebookRun } from "../kernel/run";
import { isFile, namedFiles, REFERENCES_FILE } from "./inputs";

export const STAMP_KEY = "wpt-limits";

export interface Stamp {
  /** Of the code, and of the files that it names. */
  source: string;
  /** Of the files that the library read for it, the scenario among them. */
  reads: string;
}

/** `shipped`: as we shipped it. `template`: likewise, and only an example until it is edited. */
export type Standing = "own" | "shipped" | "template";

/** Neither line ends, which git may change, nor order count. */
function digest(texts: string[]): string {
  const hashes = new Set(texts.map((text) => sha256(text.replaceAll("\r\n", "\n"))));
  return sha256([...hashes].sort().join()).slice(0, 16);
}

function contents(files: { absolute: string }[]): string[] {
  const paths = new Set(files.map(({ absolute }) => absolute));
  return [...paths].filter(isFile).map((path) => readFileSync(path, "latin1"));
}

export function stampOf({ notebook, reads }: NotebookRun, study: string): Stamp {
  const code = codeOf(notebook);
  const named = namedFiles(code, study).filter(({ absolute }) => basename(absolute) !== REFERENCES_FILE);
  const portable = code.replaceAll('"../dist', '"wpt-limits').replace(/\s+/g, " ").trim();
  return { source: digest([portable, ...contents(named)]), reads: digest(contents(reads)) };
}

/** `changedByOption` is the scenario's file, if `--set` changed what was read from it. */
export function standingOf(run: NotebookRun, study: string, changedByOption?: string): Standing {
  const [saved, now] = [run.notebook.metadata?.[STAMP_KEY] as Stamp | undefined, stampOf(run, study)];
  if (saved?.source !== now.source) return "own";
  if (run.notebook.cells.some((cell) => hasTag(cell, "template"))) return "template";
  return saved.reads === now.reads && !run.reads.some(({ absolute }) => absolute === changedByOption)
    ? "shipped"
    : "own";
}
