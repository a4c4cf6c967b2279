/** An overlay's levels at another distance, by the source's field and by a mask's own rule. */
import { InputError } from "../../base/checks";
import type { FieldProfile } from "../profile";
import { distanceConversionDb } from "../propagation";
import type { LevelPoint, Overlay } from "./overlay";

export interface Converter {
  /** How `convert` works: by the field, by the rule for want of a field, or not at all as the distances are equal. */
  method: "field" | "rule" | "none";
  /** Null outside the simulated frequencies, and where the source has no field at one of the distances. */
  convert: (point: LevelPoint) => number | null;
  /** Absent where the overlay has no rule. */
  byRule?: (point: LevelPoint) => number;
  notes: string[];
}

/** Whether all of an overlay holds at that distance. */
export function holdsAt({ distanceM, points, ceiling }: Overlay, atM: number): boolean {
  return !ceiling && points.every((point) => (point.distanceM ?? distanceM) === atM);
}

export function converter(overlay: Overlay, toM: number, profile?: FieldProfile): Converter {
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

  if (holdsAt(overlay, toM)) return { method: "none", convert: (point) => point.levelDbuAPerM, byRule, notes: [] };
  if (!profile) {
    if (!byRule)
      throw new InputError(`converting from ${distanceM} m to ${toM} m needs the simulated field of a source`);
    const notes = [`With no source to simulate, ${name} is converted by its rule alone.`];
    return { method: "rule", convert: byRule, byRule, notes };
  }

  const [lowHz, highHz, reachM] = [profile.frequenciesHz[0], profile.frequenciesHz.at(-1)!, profile.distancesM.at(-1)!];
  function changeDb(frequencyHz: number, fromM: number): number {
    if (fromM === toM) return 0;
    if (frequencyHz < lowHz || frequencyHz > highHz) return NaN;
    if (fromM <= reachM || fromM !== ceiling?.distanceM) return distanceConversionDb(profile!, frequencyHz, fromM, toM);
    const lastOctaveDb = distanceConversionDb(profile!, frequencyHz, reachM, reachM / 2);
    return distanceConversionDb(profile!, frequencyHz, reachM, toM) + lastOctaveDb * Math.log2(fromM / reachM);
  }
  const convert = (point: LevelPoint): number | null => {
    const level = moved(point, (fromM) => changeDb(point.frequencyHz, fromM));
    return Number.isFinite(level) ? level : null;
  };
  const beyond = `For the ceiling of ${name} at ${ceiling?.distanceM} m, the field's fall is continued from ${reachM} m.`;
  return { method: "field", convert, byRule, notes: ceiling && ceiling.distanceM > reachM ? [beyond] : [] };
}
