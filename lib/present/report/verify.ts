/** Reruns a report from what its folder holds, and finds what differs. */
import { cpSync, existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../../base/checks";
import { PACKAGE_ROOT } from "../../base/files";
import { REDIRECT_VARIABLE, sha256 } from "../../base/input-log";
import { compareOutputs, compareText, type Difference, type Tolerance } from "./compare";
import { PUBLISHED_FILE, resultFiles } from "./exports";
import { ORIGINS, pathWithin } from "./inputs";
import { codeVersion, type Manifest, readManifest } from "./manifest";
import { readNotebook } from "../kernel/notebook";
import { outline } from "./outline";
import { runStudy, scenarioVariables } from "./report";
import { type NotebookRun, RunError, type RunOptions } from "../kernel/run";

export interface Verdict {
  verified: boolean;
  tolerance: Tolerance;
  /** Whether the library that reran the notebooks is the very build that made the report. */
  sameCode: boolean;
  /** Files that are missing or changed, and anything that kept the rerun from being complete. */
  problems: string[];
  differences: Difference[];
}

function changedFiles(folder: string, { files }: Manifest): string[] {
  return Object.entries(files).flatMap(([path, hash]) => {
    const kind = path.startsWith("inputs/") ? "input" : "file";
    if (!existsSync(join(folder, path))) return [`${kind} ${path} is missing`];
    return sha256(readFileSync(join(folder, path))) === hash
      ? []
      : [`${kind} ${path} has changed since the report was made`];
  });
}

/** Lays out a study from the report's copies, with this library as the "../dist" of the project's own notebooks. */
function restoreStudy(folder: string, manifest: Manifest, study: string): NodeJS.ProcessEnv {
  const restored = (path: string): string => join(study, path.replace(/^inputs\//, ""));
  for (const path of Object.keys(manifest.files)) {
    if (/^(inputs\/|notebooks\/.*\.ipynb$)/i.test(path) && existsSync(join(folder, path)))
      cpSync(join(folder, path), restored(path));
  }
  symlinkSync(join(PACKAGE_ROOT, "dist"), join(study, "dist"), "junction");
  const scenario = manifest.scenario ? restored(manifest.scenario.file) : undefined;
  const origins = [
    [ORIGINS.package, PACKAGE_ROOT],
    [ORIGINS.study, study],
    [ORIGINS.scenario, dirname(scenario ?? study)],
  ];
  const asked = (name: string): string => {
    const [prefix, origin] = origins.find(([each]) => name.startsWith(each)) ?? [];
    return prefix ? resolve(origin, name.slice(prefix.length)) : name;
  };
  const redirects = manifest.inputs.flatMap(({ file, readAs }) => readAs.map((name) => [asked(name), restored(file)]));
  return {
    [REDIRECT_VARIABLE]: JSON.stringify(Object.fromEntries(redirects)),
    ...scenarioVariables(scenario, manifest.scenario?.set),
    WPT_LIMITS_CACHE: join(study, ".empty-cache"),
  };
}

function compareResults(folder: string, manifest: Manifest, runs: NotebookRun[], tolerance: Tolerance): Difference[] {
  const rerun = resultFiles(runs, outline(runs));
  const isData = (path: string): boolean => path === PUBLISHED_FILE || /^(figures|tables)\/.*\.csv$/.test(path);
  const data = [...new Set([...Object.keys(manifest.files), ...rerun.keys()])].filter(isData).flatMap((path) => {
    const [saved, fresh] = [existsSync(join(folder, path)), rerun.get(path)];
    if (saved && fresh !== undefined)
      return compareText(path, readFileSync(join(folder, path), "utf8"), fresh, tolerance);
    return [{ where: path, saved: saved ? "present" : "absent", rerun: fresh === undefined ? "absent" : "present" }];
  });
  const outputs = runs.flatMap(({ name, notebook }) =>
    compareOutputs(`notebooks/${name}`, readNotebook(join(folder, "notebooks", name)), notebook, tolerance),
  );
  return [...data, ...outputs];
}

/** The rerun has an empty result cache, and changes nothing in `folder`. */
export async function verifyReport(folder: string, tolerance: Tolerance, options: RunOptions): Promise<Verdict> {
  const manifest = readManifest(folder);
  const problems = changedFiles(folder, manifest);
  let differences: Difference[] = [];
  const study = realpathSync(mkdtempSync(join(tmpdir(), "wpt-limits-verify-")));
  try {
    const runs = await runStudy(study, { ...options, env: restoreStudy(folder, manifest, study) });
    const reads = runs.flatMap((run) => run.reads);
    differences = compareResults(folder, manifest, runs, tolerance);
    const strays = reads.filter(({ absolute }) => existsSync(absolute) && pathWithin(study, absolute) === undefined);
    for (const name of new Set(strays.map(({ absolute }) => basename(absolute)))) {
      problems.push(`the rerun read ${name} from outside the report's folder`);
    }
  } catch (error) {
    if (!(error instanceof RunError || error instanceof InputError) || options.signal?.aborted) throw error;
    problems.push(`the rerun failed: ${error.message.replaceAll(study, folder)}`);
  } finally {
    rmSync(study, { recursive: true, force: true, maxRetries: 5 });
  }
  const verified = problems.length === 0 && differences.length === 0;
  return { verified, tolerance, sameCode: manifest.code.sha256 === codeVersion().sha256, problems, differences };
}
