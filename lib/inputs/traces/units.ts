/** The units of a mask's or a spectrum's columns, as instruments and people write them. */
import { HERTZ, LEVEL_OFFSETS_DB } from "../../base/units";
import { plainText } from "../tables/words";

export interface Unit {
  name: string;
  /** Matches the unit in text that `unitsIn` has made plain. */
  pattern: RegExp;
  convert: (value: number) => number;
}

/** Fifteen digits, so that 1.6065 MHz is exactly the band edge 1606500 Hz. */
const times = (factor: number): Unit["convert"] => {
  return (value) => Number((value * factor).toPrecision(15));
};

export const FREQUENCY_UNITS: Unit[] = [
  { name: "Hz", pattern: /(?<![kmg] ?|(?<![a-z])[tpdcnuµμ])hz/, convert: (value) => value },
  { name: "kHz", pattern: /k ?hz/, convert: times(HERTZ.kHz) },
  { name: "MHz", pattern: /m ?hz/, convert: times(HERTZ.MHz) },
  { name: "GHz", pattern: /g ?hz/, convert: times(HERTZ.GHz) },
];

const PER_METRE = "(?:/| ?per ?| )?m(?![a-z/])";

export const ELECTRIC = "dBµV/m";

const decibels = (name: string, pattern: string, offsetDb: number): Unit => ({
  name,
  pattern: new RegExp(`d ?b ?${pattern}(?! ?/)`),
  convert: (db) => db + offsetDb,
});

/** To dBµA/m. */
export const FIELD_UNITS: Unit[] = [
  decibels("dBµA/m", `u ?a${PER_METRE}`, LEVEL_OFFSETS_DB["dBµA/m"]),
  decibels(ELECTRIC, `u ?v${PER_METRE}`, LEVEL_OFFSETS_DB[ELECTRIC]),
  decibels("dBpT", "pt(?![a-z])", LEVEL_OFFSETS_DB.dBpT),
];

/** To dBµV at a receiver's input of that impedance. */
export function connectorUnits(impedanceOhm = 50): Unit[] {
  return [
    decibels("dBµV", `u ?v(?!${PER_METRE})(?![a-z])`, 0),
    decibels("dBmV", `mv(?!${PER_METRE})(?![a-z])`, 60),
    decibels("dBm", "mw?(?![a-z-])", 90 + 10 * Math.log10(impedanceOhm)),
  ];
}

export const ELECTRIC_FACTOR = "dB(1/m)";

/** To dB(S/m), which added to dBµV gives dBµA/m. */
export const FACTOR_UNITS: Unit[] = [
  decibels("dB(S/m)", `(?:s${PER_METRE}|1?/ ?(?:ω|ohm)[ ·*.]?m(?![a-z]))`, 0),
  decibels(ELECTRIC_FACTOR, "(?:1?/m|m\\^?[-−]1)(?![a-z])", LEVEL_OFFSETS_DB[ELECTRIC]),
  decibels("dB(pT/µV)", "pt/uv", LEVEL_OFFSETS_DB.dBpT),
];

export const LOSS_UNITS: Unit[] = [decibels("dB", "(?![a-z])", 0)];

/** Those of `units` that a header, a cell or an option names. */
export function unitsIn(text: string, units: Unit[]): Unit[] {
  const plain = plainText(text)
    .toLowerCase()
    .replace(/â?μ|micro ?|(?<=db)[?\ufffd]/g, "u")
    .replace(/[\s_()[\]]+/g, " ")
    .replace(/ ?\/ ?/g, "/");
  return units.filter(({ pattern }) => pattern.test(plain));
}
