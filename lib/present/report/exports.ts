/** The results of a run as files: what lies beside the page, and what `verify` compares. */
import { figureCsv, gridCsv } from "./csv";
import { notebookText } from "../kernel/notebook";
import { type Chapter, exportPath } from "./outline";
import type { NotebookRun } from "../kernel/run";

export const PUBLISHED_FILE = "published.json";

export function resultFiles(runs: NotebookRun[], chapters: Chapter[]): Map<string, string> {
  const files = new Map(runs.map(({ name, notebook }) => [`notebooks/${name}`, notebookText(notebook)]));
  for (const block of chapters.flatMap(({ blocks }) => blocks)) {
    if (block.kind === "table") files.set(exportPath(block, "csv"), gridCsv(block.table));
    if (block.kind === "figure") {
      files.set(exportPath(block, "csv"), figureCsv(block.figure)).set(exportPath(block, "svg"), block.svg);
    }
  }
  const published = chapters.flatMap(({ file, published }) => published.map((item) => ({ notebook: file, ...item })));
  return files.set(PUBLISHED_FILE, `${JSON.stringify(published, null, 1)}\n`);
}
