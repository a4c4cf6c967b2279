/** Changes to a scenario as they are typed: "path=value", and "path=a,b,c". */
import { InputError } from "../../base/checks";
import { editScenario } from "../../inputs/scenario/edit";
import { isObject } from "../../inputs/scenario/json";
import { under } from "../../inputs/scenario/provenance";
import { quote } from "../../inputs/scenario/quantity";
import type { Scenario } from "../../inputs/scenario/types";

export const COMMAND_LINE = "assumption: given on the command line";

/** Paths that hold text, which has no source. */
const TEXT = /^(title|\$schema)$|(^|\.)(source|note)$/;

function splitSetting(text: string, option: string, example: string): [string, string] {
  const at = text.indexOf("=");
  const [path, value] = [text.slice(0, at).trim(), text.slice(at + 1).trim()];
  if (at < 0 || !path || !value)
    throw new InputError(`${option} takes a path and a value, as in ${example}; got ${quote(text)}`);
  return [path, value];
}

/** A list whose entries have lost their quotes to the shell, as [1 MHz, 2 MHz] has. */
function bareList(text: string): unknown[] | undefined {
  return /^\[[^"]*\]$/.test(text) ? splitList(text.slice(1, -1)).map(readValue) : undefined;
}

/** JSON where the text is JSON, and otherwise the text itself, so that 300 m2 needs no inner quotes. */
function readValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    if (text.startsWith("{"))
      throw new InputError(`${quote(text)} is not valid JSON; its keys and texts need double quotes`);
    return bareList(text) ?? text;
  }
}

/** Splits at the commas that are outside brackets and quotes. */
function splitList(text: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|./gs)) {
    if (token === "[" || token === "{") depth++;
    else if (token === "]" || token === "}") depth--;
    if (depth > 16) throw new InputError(`${quote(text)} is nested more than 16 deep`);
    if (token === "," && depth === 0) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim());
}

/** A value as `editScenario` takes it, with its source. Null removes the entry. */
export function sourced(path: string, value: unknown, source: string): unknown {
  if (value === null || value === undefined) return undefined;
  return TEXT.test(path) || path === "version" ? value : { value, source };
}

/** The changes that settings of the form "path=value" stand for, in order. Null marks an entry to remove. */
export function parseSettings(settings: string[] = []): [string, unknown][] {
  return settings.map((text) => {
    const [path, value] = splitSetting(text, "--set", '"housing.sparse.siteArea=300 m2"');
    return [path, TEXT.test(path) && !/^(".*"|null)$/.test(value) ? value : readValue(value)];
  });
}

/** The changes that "path=value" settings stand for, as `editScenario` takes them. Of two for one path, the later holds. */
export function settingChanges(settings: string[] = []): Record<string, unknown> {
  const changes = new Map<string, unknown>();
  for (const [path, value] of parseSettings(settings)) {
    changes.delete(path);
    changes.set(path, sourced(path, value, COMMAND_LINE));
  }
  return Object.fromEntries(changes);
}

/** A value as it is typed. */
export function valueText(value: unknown): string {
  return typeof value === "string" ? value : JSON.stringify(value ?? null);
}

/** The error, with `context` before its message if it is a fault of the input. */
export function inContext(context: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${context}: ${error.message}`) : error;
}

export function explained<T>(context: string, task: () => T): T {
  try {
    return task();
  } catch (error) {
    throw inContext(context, error);
  }
}

/** Catches two slips that the parser would take for a new entry with keys missing, or for no change at all. */
export function requirePlaces({ document, inputs }: Scenario, changes: [string, unknown][]): void {
  for (const [path, value] of changes) {
    const isGiven = (top: string): boolean => inputs.some((input) => under(input.path, top) || under(top, input.path));
    if (value === undefined && !TEXT.test(path) && !isGiven(path) && !Object.hasOwn(document, path))
      throw new InputError(`there is nothing to remove at ${path}`);
    const [, section, name] = /^(housing|services)\.([^.]+)\./.exec(path) ?? [];
    const entries = document[section];
    const alone = changes.filter(([other]) => under(other, `${section}.${name}`)).length === 1;
    if (!alone || !isObject(entries) || "value" in entries) continue;
    const names = Object.keys(entries).filter((key) => !TEXT.test(key));
    if (!names.some((key) => under(path, `${section}.${key}`)))
      throw new InputError(`there is no ${quote(name)} in ${section}; it has ${names.map(quote).join(", ")}`);
  }
}

/** A copy of the scenario with settings of the form "path=value", as `--set` takes them. */
export function applySettings(scenario: Scenario, settings: string[] = []): Scenario {
  if (settings.length === 0) return scenario;
  const changes = settingChanges(settings);
  return explained(`with --set ${settings.map(quote).join(", ")}`, () => {
    requirePlaces(scenario, Object.entries(changes));
    return editScenario(scenario, changes);
  });
}

/** The values that lists of the form "path=a,b,c" stand for, by path. */
export function parseVariations(lists: string[]): Record<string, unknown[]> {
  const variations = new Map<string, unknown[]>();
  for (const text of lists) {
    const [path, list] = splitSetting(text, "--vary", '"ground=wet,dry"');
    const values = splitList(list);
    if (values.includes("")) throw new InputError(`--vary ${quote(text)} has an empty value`);
    if (variations.has(path)) throw new InputError(`--vary names ${path} twice; give all its values in one list`);
    variations.set(path, values.map(readValue));
  }
  return Object.fromEntries(variations);
}
