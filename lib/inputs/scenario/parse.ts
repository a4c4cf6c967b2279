/** From JSON to a validated scenario. */
import { z } from "zod";
import { InputError } from "../../base/checks";
import type { LimitStudy } from "../../limits/study";
import { originOf, ScenarioFiles, type Origin } from "./files";
import { fileName } from "./housing";
import { formatPath, isObject, parseJson } from "./json";
import { ASSUMPTION, separateSources, toInput } from "./provenance";
import { describeIssue, quote } from "./quantity";
import { sourceShape } from "./source";
import { withFundamental } from "./source-charger";
import type { SourceSections } from "./source-types";
import { STUDY_DEFAULTS, studySchema, toStudy } from "./study";
import type { Scenario, ScenarioInput } from "./types";

const common = z.strictObject({ version: z.literal(1), title: z.string().optional(), ...sourceShape });
const written = common.extend({ deck: fileName.optional(), $schema: z.string().optional() });
/** @internal Its type would make every notebook's compiler read all of zod's. */
export const withoutServices = written.extend(studySchema.partial().shape);
const withServices = written.extend(studySchema.shape);

const PROBLEMS_SHOWN = 8;

function validate<T>(schema: z.ZodType<T>, values: unknown): T {
  const result = schema.safeParse(values, { error: describeIssue });
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) => `${formatPath(path)} ${message}`);
  const more = problems.length > PROBLEMS_SHOWN ? [`and ${problems.length - PROBLEMS_SHOWN} more`] : [];
  throw new InputError([...problems.slice(0, PROBLEMS_SHOWN), ...more].join("\n  "));
}

/** Puts each default where `values` has nothing, and returns those as inputs. */
function fillDefaults(values: Record<string, unknown>): ScenarioInput[] {
  return Object.entries(STUDY_DEFAULTS).flatMap(([path, value]) => {
    const [section, key] = path.includes(".") ? path.split(".") : [undefined, path];
    if (section && values[section] === undefined) values[section] = {};
    const parent = section ? values[section] : values;
    if (!isObject(parent) || key in parent) return [];
    parent[key] = value;
    return [toInput(path, value, `${ASSUMPTION} (default)`)];
  });
}

/** A deck stands for a structure, and for the ground where the scenario gives none. */
function deckSource(file: string, sections: SourceSections, files: ScenarioFiles): SourceSections {
  const other = (["charger", "dipole", "structure"] as const).find((key) => sections[key]);
  if (other) throw new InputError(`a scenario has one source, and this one has both "deck" and "${other}"`);
  const { ground, ...structure } = files.deck(file);
  return { structure, ground: sections.ground ?? ground };
}

/**
 * Validates a scenario, given as JSON text or as the object that the text stands for. Any files that it names are
 * found from the working folder.
 */
export function parseScenario(json: string | object): Scenario {
  return parseFrom(json, originOf({}));
}

/** As `parseScenario`, for a scenario whose files are somewhere else. */
export function parseFrom(json: string | object, origin: Origin): Scenario {
  const document = parseJson(typeof json === "string" ? json : (JSON.stringify(json) ?? ""));
  if (!isObject(document))
    throw new InputError(`a scenario is a JSON object, { "version": 1, … }; got ${quote(document)}`);
  if (document.version !== 1) {
    throw new InputError(
      `version must be 1, the scenario format that this release reads; got ${quote(document.version)}`,
    );
  }
  const separated = separateSources(document);
  const values = separated.values as Record<string, unknown>;
  const defaults = fillDefaults(values);
  const inputs = separated.inputs.filter(({ path }) => path !== "$schema");
  const files = new ScenarioFiles(document, origin);
  let sections: z.output<typeof written> & { fundamental?: number };
  let study: LimitStudy | undefined;
  if ("services" in values) {
    const all = validate(withServices, values);
    [sections, study] = [all, toStudy(all, files)];
    inputs.push(...defaults);
  } else {
    sections = validate(withoutServices, values);
  }
  const own = Object.fromEntries(Object.entries(sections).filter(([key]) => key in common.shape)) as typeof sections;
  const fromDeck = sections.deck === undefined ? {} : deckSource(sections.deck, own, files);
  const notes = files.notes.length > 0 && { notes: files.notes };
  return {
    ...withFundamental(own, sections.fundamental),
    ...fromDeck,
    ...(study && { study }),
    inputs,
    ...notes,
    document,
  };
}

/** The study of a scenario that must have one. */
export function requireStudy(scenario: Scenario): LimitStudy {
  if (!scenario.study)
    throw new InputError(`a limit needs the scenario's "services" and "housing", and it has no services`);
  return scenario.study;
}
