/** The paper's Table 1, for any distance and any x(f). */
import type { DistanceMoments } from "./distance";
import { paperFactor, type PaperFactor } from "./factor";

/** The factor at one frequency. */
export interface TableOneColumn extends PaperFactor {
  frequencyHz: number;
  coefficient: number;
}

/** Rows A, B and C and the deviation at each frequency. `coefficientAt` is x(f), such as `paperCoefficient`. */
export function tableOne(
  distance: DistanceMoments,
  frequenciesHz: number[],
  coefficientAt: (frequencyHz: number) => number,
  { measurementDistanceM }: { measurementDistanceM?: number } = {},
): TableOneColumn[] {
  return frequenciesHz.map((frequencyHz) => {
    const coefficient = coefficientAt(frequencyHz);
    return { frequencyHz, coefficient, ...paperFactor(distance, { coefficient, measurementDistanceM }) };
  });
}
