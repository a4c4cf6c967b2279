export { limitProfile, scenarioLimits } from "./limits";
export * from "./cases";
