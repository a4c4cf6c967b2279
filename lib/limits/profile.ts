/** A source's field against distance and frequency: what the location and limit models need from a simulation. */
import { requireRange } from "../base/checks";
import type { SolvedField } from "./solved/field";

export interface FieldProfile {
  /** Ascending. */
  frequenciesHz: number[];
  /** Horizontal distances from the source, ascending. */
  distancesM: number[];
  /** Total magnetic field, in dBµA/m: one row for each frequency, one column for each distance. */
  fieldDb: number[][];
  /** The field at every bearing and on the test site, where the scenario's limits need those. */
  solved?: SolvedField;
}

/** The two entries of `axis` around `value`, and how far `value` lies between them on a logarithmic scale. */
function bracket(name: string, unit: string, axis: number[], value: number): [number, number, number] {
  requireRange(name, value, axis[0], axis[axis.length - 1], `${unit}, the range that was simulated`);
  const above = axis.findIndex((entry) => entry >= value);
  if (axis[above] === value) return [above, above, 0];
  return [above - 1, above, Math.log(value / axis[above - 1]) / Math.log(axis[above] / axis[above - 1])];
}

/** The field in dBµA/m, interpolated linearly in log frequency and log distance, and never extrapolated. */
export function profileFieldDb(profile: FieldProfile, frequencyHz: number, distanceM: number): number {
  const [f0, f1, s] = bracket("frequencyHz", "Hz", profile.frequenciesHz, frequencyHz);
  const [d0, d1, t] = bracket("distanceM", "m", profile.distancesM, distanceM);
  const along = (row: number[]): number => row[d0] + t * (row[d1] - row[d0]);
  return (1 - s) * along(profile.fieldDb[f0]) + s * along(profile.fieldDb[f1]);
}

/** The propagation coefficient x, from the fall of the field between 10 and 100 m. Yamanaka et al. (2019), IV-B. */
export function profileCoefficient(profile: FieldProfile, frequencyHz: number): number {
  return (profileFieldDb(profile, frequencyHz, 10) - profileFieldDb(profile, frequencyHz, 100)) / 20;
}
