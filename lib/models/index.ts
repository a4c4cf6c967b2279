/**
 * The models of Yamanaka et al. (2019), as pure functions. This is also the entry "wpt-limits/models".
 * Read in this order: distance.ts (eqs. 2 to 4), factor.ts (eq. 1), table-one.ts, fits.ts, site-areas.ts.
 */
export { InputError } from "../base/checks";
export { seededRandom, type Random } from "../base/numerics/random";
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
export { siteAreasFromClasses } from "./class-samples";
export { paperCoefficient, paperMeanFitDb, paperStdFitDb } from "./fits";
export { tableOne, type TableOneColumn } from "./table-one";
export { classStatistics, recordStatistics, regionStatistics } from "./site-areas";
export type { RegionMean, SiteAreaClass, SiteAreaStatistics } from "./site-areas";
