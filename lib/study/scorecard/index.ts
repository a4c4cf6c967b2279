export { printedValue, readPrinted, type PrintedValue } from "./printed";
export type { ScorecardInputs } from "./recompute";
export { scorecard, type ScorecardRow, type Verdict } from "./scorecard";
export { scorecardSummary } from "./summary";
export { claimMeshErrors } from "./mesh-errors";
export { ferriteClaim } from "./ferrite";
