/** The files that a scenario names: where they are, and what is read from them. */
import { spawnSync } from "node:child_process";
import { join, resolve } from "node:path";
import { InputError } from "../../base/checks";
import { PACKAGE_ROOT, readUserFile } from "../../base/files";
import { sha256 } from "../../base/input-log";
import type { Deck } from "../nec/deck";
import { readDeck } from "../nec/file";
import { MAX_TABLE_BYTES } from "../tables/limits";
import type { DwellingAnswer, DwellingRequest } from "./dwelling-file";

/** Where a scenario's files are. It is kept apart from the scenario, which holds no path of the machine. */
export interface Origin {
  folder: string;
  /** The files that have been found, by their paths as written. A half from another scenario keeps its own. */
  found: Map<string, string>;
}

const origins = new WeakMap<object, Origin>();

export const originOf = (document: object): Origin => origins.get(document) ?? { folder: ".", found: new Map() };

const answers = new Map<string, DwellingAnswer>();

/** The readers of tables return promises, and loading a scenario does not. So they run in a process of their own. */
function readDwellings(bytes: Buffer, request: DwellingRequest): DwellingAnswer {
  const question = JSON.stringify(request);
  const key = sha256(bytes) + question;
  if (!answers.has(key)) {
    const script = join(PACKAGE_ROOT, "dist/inputs/scenario/dwelling-file.js");
    const child = spawnSync(process.execPath, [script, question], {
      input: bytes,
      encoding: "utf8",
      windowsHide: true,
    });
    if (child.status !== 0) {
      throw new Error(`reading ${request.file} failed: ${child.stderr || (child.signal ?? child.error?.message)}`);
    }
    answers.set(key, JSON.parse(child.stdout) as DwellingAnswer);
  }
  return structuredClone(answers.get(key)!);
}

/** The readers' messages name options of the commands, which a scenario spells as keys. */
function asKeys(text: string): string {
  const key = (name: string): string => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
  return text.replace(/(?<![\w"-])--([a-z][a-z-]*)/g, (_, name: string) => `"${key(name)}"`);
}

/** Reads the files of one document, and gathers what was understood of them. */
export class ScenarioFiles {
  readonly notes: string[] = [];
  private readonly origin: Origin;

  constructor(document: object, { folder, found }: Origin) {
    this.origin = { folder: resolve(folder), found: new Map(found) };
    origins.set(document, this.origin);
  }

  private read<T>(key: string, file: string, reader: (path: string) => T & { notes: string[] }): T {
    const { folder, found } = this.origin;
    if (!found.has(file)) found.set(file, resolve(folder, file));
    try {
      const result = reader(found.get(file)!);
      this.notes.push(...result.notes.map((note) => `${key}: ${asKeys(note)}`));
      return result;
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${key}: ${asKeys(error.message)}`) : error;
    }
  }

  /** `key` is the scenario's path that names the file. */
  dwellings(key: string, request: DwellingRequest): Exclude<DwellingAnswer, { problem: string }> {
    return this.read(key, request.file, (path) => {
      const answer = readDwellings(readUserFile(path, MAX_TABLE_BYTES), request);
      if ("problem" in answer) throw new InputError(answer.problem);
      return answer;
    });
  }

  /** The deck's structure and ground. The scenario chooses the frequencies and the points. */
  deck(file: string): Deck["model"] {
    return this.read("deck", file, (path) => {
      const { model, runs, notices } = readDeck(path, { frequenciesHz: [1e6] });
      const several = runs ? [`it has ${runs.length} runs, and the first is the source`] : [];
      return { model, notes: [...several, ...notices] };
    }).model;
  }
}
