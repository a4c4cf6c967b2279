/** Separates a scenario's values from what it says of their origin, so that no schema has to mention sources. */
import { InputError } from "../../base/checks";
import { formatPath, isObject } from "./json";
import type { ScenarioInput } from "./types";

export const ASSUMPTION = "assumption";

/** Keys that name a thing and do not enter a result. */
const NAMES = new Set<PropertyKey | undefined>(["version", "title", "label"]);

function describe(value: unknown): string {
  if (Array.isArray(value))
    return value.map((entry) => (Array.isArray(entry) ? `[${describe(entry)}]` : describe(entry))).join(", ");
  if (!isObject(value)) return String(value);
  const { distribution, ...parameters } = value;
  const parts = Object.entries(parameters).map(([name, entry]) => `${name} ${describe(entry)}`);
  return `${String(distribution)}: ${parts.join("; ")}`;
}

export function toInput(path: string, value: unknown, source: string): ScenarioInput {
  return { path, value: describe(value), source, assumption: /^assumption\b/i.test(source) };
}

/** The document without its `source` and `note` keys and `value` wrappers, and one input for each value in it. */
export function separateSources(document: unknown): { values: unknown; inputs: ScenarioInput[] } {
  const inputs: ScenarioInput[] = [];

  /** Where a list or a distribution has a single source, it is one input and not one for each part. */
  function merge(first: number, path: PropertyKey[], value: unknown): void {
    const parts = inputs.slice(first);
    if (parts.length === 0 || parts.some((part) => part.source !== parts[0].source)) return;
    inputs.splice(first, parts.length, toInput(formatPath(path), value, parts[0].source));
  }

  function visit(node: unknown, path: PropertyKey[], inherited: string): unknown {
    const first = inputs.length;
    if (Array.isArray(node)) {
      const values = node.map((entry, i) => visit(entry, [...path, i], inherited));
      if (!values.flat(Infinity).some(isObject)) merge(first, path, values);
      return values;
    }
    if (!isObject(node)) {
      if (!NAMES.has(path.at(-1))) inputs.push(toInput(formatPath(path), node, inherited));
      return node;
    }
    const { source = inherited, note = "", ...rest } = node;
    const refuse = (problem: string): InputError => new InputError(`${formatPath(path)} ${problem}`);
    if (Object.hasOwn(node, "__proto__")) throw refuse(`has the unknown key "__proto__"`);
    if (typeof source !== "string" || !source.trim()) throw refuse(`needs text as its "source", or none at all`);
    if (typeof note !== "string") throw refuse(`needs text as its "note"`);
    if ("value" in rest && path.length > 0) {
      const stray = Object.keys(rest).find((key) => key !== "value");
      if (stray !== undefined) throw refuse(`has the unknown key "${stray}"; the keys here are value, source, note`);
      return visit(rest.value, path, source.trim());
    }
    const entries = Object.entries(rest).map(([key, entry]) => [key, visit(entry, [...path, key], source.trim())]);
    const values: unknown = Object.fromEntries(entries);
    if ("distribution" in rest) merge(first, path, values);
    return values;
  }

  return { values: visit(document, [], ASSUMPTION), inputs };
}

/** Whether `path` is `top`, or leads on from it. */
export function under(path: string, top: string): boolean {
  return path.startsWith(top) && /^($|[.[])/.test(path.slice(top.length));
}

/** The inputs as rows for `showTable`: all of them, or those under the given paths. */
export function inputRows(scenario: { inputs: ScenarioInput[] }, ...paths: string[]): Record<string, string>[] {
  return scenario.inputs
    .filter(({ path }) => paths.length === 0 || paths.some((top) => under(path, top)))
    .map(({ path, value, source }) => ({ Input: path, Value: value, Source: source }));
}
