/** Scenario files. */
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../base/checks";
import { PACKAGE_ROOT, readUserFile } from "../../base/files";
import { decodeText } from "../tables/encoding";
import { completed, hasSource } from "./complete";
import { editScenario } from "./edit";
import { MAX_BYTES } from "./json";
import { parseFrom } from "./parse";
import type { Scenario } from "./types";

export const PACKAGE_SCENARIO = join(PACKAGE_ROOT, "data/scenario.json");

/** UTF-8, or the UTF-16 that Windows editors and shells write. JSON allows no code page, so none is guessed. */
function decode(bytes: Buffer): string {
  try {
    const { utf8, guessed } = decodeText(bytes, "the scenario");
    if (!guessed) return utf8.toString();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  throw new InputError("it is not UTF-8 or UTF-16 text; save it as UTF-8");
}

/** Reads and validates a scenario file, and any files that it names by paths from its own folder. */
export function loadScenario(path: string): Scenario {
  const bytes = readUserFile(path, MAX_BYTES);
  try {
    return parseFrom(decode(bytes), { folder: dirname(path), found: new Map() });
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

/** data/scenario.json beside or in the working folder, or else the package's own. */
function defaultScenarioPath(): string {
  return resolve(["../data/scenario.json", "data/scenario.json"].find(existsSync) ?? PACKAGE_SCENARIO);
}

/**
 * The scenario in force in a notebook: the file of `report --scenario`, or else the study's data/scenario.json.
 * The notebooks need both a source and services, so a file that lacks either takes it from the default scenario.
 * The changes of `report --set` come last.
 */
export function studyScenario(): Scenario {
  const paths = [process.env.WPT_LIMITS_SCENARIO || [], defaultScenarioPath(), PACKAGE_SCENARIO].flat();
  let scenario = loadScenario(paths[0]);
  for (const path of paths.slice(1)) {
    if (!(scenario.study && scenario.ground && hasSource(scenario))) scenario = completed(scenario, loadScenario(path));
  }
  if (!process.env.WPT_LIMITS_SET) return scenario;
  const changes = Object.entries(JSON.parse(process.env.WPT_LIMITS_SET) as Record<string, unknown>);
  return editScenario(scenario, Object.fromEntries(changes.map(([path, value]) => [path, value ?? undefined])));
}
