/** Where the field is solved for a service. Between these frequencies each receiver's factor is straight in log f. */
import { logSpace } from "../../base/numerics/spacing";
import { NOISE_RANGE_HZ } from "../noise";
import type { LimitStudy, Service } from "../study";

/** The solver's range. */
export const FIELD_RANGE_HZ: [number, number] = [9e3, 30e6];

/** The largest ratio of neighbouring frequencies: in general, and where the waves through air and soil beat. */
export const WIDEST_STEP = 1.125;
const BEATS = { fromHz: 1.7e6, step: 1.04 };
/** The first harmonics lie no closer than the steps above, so they cost little more and need no interpolation. */
const SOLVED_HARMONICS = 20;

/** The edges of the bands, the low harmonics and the examined frequencies in them, and enough between. Ascending. */
export function serviceFrequenciesHz(
  { fundamentalHz, examineAtHz = [] }: Pick<LimitStudy, "fundamentalHz" | "examineAtHz">,
  { bandsHz, criterion }: Service,
): number[] {
  const lowestHz = criterion.kind === "noise rise" ? NOISE_RANGE_HZ[0] : FIELD_RANGE_HZ[0];
  const harmonicsHz = Array.from({ length: SOLVED_HARMONICS }, (_, i) => (i + 1) * fundamentalHz);
  const all = bandsHz.flatMap(([fromHz, toHz]) => {
    const [lowHz, highHz] = [Math.max(fromHz, lowestHz), Math.min(toHz, FIELD_RANGE_HZ[1])];
    if (lowHz >= highHz) return [];
    const inside = (frequencyHz: number): boolean => frequencyHz > lowHz && frequencyHz < highHz;
    const fixedHz = [lowHz, ...harmonicsHz.filter(inside), highHz];
    const betweenHz = fixedHz.slice(1).flatMap((endHz, i) => {
      const step = endHz > BEATS.fromHz ? BEATS.step : WIDEST_STEP - 0.005;
      const steps = Math.ceil(Math.log(endHz / fixedHz[i]) / Math.log(step));
      return logSpace(fixedHz[i], endHz, steps + 1).slice(1, -1);
    });
    return [...fixedHz, ...betweenHz.map(Math.round), ...examineAtHz.filter(inside)];
  });
  return ascendingSet(all);
}

export const ascendingSet = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);
