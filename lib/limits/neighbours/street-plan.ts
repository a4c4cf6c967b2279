import { requireInteger, requireNonNegative, requirePositive, requireRange } from "../../base/checks";
import type { MicroscopicModel } from "../../models/distance";
import { seededRandom } from "../../base/numerics/random";
import { MAX_BUILDINGS, type Buildings } from "./measure";

/** The size of a generated town, and how far it departs from the model. */
export interface StreetPlanOptions extends MicroscopicModel {
  /** Rows of lots. They stand back to back in pairs, with a road between one pair and the next. */
  rows: number;
  lotsPerRow: number;
  /** From 0, which is the microscopic model's own layout, to 1. */
  irregularity: number;
  seed: number;
}

/**
 * A generated town, which is no real place. With irregularity i, frontages vary evenly by ± 0.6·i of their mean, and a
 * house stands up to 0.3·i of its lot's width and depth from the lot's centre. Every row has the same length.
 */
export function generateStreetPlan(options: StreetPlanOptions): Buildings {
  const { siteAreaM2, roadWidthM, rows, lotsPerRow, irregularity, seed } = options;
  requirePositive("siteAreaM2", siteAreaM2);
  requireNonNegative("roadWidthM", roadWidthM);
  requireInteger("rows", rows, 1, MAX_BUILDINGS);
  requireInteger("lotsPerRow", lotsPerRow, 1, Math.floor(MAX_BUILDINGS / rows));
  requireRange("irregularity", irregularity, 0, 1);
  const random = seededRandom(seed);
  const wobble = (size: number): number => size * irregularity * (2 * random.uniform() - 1);
  const sideM = Math.sqrt(siteAreaM2);
  const [xM, yM]: number[][] = [[], []];
  for (let row = 0; row < rows; row++) {
    const shares = Array.from({ length: lotsPerRow }, () => 1 + wobble(0.6));
    const scaleM = (sideM * lotsPerRow) / shares.reduce((sum, share) => sum + share);
    let startM = 0;
    for (const share of shares) {
      xM.push(startM + scaleM * share * (0.5 + wobble(0.3)));
      yM.push(sideM * (row + 0.5 + wobble(0.3)) + roadWidthM * Math.floor(row / 2));
      startM += scaleM * share;
    }
  }
  return { xM, yM };
}
