/** An overlay's levels at another distance, by the source's field and by a mask's own rule. */
import { InputError } from "../../base/checks";
import type { FieldProfile } from "../profile";
import { distanceConversionDb } from "../propagation";
import type { LimitStudy } from "../study";
import type { LevelPoint, Overlay } from "./overlay";

export interface Converter {
  /** How `convert` works: by the field, by the rule for want of a field, or not at all as the distances are equal. */
  method: "field" | "rule" | "none";
  /** Null outside the simulated frequencies, and where the source has no field at one of the distances. */
  convert: (point: LevelPoint) => number | null;
  /** Absent where the overlay has no rule. */
  byRule?: (point: LevelPoint) => number;
  /** For the field: where its conversion bends, and words that complete "converted by …". */
  frequenciesHz?: number[];
  by?: string;
  notes: string[];
}

/** Every distance at which some of an overlay holds. */
export function distancesOf({ distanceM, points, ceiling }: Overlay): number[] {
  return [...new Set(points.map((point) => point.distanceM ?? distanceM)), ...(ceiling ? [ceiling.distanceM] : [])];
}

export function converter(study: LimitStudy, overlay: Overlay, toM: number, profile?: FieldProfile): Converter {
  const { name, distanceM, ruleDbPerDecade, ceiling } = overlay;
  /** `changeDb` gives what to add to a level that holds at a distance. */
  const moved = (point: LevelPoint, changeDb: (fromM: number) => number): number => {
    const level = point.levelDbuAPerM + changeDb(point.distanceM ?? distanceM);
    return ceiling ? Math.min(level, ceiling.levelDbuAPerM + changeDb(ceiling.distanceM)) : level;
  };
  const byRule =
    ruleDbPerDecade === undefined
      ? undefined
      : (point: LevelPoint): number => moved(point, (fromM) => ruleDbPerDecade * Math.log10(fromM / toM));

  if (distancesOf(overlay).every((fromM) => fromM === toM))
    return { method: "none", convert: (point) => moved(point, () => 0), byRule, notes: [] };
  if (!profile && byRule) {
    const notes = [`With no source to simulate, ${name} is converted by its rule alone.`];
    return { method: "rule", convert: byRule, byRule, notes };
  }
  const others = distancesOf(overlay).filter((fromM) => fromM !== toM);
  const fields = new Map(others.map((fromM) => [fromM, distanceConversion(study, profile, fromM, toM)]));
  const convert = (point: LevelPoint): number | null => {
    const level = moved(point, (fromM) => (fromM === toM ? 0 : (fields.get(fromM)!.db(point.frequencyHz) ?? NaN)));
    return Number.isFinite(level) ? level : null;
  };
  const { frequenciesHz, by } = fields.get(others[0])!;
  return { method: "field", convert, byRule, frequenciesHz, by, notes: [] };
}

function distanceConversion(
  _: LimitStudy,
  profile: FieldProfile | undefined,
  fromM: number,
  toM: number,
): { frequenciesHz: number[]; by: string; db: (frequencyHz: number) => number | null } {
  if (!profile) throw new InputError(`converting from ${fromM} m to ${toM} m needs the simulated field of a source`);
  const { frequenciesHz } = profile;
  const db = (hz: number): number | null =>
    hz < frequenciesHz[0] || hz > frequenciesHz.at(-1)! ? null : distanceConversionDb(profile, hz, fromM, toM);
  return { frequenciesHz, by: "the simulated field", db };
}
