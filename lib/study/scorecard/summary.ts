/** A scorecard in words. */
import { short, type ScorecardRow, type Verdict } from "./scorecard";

function example({ claim, printed, recomputed, unit }: ScorecardRow): string {
  const name = claim[0].toLowerCase() + claim.slice(1);
  if (printed === null || recomputed === null) return name;
  return `${name} (${`${short(recomputed)} ${unit}`.trim()}, against ${short(printed)})`;
}

/** How many claims got each verdict, and which are not reproduced, as plain text. */
export function scorecardSummary(rows: ScorecardRow[]): string {
  const having = (...verdicts: Verdict[]): ScorecardRow[] => rows.filter(({ verdict }) => verdicts.includes(verdict));
  const count = (some: ScorecardRow[], one: string, many: string): string[] =>
    some.length === 0 ? [] : [`${some.length} ${some.length === 1 ? one : many}`];
  const [missed, unjudged] = [having("not reproduced"), having("other inputs")];
  const judged = having("reproduced", "slip", "slip carried", "only if assumed", "not reproduced");
  const counts = [
    ...count(having("reproduced"), "is reproduced", "are reproduced"),
    ...count(having("slip", "slip carried"), "stems from a slip of arithmetic", "stem from slips of arithmetic"),
    ...count(having("only if assumed"), "depends on our assumed coils", "depend on our assumed coils"),
  ];
  const and = new Intl.ListFormat("en-GB");
  return [
    `Of the paper's ${judged.length} claims that we could test, ${and.format(counts) || "none is reproduced"}.`,
    ...(missed.length > 0 ? [`Not reproduced: ${and.format(missed.map(example))}.`] : []),
    ...count(unjudged, "more is", "more are").map((some) => `${some} not judged, as the inputs are not the paper's.`),
  ].join(" ");
}
