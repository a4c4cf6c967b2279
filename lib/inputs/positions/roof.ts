/** The column or property that holds a building's roof area. */
import { areaUnitsIn, givenAreaUnit } from "../tables/units";
import { quoted } from "../tables/words";

/** A floor area or a site area is never taken for a roof's. */
export function isRoofAreaName(foldedName: string): boolean {
  return /\broof ?(area|m2|sq)|\bfootprint\b(?! id)|建築面積|屋根面積/.test(foldedName);
}

/** From the option if it is given, and otherwise from the name of the column or property. */
export function squareMetresPerUnit(name: string, given: string | undefined, fail: (problem: string) => never): number {
  const unit = given === undefined ? areaUnitsIn(name)[0] : givenAreaUnit(given, "--roof-unit");
  return unit?.squareMetres ?? fail(`${quoted(name)} names no unit of area; give --roof-unit m2 or --roof-unit sqft`);
}
