/** What `wpt-limits limit` finds, and its readable form. */
import type { Row } from "../present/plots/figure";
import type { LimitBudget } from "../limits/budget";
import type { Limits } from "../limits/curves";
import type { ManyChargersResult } from "../limits/many-chargers";
import type { Margins } from "../limits/margins";
import type { MonteCarloResult } from "../limits/monte-carlo";
import { budgetRows, interferenceRows, limitRows, marginRows, marketShareRows } from "../limits/rows";
import { formatChannel } from "../limits/terms";
import { inputRows } from "../inputs/scenario/provenance";
import type { ScenarioInput } from "../inputs/scenario/types";
import type { TableAccount } from "../inputs/tables/account";
import { formatPercent, formatFrequency } from "../base/units";
import { formatTable } from "./terminal";

/** The command's JSON. */
export interface LimitResult extends Limits {
  title: string | null;
  caveat: string;
  examined: (LimitBudget & { monteCarlo: MonteCarloResult | null; manyChargers: ManyChargersResult | null })[];
  margins: (Margins & { input: TableAccount }) | null;
  inputs: ScenarioInput[];
}

const MAX_MARGINS_SHOWN = 400;

function table(heading: string, rows: Row[]): string {
  const cell = ([column, value]: [string, Row[string]]): string =>
    typeof value !== "number" ? String(value ?? "") : value.toFixed(/^(x$|Market)|±/.test(column) ? 2 : 1);
  return `${heading}\n${formatTable([Object.keys(rows[0]), ...rows.map((row) => Object.entries(row).map(cell))])}`;
}

function trialsText({ examined }: LimitResult): string[] {
  const single = examined.flatMap(({ monteCarlo }) => monteCarlo ?? []);
  if (single.length === 0) return [];
  const [{ trials, seed, target }] = single;
  const heading =
    `One charger, ${trials.toLocaleString("en")} trials with seed ${seed}: interference at the statistical limit, ` +
    `and the limit for a target of ${formatPercent(target.probability)}. ± spans the 95 % interval.`;
  const many = examined.flatMap(({ manyChargers }) => manyChargers ?? []);
  return [
    table(heading, interferenceRows(single)),
    ...many.map((result) => table(`Many chargers: ${formatChannel(result)}`, marketShareRows(result))),
  ];
}

function marginsText(margins: Margins, toM: number): string[] {
  const { name, distanceM, least } = margins;
  if (!least) return [`No point of ${name} lies in a band, so it has no margin. Check the unit of its frequencies.`];
  const compared = margins.points.filter((point) => point.marginDb !== null);
  const points = compared
    .sort((a, b) => a.marginDb! - b.marginDb!)
    .slice(0, MAX_MARGINS_SHOWN)
    .sort((a, b) => a.frequencyHz - b.frequencyHz);
  const converted = distanceM === toM ? "" : `, converted from ${distanceM} m to ${toM} m by the simulated field`;
  const rest = ` These are the least ${points.length} of ${compared.length}; --csv and --json give all.`;
  return [
    table(`Margins of ${name}${converted}. A negative margin is over the limit.`, marginRows({ ...margins, points })),
    `The least margin is ${least.marginDb!.toFixed(1)} dB, at ${formatFrequency(least.frequencyHz)} (${least.service}).` +
      (points.length < compared.length ? rest : ""),
  ];
}

export function limitText(result: LimitResult, options: { inputs?: boolean }): string {
  const { title, measurementDistanceM, fundamentalHz, examined, margins, inputs, caveat } = result;
  const assumed = inputs.filter((input) => input.assumption).length;
  const tally = `${assumed} of the scenario's ${inputs.length} inputs are assumptions`;
  const heading = `Limits at ${measurementDistanceM} m, at the strictest point of each band, with the harmonics of ${formatFrequency(fundamentalHz)}`;
  return [
    ...(title ? [title] : []),
    table(heading, limitRows(result)),
    ...examined.map((budget) => table(formatChannel(budget), budgetRows(budget))),
    ...trialsText(result),
    ...(margins ? marginsText(margins, measurementDistanceM) : []),
    options.inputs ? table(tally, inputRows(result)) : `${tally}; --inputs lists them with their sources.`,
    caveat,
  ].join("\n\n");
}
