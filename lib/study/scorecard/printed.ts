/** The numbers that Yamanaka et al. (2019) print. They are for comparison, and no result is computed from them. */
import { join } from "node:path";
import { z } from "zod";
import { InputError } from "../../base/checks";
import { readDataFile } from "../../inputs/data-file";
import { PACKAGE_ROOT } from "../../base/files";

const KINDS = ["input", "housing", "arithmetic", "set-up", "field", "statement"] as const;

/** One number or claim of the paper. */
export interface PrintedValue {
  id: string;
  /** Arithmetic rests on the inputs and the housing data, and a field claim on the set-up. A statement has no test. */
  kind: (typeof KINDS)[number];
  /** The section, equation, figure or table. */
  where: string;
  claim: string;
  /** The claim is that the quantity lies below `value`. By default it is that they are equal. */
  relation?: "below";
  /** Null for a claim with no number. */
  value: number | null;
  unit: string;
  /** How far a recomputed value may lie from `value` and still agree. Ours, not the paper's. */
  tolerance: number;
  /** What a slip consists of, how a field claim is measured, or why a statement is not checked. */
  note?: string;
  /**
   * Whether it is a claim, with a row on the scorecard. Inputs, and steps on the way to a claim, are not. The list in
   * a study of version 0.1 does not say, and all of it is scored.
   */
  scored?: boolean;
}

const fileSchema = z.strictObject({
  version: z.literal(1),
  source: z.string(),
  values: z.array(
    z.strictObject({
      id: z.string(),
      kind: z.enum(KINDS),
      where: z.string(),
      claim: z.string(),
      relation: z.literal("below").optional(),
      value: z.number().nullable(),
      unit: z.string(),
      tolerance: z.number().nonnegative(),
      note: z.string().optional(),
      scored: z.boolean().optional(),
    }),
  ),
});

/** Reads a file in the form of data/paper.json. Default: the package's own. */
export function readPrinted(path = join(PACKAGE_ROOT, "data/paper.json")): PrintedValue[] {
  return readDataFile(path, fileSchema).values;
}

/** Ids that version 0.1 gave to a number's second appearance, each with the id of its first. */
const REPEATS = new Map([
  ["disc-integral", "disc-variance"],
  ["macro-symbol", "macro-mean"],
  ["caption", "macro-mean"],
  ...["x-plateau-min", "x-plateau-max", "x-10mhz", "x-mf"].map((id) => [id, "x-plateau"] as const),
]);

/** One printed number, in the unit that the file gives it. */
export function printedValue(id: string, printed = readPrinted()): number {
  const find = (wanted?: string): PrintedValue | undefined => printed.find((entry) => entry.id === wanted);
  // "eight-mean" is the ratio of the two sides of eq. (4).
  const { value } = find(id) ?? find(REPEATS.get(id)) ?? { value: id === "eight-mean" ? 1 : null };
  if (typeof value === "number") return value;
  throw new InputError(`no printed number is called "${id}"; the ids are in data/paper.json`);
}
