export { readMeasuredAreas, type MeasuredArea } from "./measured-areas";
export type { PositionOptions, PositionsAccount } from "./options";
export { readBuildings, type BuildingFile } from "./read";
