/** Computed numbers as they stand in a sentence: rounded, with their unit and a true minus sign. */
import { InputError } from "../../base/checks";
import { formatFrequency } from "../../base/units";

/** A number, or several, which are quoted as their range. */
export type Quoted = number | ArrayLike<number>;

/** Digits as print has them: thousands grouped from 10,000, a true minus sign, and none before a zero. */
export function typeset(digits: string): string {
  const grouped = digits.replace(/^-?\d{5,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
  return grouped.replace(/^-(?=[0.]+$)/, "").replace(/-/g, "−");
}

/** A number to `count` significant digits, or to the unit if it has more before the point. */
export function significant(value: number, count: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) return Number(value.toPrecision(count)).toExponential();
  return String(size >= 10 ** (count - 1) ? Math.round(value) : Number(value.toPrecision(count)));
}

function digitsOf(value: number, decimals?: number): string {
  if (decimals === undefined) return typeset(significant(value, 3));
  if (!Number.isInteger(decimals) || decimals < 0 || decimals > 20) {
    throw new InputError(`decimals must be a whole number from 0 to 20; got ${decimals}`);
  }
  return typeset(value.toFixed(decimals));
}

function span(quoted: Quoted, text: (value: number) => string, unit = ""): string {
  const values = typeof quoted === "object" && quoted !== null ? Array.from(quoted) : [quoted];
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0 || values.length === 0) {
    throw new InputError(`only finite numbers can be quoted; got ${bad >= 0 ? values[bad] : "an empty list"}`);
  }
  const ends = [Math.min, Math.max].map((pick) => text(values.reduce((a, b) => pick(a, b))));
  return [...new Set(ends)].join(" to ") + (unit === "" || unit === "°" ? unit : ` ${unit}`);
}

/** "279 m²": to three significant digits, unless `decimals` is given. */
export function rounded(value: Quoted, unit = "", decimals?: number): string {
  return span(value, (each) => digitsOf(each, decimals), unit);
}

/** "12.3 dB". */
export function dB(value: Quoted, decimals = 1): string {
  return rounded(value, "dB", decimals);
}

/** "−4.0 dBµA/m". */
export function dBuA(value: Quoted, decimals = 1): string {
  return rounded(value, "dBµA/m", decimals);
}

/** "20.0 dBµV/m". */
export function dBuV(value: Quoted, decimals = 1): string {
  return rounded(value, "dBµV/m", decimals);
}

/** "62.8 m". */
export function metres(value: Quoted, decimals?: number): string {
  return rounded(value, "m", decimals);
}

/** "95 %" from 0.95. A share just short of all keeps the digits that say so. */
export function percent(share: Quoted, decimals?: number): string {
  const text = (each: number): string =>
    decimals === undefined && each >= 0.9995 && each < 1
      ? String(Number((100 - Number((100 * (1 - each)).toPrecision(1))).toPrecision(12)))
      : digitsOf(100 * each, decimals);
  return span(share, text, "%");
}

/** "531 kHz" from 531e3. */
export function hertz(frequencyHz: Quoted): string {
  return span(frequencyHz, formatFrequency);
}

/** "+3.1 dB". */
export function signed(value: number, quote: (value: number) => string = dB): string {
  const text = quote(value);
  return value > 0 && text !== quote(0) ? `+${text}` : text;
}

/** "3.2 dB below": the size of a difference, and the word for its sign. */
export function moreOrLess(value: number, more: string, less: string, quote: (size: number) => string = dB): string {
  return `${quote(Math.abs(value))} ${value < 0 ? less : more}`;
}

/** "a, b and c". */
export function listed(items: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(items);
}
