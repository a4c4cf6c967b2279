export { dipoleField, type Dipole } from "./dipole";
export { GROUND_NAMES, namedGround, type GroundName } from "./grounds";
export { profileCoefficient, profileFieldDb, type FieldProfile } from "./profile";
export { fieldStrength } from "./space";
export type { ComplexVector, FieldSample, Ground, LossyGround, Vector } from "./space";
export * from "./solver";
