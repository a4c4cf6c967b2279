export { limitProfile, metalFloorLimits, scenarioLimits } from "./limits";
export * from "./cases";
export {
  allowanceCases,
  allowances,
  allowanceSteps,
  type AllowanceCase,
  type AllowanceOptions,
  type MappedSteps,
} from "./allowance";
export { bothMethods, type BothMethods } from "./methods";
export * from "./pads";
