export { casesFigure } from "./cases";
export { tornadoFigure } from "./tornado";
