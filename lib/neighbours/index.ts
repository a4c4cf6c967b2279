export { compareWithModel, type NeighbourComparison } from "./compare";
export type { Edge } from "./edge";
export { readMeasuredAreas, type MeasuredArea } from "./measured-areas";
export { measureNeighbours, type Buildings, type Neighbourhood, type NeighbourOptions } from "./measure";
export { readBuildings, type BuildingFile, type PositionOptions, type PositionsAccount } from "./positions";
export { generateStreetPlan, type StreetPlanOptions } from "./street-plan";
export type { DistanceDistribution, MeasuredFactor } from "./summary";
