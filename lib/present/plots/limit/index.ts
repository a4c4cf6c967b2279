export { interferenceFigure, marketShareFigure } from "./interference";
export { limitFigure, waterfallFigure } from "./limit";
export { factorMapFigure } from "./factor";
export { allowanceCasesFigure, allowanceRows, allowanceStepsFigure, methodsFigure } from "./allowance";
