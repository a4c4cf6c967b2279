/** Units of position and of roof area, as a column's name or an option gives them. */
import { InputError } from "../../base/checks";
import { foldName, quoted } from "../tables/words";

const FOOT_M = 0.3048;
const LENGTHS: [name: string, metres: number, spelling: RegExp][] = [
  ["m", 1, /\b(m|metres?|meters?)\b/],
  ["km", 1000, /\b(km|kilometres?|kilometers?)\b/],
  ["cm", 0.01, /\bcm\b/],
  ["mm", 0.001, /\bmm\b/],
  ["ft", FOOT_M, /\b(ft|ftus|usft|feet|foot)\b/],
  ["yd", 3 * FOOT_M, /\b(yd|yards?)\b/],
  ["mi", 5280 * FOOT_M, /\b(mi|miles?)\b/],
];
const AREAS: [squareMetres: number, spelling: RegExp][] = [
  [1, /(?<![a-z])(m ?2|sq ?m|square met(re|er)s?)\b/],
  [FOOT_M ** 2, /(?<![a-z])(ft ?2|sq ?ft|square f(ee|oo)t)\b/],
];

export function lengthUnitIn(foldedName: string): string | undefined {
  return LENGTHS.find(([, , spelling]) => spelling.test(foldedName))?.[0];
}

export function metresPerUnit(unit: string): number {
  const found = LENGTHS.find(([, , spelling]) => spelling.test(foldName(String(unit))));
  if (found) return found[1];
  throw new InputError(
    `--unit must be one of ${LENGTHS.map(([name]) => name).join(", ")}; got ${quoted(String(unit))}`,
  );
}

/** A floor area or a site area is never taken for a roof's. */
export function isRoofAreaName(foldedName: string): boolean {
  return /\broof ?(area|m2|sq)|\bfootprint\b(?! id)|建築面積|屋根面積/.test(foldedName);
}

/** From the option if it is given, and otherwise from the name of the column or property. */
export function squareMetresPerUnit(name: string, given: string | undefined, fail: (problem: string) => never): number {
  const found = AREAS.find(([, spelling]) => spelling.test(foldName(given ?? name)));
  if (found) return found[0];
  if (given !== undefined) throw new InputError(`--roof-unit must be m2 or sqft; got ${quoted(given)}`);
  return fail(`${quoted(name)} names no unit of area; give --roof-unit m2 or --roof-unit sqft`);
}
