export { chargerStructure, type Charger, type ChargerCoil, type ChargerPlate, type Structure } from "./charger";
export { coilWires, loopWires, pathWires, squarePlate, type Coil, type Loop, type WireStyle } from "./geometry";
export { dipoleField, type Dipole } from "./dipole";
export { GROUND_NAMES, namedGround, type GroundName } from "./grounds";
export { fieldStrength } from "./space";
export type { ComplexVector, FieldSample, Ground, LossyGround, Vector } from "./space";
export * from "./solver";
