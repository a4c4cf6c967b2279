export type { FieldClaims, FieldMeasures } from "./claims";
export { COMPARED_GROUNDS, profilesByGround, scenarioProfile } from "./profile";
export { simulate, type FieldRequest, type RunOptions, type SimulationOptions, type SourceField } from "./run";
export { BARE_DIPOLE, fieldClaimsByVariant, type VariantClaims } from "./variants";
