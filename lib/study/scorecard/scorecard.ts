/** Each claim of the paper beside our own value, with a verdict that follows from the two. */
import { InputError } from "../../base/checks";
import type { FieldClaims } from "../simulation/claims";
import type { VariantClaims } from "../simulation/variants";
import { printedValue, readPrinted, type PrintedValue } from "./printed";
import { denseValues, fieldValues, recompute, SLOPING_DECADES, type ScorecardInputs } from "./recompute";

/**
 * An input is "as printed" or "changed". A result that such a change has moved says nothing about the paper, and
 * has the verdict "other inputs". A slip is "carried" into a number that is right once the slip is granted.
 */
export type Verdict =
  | "as printed"
  | "changed"
  | "reproduced"
  | "slip"
  | "slip carried"
  | "only if assumed"
  | "not reproduced"
  | "other inputs"
  | "not checked";

/** A printed value and what became of it. */
export interface ScorecardRow extends Omit<PrintedValue, "value" | "note" | "scored"> {
  printed: number | null;
  recomputed: number | null;
  /** Recomputed less printed. An inequality has none. */
  difference: number | null;
  /** How far the mesh may have moved the recomputed value, where that was estimated. */
  meshError?: number;
  verdict: Verdict;
  /** The reason for the verdict, where it needs one. */
  note: string;
}

type Judgement = [Verdict, note?: string];

interface VariantValue {
  label: string;
  /** Whether the variant changes only dimensions that we had to assume. */
  ofCoils: boolean;
  value: number | null;
}

export const short = (value: number): string => String(Number(value.toPrecision(3))).replace("-", "−");

/**
 * An entry of the list in a study of version 0.1. That study's notebooks explain milder rules, by which any wrong number
 * is a slip and any variant may meet a claim, so its entries keep them.
 */
const isUnsifted = ({ scored }: PrintedValue): boolean => scored === undefined;

function agrees({ value, relation, tolerance }: PrintedValue, ours: number | null | undefined): boolean {
  if (value === null || typeof ours !== "number") return false;
  return relation === "below" ? ours < value : Math.abs(ours - value) <= tolerance + 1e-12;
}

/** What the arithmetic gives if an earlier printed value is granted. It explains a verdict, and is never "recomputed". */
function granted(id: string, inputs: ScorecardInputs, printed: PrintedValue[]): [string, number] | undefined {
  const of = (other: string): number => printedValue(other, printed);
  if (id === "sigma-low") return ["row C", (of("c-low") - of("a-low")) / 2];
  if (id === "sigma-slope") return ["deviations", (of("sigma-low") - of("sigma-high")) / SLOPING_DECADES];
  if (/^(micro|mf)-/.test(id)) return ["side", denseValues(of("side"), inputs)[id]!];
}

/** Our copy of the paper is extracted text. A wrong number is the paper's own only if a later one follows from it. */
const CARRIED_INTO: Record<string, string> = { side: "micro-mean", "c-low": "sigma-low" };

function judgeArithmetic(entry: PrintedValue, inputs: ScorecardInputs, printed: PrintedValue[]): Judgement {
  const [from, value] = granted(entry.id, inputs, printed) ?? [];
  if (agrees(entry, value)) return ["slip carried", `With the printed ${from} it is ${short(value!)}.`];
  const later = printed.find(({ id }) => id === CARRIED_INTO[entry.id]);
  const confirmed = later && agrees(later, granted(later.id, inputs, printed)?.[1]);
  return confirmed || isUnsifted(entry)
    ? ["slip", entry.note]
    : ["not reproduced", "No later number follows from it, so the fault may lie in our copy of the text."];
}

/** The same charger, read in another place. Which way its terminals face is one of our assumptions. */
function otherReadings(id: string, claims: FieldClaims): VariantValue[] {
  if (id === "x-30mhz") return [{ label: "Charger turned 90°", ofCoils: true, value: claims.crossCoefficientAt30MHz }];
  if (id !== "zenith-10mhz") return [];
  const label = "Horizontal read on the ground, below the height in the figure's caption";
  return [{ label, ofCoils: false, value: claims.zenithOverSurfaceAt10MHzDb }];
}

/**
 * The paper does not give the coils, so a claim is reproduced if it holds for every coil that we tried, and not
 * reproduced if it holds for none. A variant that departs from what the paper does give cannot save it.
 */
