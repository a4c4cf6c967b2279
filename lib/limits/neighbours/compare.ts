/** Measured distances beside eq. (4). */
import { microscopicDistance, type DistanceMoments, type MicroscopicModel } from "../../models/distance";
import { normalLevelDb, paperFactor, type PowerLaw } from "../../models/factor";
import { measuredFactor, measuredShareAtLeast, type DistanceDistribution, type MeasuredFactor } from "./summary";

/** Distances and factor, as measured and as modelled. */
export interface NeighbourComparison {
  measured: DistanceMoments & MeasuredFactor;
  /** Eq. (4) and the paper's method. */
  model: DistanceMoments & MeasuredFactor;
  /** The share of the measured receivers that the model's level protects. */
  protectedShare: number;
}

/** Eq. (1) over every measured distance, beside the paper's method. `confidence` is from 0.01 to 0.99. */
export function compareWithModel(
  distances: DistanceDistribution,
  model: MicroscopicModel,
  law: PowerLaw,
  confidence: number,
): NeighbourComparison {
  const measured = { meanM: distances.meanM, stdM: distances.stdM, ...measuredFactor(distances, law, confidence) };
  const moments = microscopicDistance(model);
  const { meanDb, stdDb } = paperFactor(moments, law);
  const levelDb = normalLevelDb({ meanDb, stdDb }, confidence);
  return {
    measured,
    model: { ...moments, meanDb, stdDb, levelDb },
    protectedShare: measuredShareAtLeast(distances, law, levelDb),
  };
}
