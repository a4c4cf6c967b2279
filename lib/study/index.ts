export { limitProfile, metalFloorLimits, scenarioLimits } from "./limits";
export * from "./cases";
