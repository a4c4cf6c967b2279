/** Runs a study's notebooks and writes the report's folder. */
import { join, resolve } from "node:path";
import { PACKAGE_ROOT } from "../../base/files";
import { sha256 } from "../../base/input-log";
import { loadScenario } from "../../inputs/scenario/load";
import { resultFiles } from "./exports";
import { checkDestination, type Files, replaceReport } from "./folder";
import { gatherInputs } from "./inputs";
import { describeRun, FORMAT, FORMAT_VERSION, type Manifest, MANIFEST_FILE } from "./manifest";
import { REFERENCES_FILE, Typesetter } from "./markdown";
import { findNotebooks } from "../kernel/notebook";
import { outline } from "./outline";
import { pageHtml } from "./page";
import { findBrowser, printPdf } from "./pdf";
import { type NotebookRun, runNotebooks, type RunOptions } from "../kernel/run";

export interface ReportOptions {
  out: string;
  title: string;
  scenario?: string;
  pdf?: boolean;
}

export interface ReportSummary {
  html: string;
  pdf: string | null;
  notebooks: number;
  figures: number;
  tables: number;
  warnings: string[];
}

export function runStudy(study: string, options: RunOptions): Promise<NotebookRun[]> {
  return runNotebooks(findNotebooks(join(study, "notebooks")), options);
}

export async function writeReport(study: string, options: ReportOptions, run: RunOptions): Promise<ReportSummary> {
  // Whatever can be refused is refused before the long run.
  if (options.scenario !== undefined) loadScenario(options.scenario);
  checkDestination(options.out);
  const browser = options.pdf ? findBrowser() : undefined;

  const chosen = options.scenario && resolve(options.scenario);
  const runs = await runStudy(study, { ...run, env: { WPT_LIMITS_SCENARIO: chosen } });
  const reads = runs.flatMap((each) => each.reads);
  const wasRead = (path: string): boolean => reads.some(({ absolute }) => absolute === path);
  const scenarioPath = chosen ?? [study, PACKAGE_ROOT].map((root) => join(root, "data/scenario.json")).find(wasRead);
  const inputs = gatherInputs(study, runs, reads, scenarioPath);
  const stored = scenarioPath ? inputs.get(scenarioPath) : undefined;
  const scenario = scenarioPath && stored && { file: stored.file, ...loadScenario(scenarioPath) };
  const provenance = describeRun(
    runs,
    [...inputs.values()],
    scenario ? { file: scenario.file, title: scenario.title, document: scenario.document } : null,
  );

  const chapters = outline(runs);
  const references = inputs.get(join(study, "notebooks", REFERENCES_FILE))?.content;
  const typesetter = new Typesetter(chapters, join(study, "notebooks"), String(references ?? ""));
  const html = pageHtml(options.title, chapters, typesetter, provenance);
  const files: Files = new Map<string, string | Uint8Array>([["index.html", html], ...resultFiles(runs, chapters)]);
  for (const { file, content } of inputs.values()) files.set(file, content);
  if (references) files.set(`notebooks/${REFERENCES_FILE}`, references);
  if (browser) {
    run.onProgress?.("report.pdf", "printing");
    const startMs = performance.now();
    files.set("report.pdf", await printPdf(html, browser));
    run.onDone?.("report.pdf", (performance.now() - startMs) / 1000);
  }
  const hashes = Object.fromEntries([...files].map(([path, content]) => [path, sha256(content)]));
  const manifest: Manifest = { format: FORMAT, formatVersion: FORMAT_VERSION, ...provenance, files: hashes };
  files.set(MANIFEST_FILE, `${JSON.stringify(manifest, null, 2)}\n`);
  run.signal?.throwIfAborted();
  replaceReport(options.out, files);

  const count = (kind: string): number =>
    chapters.flatMap(({ blocks }) => blocks).filter((b) => b.kind === kind).length;
  return {
    html: join(options.out, "index.html"),
    pdf: browser ? join(options.out, "report.pdf") : null,
    notebooks: runs.length,
    figures: count("figure"),
    tables: count("table"),
    warnings: [...typesetter.warnings],
  };
}
