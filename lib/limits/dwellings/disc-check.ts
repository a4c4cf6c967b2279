import { requireInteger } from "../../base/checks";
import { seededRandom } from "../../base/numerics/random";
import { discRadiusM, type MacroscopicModel } from "../../models/distance";

/**
 * Distances to `count` receivers scattered over the macroscopic model's disc. Points are thrown at the enclosing square
 * and kept if they land in the disc. No density of distance is assumed, so the result is a check on eq. (2).
 */
export function scatterReceivers(model: MacroscopicModel, { count, seed }: { count: number; seed: number }): number[] {
  requireInteger("count", count, 2, 1e7);
  const [radiusM, random] = [discRadiusM(model), seededRandom(seed)];
  const distancesM: number[] = [];
  while (distancesM.length < count) {
    const relative = Math.hypot(2 * random.uniform() - 1, 2 * random.uniform() - 1);
    if (relative <= 1) distancesM.push(relative * radiusM);
  }
  return distancesM;
}
