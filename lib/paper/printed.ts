/** The numbers that Yamanaka et al. (2019) print. They are for comparison, and no result is computed from them. */
import { join } from "node:path";
import { InputError, requireFinite, requireNonNegative } from "../checks";
import { PACKAGE_ROOT, readUserFile } from "../files";

export interface PrintedValue {
  id: string;
  /** The section, equation, figure or table. */
  where: string;
  claim: string;
  value: number;
  unit: string;
  /** How far a recomputed value may lie from `value` and still agree. Ours, not the paper's. */
  tolerance: number;
}

/** Reads a file in the form of data/paper.json. Default: the package's own. */
export function readPrinted(path = join(PACKAGE_ROOT, "data/paper.json")): PrintedValue[] {
  const text = new TextDecoder().decode(readUserFile(path, 1e6));
  let entries: PrintedValue[];
  try {
    entries = JSON.parse(text) as PrintedValue[];
  } catch (error) {
    throw new InputError(`${path} is not valid JSON: ${(error as Error).message}`);
  }
  if (!Array.isArray(entries)) throw new InputError(`${path} must hold a list of printed values`);
  entries.forEach((entry, i) => {
    requireFinite(`${path}: [${i}].value`, entry?.value);
    requireNonNegative(`${path}: [${i}].tolerance`, entry.tolerance);
  });
  return entries;
}

/** One printed number, in the unit that the file gives it. */
export function printedValue(id: string, printed = readPrinted()): number {
  const entry = printed.find((candidate) => candidate.id === id);
  if (!entry) throw new InputError(`no printed value is called "${id}"; the ids are in data/paper.json`);
  return entry.value;
}
