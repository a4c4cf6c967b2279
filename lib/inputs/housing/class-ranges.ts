/** From a table's class labels to ranges in square metres that do not overlap. */
import { type DecimalMark, markEvidence } from "../tables/numbers";
import type { Table } from "../tables/table";
import { quoted } from "../tables/words";
import { boundValue, classBounds, parseClassLabel } from "./class-labels";
import { tableUnit } from "./columns";
import { givenAreaUnit } from "../tables/units";

export interface ClassRange {
  labels: string[];
  lowM2: number;
  /** Infinity for an open class. */
  highM2: number;
}

export interface LabelSource {
  /** Their place in the file, and the column name that may hold their unit. */
  what: string;
  heading: string;
  fail: (label: string, problem: string) => never;
}

const MAX_CLASSES = 2000;

/** "1,500" in a label is taken as thousands. "1.500" could be either. */
function boundsMark(table: Table, labels: string[], fail: LabelSource["fail"]): DecimalMark {
  if (table.givenDecimal) return table.givenDecimal;
  const bounds = labels.map(parseClassLabel).flatMap((label) => [label!.low ?? "0", label!.high ?? "0"]);
  const { point, comma } = markEvidence(bounds);
  if (point !== undefined || comma !== undefined) return comma === undefined ? "." : ",";
  const unsure = bounds.findIndex((bound) => boundValue(bound, ".") < boundValue(bound, ","));
  if (unsure < 0) return ".";
  return fail(labels[unsure >> 1], `${quoted(bounds[unsure])} is ambiguous. Give --decimal point or --decimal comma`);
}

/** Whether narrower classes fill this one from end to end. */
function isSubdivided(whole: ClassRange, ranges: ClassRange[]): boolean {
  const reached = new Set([whole.lowM2]);
  for (const part of ranges) if (part !== whole && reached.has(part.lowM2)) reached.add(part.highM2);
  return reached.has(whole.highM2);
}

/** In order. Labels of the same range share an entry, and a class that others subdivide has none. */
export function classRanges(
  table: Table,
  labels: string[],
  { what, heading, fail }: LabelSource,
  given?: string,
): ClassRange[] {
  if (labels.length > MAX_CLASSES) fail(labels[MAX_CLASSES], `there are more than ${MAX_CLASSES} classes, the limit`);
  const parsed = labels.map((label) => parseClassLabel(label)!);
  const stated = [...new Set(parsed.flatMap(({ unit }) => unit ?? []))];
  const bare = parsed.some(({ unit }) => !unit);
  const shared =
    stated.length === 0 || (stated.length > 1 && bare) ? tableUnit(table, what, heading, given) : stated[0];
  if (stated.length > 0) {
    const unused = given !== undefined && givenAreaUnit(given) !== shared ? `, whatever --unit gives` : "";
    table.note(`Site area: ${what}, in ${stated.map(({ name }) => name).join(" and ")} as the labels say${unused}.`);
  }

  const byBounds = new Map<string, ClassRange>();
  classBounds(parsed, boundsMark(table, labels, fail)).forEach((bounds, i) => {
    const [lowM2, highM2] = bounds.map((bound) =>
      Number((bound * (parsed[i].unit ?? shared).squareMetres).toPrecision(12)),
    );
    if (!(lowM2 < highM2)) fail(labels[i], `its bounds are not two rising numbers. Correct it, or check --decimal`);
    const key = `${lowM2} ${highM2}`;
    byBounds.set(key, { labels: [...(byBounds.get(key)?.labels ?? []), labels[i]], lowM2, highM2 });
  });
  const all = [...byBounds.values()].sort((a, b) => a.lowM2 - b.lowM2);
  const ranges = all.filter((range) => !isSubdivided(range, all));
  ranges.slice(1).forEach(({ labels: [label], lowM2 }, i) => {
    const before = quoted(ranges[i].labels[0]);
    if (lowM2 < ranges[i].highM2) fail(label, `it overlaps ${before}, so dwellings would be counted twice. Remove one`);
    if (lowM2 > ranges[i].highM2) table.note(`Warning: no class lies between ${before} and ${quoted(label)}.`);
  });
  return ranges;
}
