/** Frequencies as people write them. */
import { InputError } from "./checks";

const EXPONENTS: Record<string, number> = { hz: 0, khz: 3, mhz: 6 };

/** "150kHz" or "1.5 MHz" in hertz. The unit is required. */
export function parseFrequency(text: string): number {
  const match = /^\s*(\d+\.?\d*|\.\d+)(?:e([+-]?\d+))?\s*([km]?hz)\s*$/i.exec(text);
  if (!match) throw new InputError(`a frequency is a number with a unit, such as 150kHz or 1MHz; got "${text}"`);
  return Number(`${match[1]}e${Number(match[2] ?? 0) + EXPONENTS[match[3].toLowerCase()]}`);
}

/** The inverse of `parseFrequency`, to five significant digits. */
export function formatFrequency(frequencyHz: number): string {
  const [scale, unit] = frequencyHz >= 1e6 ? [1e6, "MHz"] : frequencyHz >= 1e3 ? [1e3, "kHz"] : [1, "Hz"];
  return `${Number((frequencyHz / scale).toPrecision(5))} ${unit}`;
}

/** 0.8 as "80 %". */
export function formatPercent(share: number): string {
  return `${Number((100 * share).toPrecision(6))} %`;
}
