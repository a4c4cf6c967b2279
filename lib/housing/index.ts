export type { HousingOptions } from "./options";
export { type Housing, readHousing } from "./read";
export { classStatistics, recordStatistics, regionStatistics } from "./statistics";
export type { RegionMean, SiteAreaClass, SiteAreaStatistics } from "./statistics";
