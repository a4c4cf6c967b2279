/** Strict numbers. A cell is a number, a mark for a missing value, or an error: never a number in part. */
import { plainText } from "./words";

export type DecimalMark = "." | ",";

const MISSING =
  /^([-‐–—―−ー]{0,3}|\*{1,3}|\.{1,3}|[x×:?]|#?n\/?a|n\.a\.?|nan|null|none|unknown|missing|not (reported|available|stated)|不詳|不明)$/i;
const SIMPLE = /^-?\d+$/;
const POINT = /^[+-]?\d+\.(\d\d?|\d{4,})$/;
const COMMA = /^[+-]?(\d+|[1-9]\d{0,2}(\.\d{3})+),(\d\d?|\d{4,})$/;
const EXPONENT = /^[+-]?(\d+([.,]\d*)?|\.\d+)e[+-]?\d+$/i;
/** Thousands come in threes, or as lakhs and crores. */
const FORMS: Record<DecimalMark, RegExp> = {
  ".": /^[+-]?((\d+|[1-9]\d{0,2}([, '’]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?|\.\d+)$/,
  ",": /^[+-]?((\d+|[1-9]\d{0,2}([. '’]\d{3})+)(,\d+)?|,\d+)$/,
};

/** A blank, or a mark such as "-", "***", "...", "X" or "NA". */
export function isMissing(text: string): boolean {
  return MISSING.test(plainText(text));
}

/** What a program writes where a calculation failed: "inf", "#DIV/0!". */
export function isFailedNumber(text: string): boolean {
  return /^([+-]?inf(inity)?|#[a-z/0]+[!?])$/i.test(text);
}

/** NaN unless all of `text` is one finite number with that decimal mark. */
export function parseNumber(text: string, mark: DecimalMark = "."): number {
  let digits = text;
  if (!SIMPLE.test(text) && !(mark === "." && POINT.test(text))) {
    // NFKC would turn the footnote sign of "150²" into a digit.
    if (/\p{No}/u.test(text)) return NaN;
    const plain = plainText(text).replace(/^[−–]/, "-");
    if (EXPONENT.test(plain)) digits = plain.replace(",", ".");
    else if (FORMS[mark].test(plain))
      digits = plain.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "").replace(",", ".");
    else return NaN;
  }
  const value = Number(digits);
  return Number.isFinite(value) ? value : NaN;
}

/** Whether `text` is a number with either decimal mark. */
export function isNumber(text: string): boolean {
  return !Number.isNaN(parseNumber(text, ".")) || !Number.isNaN(parseNumber(text, ","));
}

/** The first cell that needs a decimal point, the first that needs a comma, and the first that changes with the choice. */
export interface MarkEvidence {
  point?: number;
  comma?: number;
  either?: number;
}

export function markEvidence(texts: string[]): MarkEvidence {
  const evidence: MarkEvidence = {};
  texts.forEach((text, i) => {
    if (SIMPLE.test(text) || (evidence.point !== undefined && POINT.test(text))) return;
    if (evidence.comma !== undefined && COMMA.test(text)) return;
    const [point, comma] = [parseNumber(text, "."), parseNumber(text, ",")];
    if (Object.is(point, comma)) return;
    evidence[Number.isNaN(comma) ? "point" : Number.isNaN(point) ? "comma" : "either"] ??= i;
  });
  return evidence;
}

/** Whether one reading of a column's numbers could be true. `rows` are those that change with the reading. */
export type Plausibility = (
  values: number[],
  rows: number[],
) => "too small" | "too large" | "part of a dwelling" | "plausible";

/** The mark that alone gives plausible numbers, if one does, and what is wrong with the other's. */
export function markBySize(texts: string[], judge: Plausibility): { mark: DecimalMark; other: string } | undefined {
  const rows = [...texts.keys()].filter(
    (row) => !Object.is(parseNumber(texts[row], "."), parseNumber(texts[row], ",")),
  );
  const verdict = (mark: DecimalMark): string =>
    judge(
      rows.map((row) => parseNumber(texts[row], mark)),
      rows,
    );
  const [point, comma] = [verdict("."), verdict(",")];
  if ((point === "plausible") === (comma === "plausible")) return undefined;
  return point === "plausible" ? { mark: ".", other: comma } : { mark: ",", other: point };
}
