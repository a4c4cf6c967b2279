export { seededRandom, type Random } from "../numerics/random";
export {
  discRadiusM,
  distanceMoments,
  macroscopicDistance,
  microscopicDistance,
  neighbourDistancesM,
  type DistanceMoments,
  type DwellingModel,
  type MacroscopicModel,
  type MicroscopicModel,
} from "./distance";
export {
  exactFactor,
  locationFactorDb,
  normalLevelDb,
  paperFactor,
  type FactorDistribution,
  type FactorMoments,
  type PaperFactor,
  type PowerLaw,
} from "./factor";
export { largestShift, relaxAssumptions, type AssumptionOptions, type AssumptionResult } from "./assumptions";
export { siteAreasFromClasses } from "./site-areas";
export { scatterReceivers } from "./disc-check";
