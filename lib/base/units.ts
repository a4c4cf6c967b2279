/** The size of every unit, stated once. A reader adds only the spellings of its own format. */
import { InputError } from "./checks";
import { MU0, PLANE_WAVE_DB } from "./constants";

/** As powers of ten. */
export const PREFIXES: Record<string, number> = { p: -12, n: -9, µ: -6, m: -3, c: -2, k: 3, M: 6, G: 9 };

const FOOT_M = 0.3048;

export const METRES = { m: 1, km: 1e3, cm: 0.01, mm: 0.001, in: 0.0254, ft: FOOT_M, yd: 3 * FOOT_M, mi: 5280 * FOOT_M };

export const SQUARE_METRES = {
  m2: 1,
  sqft: FOOT_M ** 2,
  sqyd: 9 * FOOT_M ** 2,
  acre: 43560 * FOOT_M ** 2,
  ha: 1e4,
  km2: 1e6,
  tsubo: 400 / 121,
};

export const HERTZ = { Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9 };

/** What to add to a level to have it in dBµA/m. An electric level is taken as that of a plane wave. */
export const LEVEL_OFFSETS_DB = { "dBµA/m": 0, "dBµV/m": -PLANE_WAVE_DB, dBpT: 20 * Math.log10(1e-6 / MU0) };

/** "150kHz" or "1.5 MHz" in hertz. The unit is required. */
export function parseFrequency(text: string): number {
  const match = /^\s*(\d+\.?\d*|\.\d+)(?:e([+-]?\d+))?\s*([km]?)hz\s*$/i.exec(text);
  if (!match) throw new InputError(`a frequency is a number with a unit, such as 150kHz or 1MHz; got "${text}"`);
  const power = PREFIXES[match[3].toLowerCase().replace("m", "M")] ?? 0;
  return Number(`${match[1]}e${Number(match[2] ?? 0) + power}`);
}

/** The inverse of `parseFrequency`, to five significant digits. */
export function formatFrequency(frequencyHz: number): string {
  const unit = frequencyHz >= HERTZ.MHz ? "MHz" : frequencyHz >= HERTZ.kHz ? "kHz" : "Hz";
  return `${Number((frequencyHz / HERTZ[unit]).toPrecision(5))} ${unit}`;
}

/** 0.8 as "80 %". */
export function formatPercent(share: number): string {
  return `${Number((100 * share).toPrecision(6))} %`;
}
