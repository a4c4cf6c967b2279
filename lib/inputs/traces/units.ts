/** The units of a mask's or a spectrum's columns, as instruments and people write them. */
import { MU0, PLANE_WAVE_DB } from "../../base/constants";
import { plainText } from "../tables/words";

export interface Unit {
  name: string;
  /** Matches the unit in text that `unitsIn` has made plain. */
  pattern: RegExp;
  /** To hertz, or to dBµA/m. */
  convert: (value: number) => number;
}

/** Fifteen digits, so that 1.6065 MHz is exactly the band edge 1606500 Hz. */
const times = (factor: number): Unit["convert"] => {
  return (value) => Number((value * factor).toPrecision(15));
};

export const FREQUENCY_UNITS: Unit[] = [
  { name: "Hz", pattern: /(?<![kmg] ?)hz/, convert: times(1) },
  { name: "kHz", pattern: /k ?hz/, convert: times(1e3) },
  { name: "MHz", pattern: /m ?hz/, convert: times(1e6) },
];

const PER_METRE = "(?:/| ?per ?| )?m(?![a-z/])";

export const ELECTRIC = "dBµV/m";

export const LEVEL_UNITS: Unit[] = [
  { name: "dBµA/m", pattern: new RegExp(`d ?b ?u ?a${PER_METRE}(?! ?/)`), convert: (db) => db },
  { name: ELECTRIC, pattern: new RegExp(`d ?b ?u ?v${PER_METRE}(?! ?/)`), convert: (db) => db - PLANE_WAVE_DB },
  { name: "dBpT", pattern: /d ?b ?pt(?![a-z])(?! ?\/)/, convert: (db) => db + 20 * Math.log10(1e-6 / MU0) },
];

/** Those of `units` that a header, a cell or an option names. */
export function unitsIn(text: string, units: Unit[]): Unit[] {
  const plain = plainText(text)
    .toLowerCase()
    .replace(/μ|micro ?/g, "u")
    .replace(/[\s_()[\]]+/g, " ")
    .replace(/ ?\/ ?/g, "/");
  return units.filter(({ pattern }) => pattern.test(plain));
}
