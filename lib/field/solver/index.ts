export { staticCapacitanceF } from "./capacitance";
export type * from "./model";
export { solve } from "./solve";
export { SOLVER_LIMITS } from "./validate";
