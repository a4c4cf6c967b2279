export { chargerStructure, type Charger, type ChargerCoil, type ChargerPlate, type Structure } from "./charger";
export { coilWires, loopWires, pathWires, squarePlate, type Coil, type Loop, type WireStyle } from "./geometry";
export { dipoleField, type Dipole } from "./dipole";
export { parseDeck, type Deck } from "./nec/deck";
export { GROUND_NAMES, namedGround, type GroundName } from "./grounds";
export { profileCoefficient, profileFieldDb, type FieldProfile } from "./profile";
export { fieldStrength } from "./space";
export type { ComplexVector, FieldSample, Ground, LossyGround, Vector } from "./space";
export * from "./solver";
