/** Changing a scenario from code, as one would change its file. */
import { InputError, requirePositive } from "../../base/checks";
import { isObject } from "./json";
import { parseScenario, requireStudy } from "./parse";
import { ASSUMPTION } from "./provenance";
import type { Scenario } from "./types";

/** `node` with `value` at `path`. Names may hold dots, so the keys that exist are tried first. */
function replace(node: unknown, path: string, value: unknown, whole: string): unknown {
  if (path === "") return value;
  if (isObject(node) && "value" in node) return { ...node, value: replace(node.value, path, value, whole) };
  const index = /^\[(\d+)\]\.?/.exec(path);
  if (Array.isArray(node) && index && Number(index[1]) < node.length) {
    const rest = path.slice(index[0].length);
    return node.flatMap((entry: unknown, i) => {
      const result = i === Number(index[1]) ? replace(entry, rest, value, whole) : entry;
      return result === undefined ? [] : [result];
    });
  }
  if (index || (node !== undefined && !isObject(node))) throw new InputError(`the scenario has no place for ${whole}`);
  const entries = node ?? {};
  const starts = (key: string): boolean => path.startsWith(key) && /^($|[.[])/.test(path.slice(key.length));
  const key = Object.keys(entries).filter(starts).sort().at(-1) ?? /^.[^.[]*/s.exec(path)![0];
  const present = Object.hasOwn(entries, key) ? entries[key] : undefined;
  return { ...entries, [key]: replace(present, path.slice(key.length).replace(/^\./, ""), value, whole) };
}

/** A new value must not inherit the source of the one that it replaces. */
function labelled(value: unknown): unknown {
  if (value === undefined) return undefined;
  return isObject(value) ? { source: ASSUMPTION, ...value } : { value, source: ASSUMPTION };
}

/**
 * A copy of the scenario with other values, given by path and written as in a file:
 * `{ "housing.sparse.siteArea": "300 m2" }`. A value is an assumption unless it comes as `{ value, source }`.
 * `undefined` removes an entry.
 */
export function editScenario(scenario: Scenario, changes: Record<string, unknown>): Scenario {
  let document: unknown = scenario.document;
  for (const [path, value] of Object.entries(changes)) {
    const isText = /^(title|version)$|(^|\.)(source|note)$/.test(path);
    document = replace(document, path, isText ? value : labelled(value), path);
  }
  return parseScenario(document as object);
}

/** Site areas for each kind of dwelling model, and where they come from. A kind that is left out keeps its area. */
export interface SiteAreas {
  macroscopicM2?: number;
  microscopicM2?: number;
  /** Default: "assumption". */
  source?: string;
}

/** A copy of the scenario with other site areas in every entry of its housing, whatever the entries are called. */
export function withSiteAreas(scenario: Scenario, areas: SiteAreas): Scenario {
  const changes = Object.entries(requireStudy(scenario).housing).flatMap(([name, { kind }]) => {
    const areaM2 = areas[`${kind}M2`];
    if (areaM2 === undefined) return [];
    requirePositive(`${kind}M2`, areaM2);
    return [[`housing.${name}.siteArea`, { value: `${areaM2} m²`, source: areas.source ?? ASSUMPTION }]];
  });
  return editScenario(scenario, Object.fromEntries(changes));
}
