export { largestShift, relaxAssumptions, type AssumptionOptions, type AssumptionResult } from "./assumptions";
export { scatterReceivers } from "./disc-check";
