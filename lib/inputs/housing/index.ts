export type { HousingOptions } from "./options";
export { type Housing, readHousing } from "./read";
