export type { Gain } from "../../field/far-field";
export { solveDeck, type DeckSolveOptions, type GainPattern, type RunSolution } from "./solve";
