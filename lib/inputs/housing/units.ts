/** Units of area, as headers, labels and options spell them. */
import { InputError } from "../../base/checks";
import { foldName, quoted } from "../tables/words";

export interface AreaUnit {
  name: string;
  squareMetres: number;
}

const FOOT_M = 0.3048;
const square = (short: string, long: string): string =>
  `${short} ?2|(?:sq|square) ?(?:${short}|${long})|${short} ?sq|${long} squared`;

/** Spellings are as `foldName` leaves them. */
const UNITS = [
  { name: "m2", squareMetres: 1, spelling: `${square("m", "met(?:re|er)s?")}|qm|平方メートル|平方m|平米` },
  { name: "sqft", squareMetres: FOOT_M ** 2, spelling: `${square("ft", "f(?:ee|oo)t")}|sq ?f|sf|平方フィート` },
  { name: "sqyd", squareMetres: 9 * FOOT_M ** 2, spelling: square("yd", "(?:yard|yd)s?") },
  { name: "acre", squareMetres: 43560 * FOOT_M ** 2, spelling: "acres?|acreage|ac|エーカー" },
  { name: "ha", squareMetres: 1e4, spelling: "hectares?|ha|ヘクタール" },
  { name: "km2", squareMetres: 1e6, spelling: square("km", "kilomet(?:re|er)s?") },
  { name: "tsubo", squareMetres: 400 / 121, spelling: "tsubo|坪" },
].map(({ spelling, ...unit }) => ({
  unit,
  spelling,
  within: new RegExp(`(?:(?<![a-z])|(?<=area|size|lot|land))(?:${spelling})(?![a-z0-9])`),
  whole: new RegExp(`^(?:${spelling})$`),
}));

export const AREA_UNIT_NAMES = UNITS.map(({ unit }) => unit.name);

/** Matches any unit in lower-case text that still has its punctuation: "sq. ft.", "m^2". */
export const AREA_UNIT_PATTERN = `(?:${UNITS.map(({ spelling }) => spelling.replaceAll(" ?", "[ .^]{0,2}")).join("|")})\\.?(?![a-z])`;

/** The units that a header or a title mentions. */
export function areaUnitsIn(text: string): AreaUnit[] {
  const folded = foldName(text);
  return UNITS.filter(({ within }) => within.test(folded)).map(({ unit }) => unit);
}

/** The unit that all of `text` spells, if any. */
export function areaUnit(text: string): AreaUnit | undefined {
  const folded = foldName(text);
  return UNITS.find(({ whole }) => whole.test(folded))?.unit;
}

export function givenAreaUnit(name: string, option = "--unit"): AreaUnit {
  const unit = areaUnit(String(name));
  if (unit) return unit;
  throw new InputError(`${option} must be one of ${AREA_UNIT_NAMES.join(", ")}; got ${quoted(String(name))}`);
}
