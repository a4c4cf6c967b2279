export { limitProfile, scenarioLimits } from "./limits";