function judgeField(entry: PrintedValue, holds: boolean, variants: VariantValue[]): Judgement {
  const gap = ({ value }: VariantValue): number => Math.abs((value ?? Number.MAX_VALUE) - entry.value!);
  const list = (some: VariantValue[]): string =>
    some.map(({ label, value }) => `${label} (${value === null ? "none" : short(value)})`).join("; ");
  if (holds) {
    const missing = variants.filter(({ ofCoils, value }) => ofCoils && !agrees(entry, value));
    return missing.length === 0
      ? ["reproduced"]
      : ["only if assumed", `It needs our geometry. Lost with: ${list(missing)}.`];
  }
  const meeting = variants.filter(({ value }) => agrees(entry, value));
  const saving = meeting.filter(({ ofCoils }) => ofCoils || isUnsifted(entry));
  if (saving.length > 0) return ["only if assumed", `Met with: ${list(saving)}.`];
  if (meeting.length > 0) return ["not reproduced", `Met only by departing from the paper: ${list(meeting)}.`];
  const nearest = [...variants].sort((a, b) => gap(a) - gap(b)).slice(0, 1);
  return ["not reproduced", nearest.length > 0 ? `Nearest: ${list(nearest)}.` : ""];
}

/** What the reader of a field claim needs beside its verdict. */
function fieldRemark({ id, note }: PrintedValue, { claims, sweep }: VariantClaims): string | undefined {
  const { min, max } = claims.plateauCoefficient;
  if (id === "x-plateau") return `Ours runs from ${short(min)} to ${short(max)}.`;
  if (id !== "omnidirectional") return note;
  const ripples = sweep.filter(({ frequencyHz }) => frequencyHz <= 10e6).map((at) => at.azimuthRippleDb);
  return `Ours is for the worst frequency; up to 10 MHz it is ${short(Math.max(...ripples))} dB at most.`;
}

/**
 * One row for each claim, in the order of `printed`, which by default is the package's data/paper.json. An input has a
 * row only if it is not the paper's.
 */
export function scorecard(inputs: ScorecardInputs, printed: PrintedValue[] = readPrinted()): ScorecardRow[] {
  if (inputs.variants?.[0]?.role !== "default") throw new InputError("variants must come from fieldClaimsByVariant");
  const ours = recompute(inputs);
  const variants = inputs.variants
    .filter(({ role }) => role === "variant")
    .map((variant) => ({ ...variant, values: fieldValues(variant, inputs) }));
  const variantValues = (id: string): VariantValue[] => [
    ...otherReadings(id, inputs.variants[0].claims),
    ...variants.map(({ label, topic, values }) => ({
      label,
      ofCoils: topic === "turns" || topic === "dimensions",
      value: values[id] ?? null,
    })),
  ];
  // The paper's text does not say which of the two plates its height belongs to.
  const holds = (entry: PrintedValue): boolean =>
    agrees(entry, ours[entry.id]) ||
    (entry.id === "receiver-z" && agrees(entry, inputs.scenario.charger?.receiver.substrate?.heightM));
  const changed = (...kinds: PrintedValue["kind"][]): boolean =>
    printed.some((entry) => kinds.includes(entry.kind) && !holds(entry));

  const judge = (entry: PrintedValue): Judgement => {
    const { id, kind } = entry;
    if (kind === "statement" || !Object.hasOwn(ours, id)) return ["not checked", entry.note];
    if (kind === "input" || kind === "set-up") return [holds(entry) ? "as printed" : "changed"];
    if (id === "ferrite-decay") return [holds(entry) ? "reproduced" : "not reproduced", entry.note];
    if (kind === "field") {
      if (changed("set-up")) return ["other inputs"];
      const [verdict, reason] = judgeField(entry, holds(entry), variantValues(id));
      const remark = !isUnsifted(entry) && fieldRemark(entry, inputs.variants[0]);
      return [verdict, [reason, remark].filter(Boolean).join(" ")];
    }
    if (holds(entry)) return ["reproduced"];
    if (kind === "housing") return ["not reproduced"];
    return changed("input", "housing") ? ["other inputs"] : judgeArithmetic(entry, inputs, printed);
  };
  return printed.flatMap((entry) => {
    const { value, scored = true, ...labels } = entry;
    const recomputed = Object.hasOwn(ours, entry.id) ? (ours[entry.id] ?? null) : null;
    const difference = value === null || recomputed === null || entry.relation ? null : recomputed - value;
    const [verdict, note = ""] = judge(entry);
    if (!scored && verdict !== "changed") return [];
    const meshError = entry.id === "ferrite-decay" ? inputs.ferriteError : inputs.meshErrors?.[entry.id];
    const row = { ...labels, printed: value, recomputed, difference, verdict, note };
    return [meshError === undefined ? row : { ...row, meshError }];
  });
}
