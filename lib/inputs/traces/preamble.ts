/** The settings that a test receiver or an analyser writes above its numbers. */
import type { Detector } from "../../limits/masks/overlay";
import { parseNumber } from "../tables/numbers";
import { foldName, plainText } from "../tables/words";

/** Each setting as its text. A file with several traces side by side may list one value for each. */
export type Preamble = Partial<Record<keyof typeof KEYS, string>>;

const KEYS = {
  frequencyUnit: /^(x[- _]?(axis)?|freq(uency)?)[- _]?units?/i,
  levelUnit: /^(y[- _]?(axis)?|data|trace|level|ampl(itude)?|ref\.? ?level)?[- _]?units?|^trace \d+(?=,,db)/i,
  detector: /^(trace |final )?det(ector|ection)?( ?(type|mode))?/i,
  columns: /^data(?= freq)/i,
  traceNames: /^trace ?names?/i,
  points: /^(values|(number ?(of )?|sweep |trace )?points)/i,
  start: /^(x ?start|start( freq(uency)?)?)/i,
  impedance: /^((input |rf input )?(impedance|z0)|rf input(?=\W+\d+\W*(ohm|Ω)))/i,
  distance: /^(test |measur\w+ |antenna )?distance( ?[([]m[)\]])?/i,
};

/** A line without its comment sign and its quotation marks. */
export function bareLine(line: string): string {
  return line
    .slice(0, 2000)
    .replaceAll('"', "")
    .replace(/^[\s!#%*/;,]+/, "")
    .trimEnd();
}

/** A later line replaces an earlier one. */
export function readPreamble(lines: string[]): Preamble {
  const preamble: Preamble = {};
  for (const line of lines.map(bareLine)) {
    for (const [name, key] of Object.entries(KEYS) as [keyof Preamble, RegExp][]) {
      const rest = line.slice(key.exec(line)?.[0].length ?? line.length);
      const value = /^[\s:=;,|]/.test(rest) ? rest.replace(/^[\s:=;,|]+/, "") : "";
      if (value) preamble[name] = value;
    }
  }
  return preamble;
}

/** The value for trace `index` of `count` that stand side by side. */
export function settingOf(text: string | undefined, index: number, count: number): string | undefined {
  const values =
    text
      ?.split(/[;,\t|]/)
      .map((value) => value.trim())
      .filter(Boolean) ?? [];
  return count > 1 && values.length >= count ? values[index] : values[0];
}

/** The number that a setting starts with, if it is in `unit` or names none. */
export function numberOf(text = "", unit: RegExp): number | undefined {
  const [, digits = "", rest = ""] = /^(\d+(?:[.,]\d+)?)[\s;,|]*([^\s;,|]*)/.exec(plainText(text)) ?? [];
  const value = parseNumber(digits.replace(",", "."));
  return value > 0 && (rest === "" || unit.test(rest)) ? value : undefined;
}

/** Whether the preamble says that the sweep starts at so many hertz. */
export const startsAtHz = ({ start = "" }: Preamble, value: number): boolean =>
  /hz/i.test(start) && numberOf(start, /^hz$/i) === value;

/** In order: "quasi-peak" and "negative peak" hold the word "peak" too. */
const DETECTOR_WORDS: [Detector, RegExp][] = [
  ["quasi-peak", /quasi|\bq ?p(k|eak)?\b|準尖頭/],
  ["minimum peak", /\b(min|neg)\w* ?(peak|pk)\b|^neg(ative)?$/],
  ["rms", /\brms\b/],
  ["average", /\b(avg?|aver(age)?|cavg?|cisprav)\b|平均/],
  ["sample", /\bsamp(le)?\b/],
  ["peak", /peak|\b(max)?pk\b|^pos(itive)?$|尖頭/],
];

export const DETECTOR_NAMES = DETECTOR_WORDS.map(([name]) => name);

/** The detector that a setting or a column's name speaks of. */
export function detectorIn(text = ""): Detector | undefined {
  const words = foldName(text);
  return DETECTOR_WORDS.find(([, pattern]) => pattern.test(words))?.[0];
}
