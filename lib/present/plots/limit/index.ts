export { interferenceFigure, marketShareFigure } from "./interference";
export { limitFigure, waterfallFigure } from "./limit";
export { factorMapFigure } from "./factor";
