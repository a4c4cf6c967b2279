export * from "./charger";
export { coilWires, doubleDWires, loopWires, pathWires, rectangularCoilWires, squarePlate } from "./geometry";
export type { Coil, Loop, RectangularCoil, WireStyle } from "./geometry";
export { dipoleField, type Dipole } from "./dipole";
export { GROUND_NAMES, namedGround, type GroundName } from "./grounds";
export { fieldStrength } from "./space";
export type { ComplexVector, FieldSample, Ground, LossyGround, Vector } from "./space";
export * from "./solver";
