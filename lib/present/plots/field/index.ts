export { structureFigure, wireCurrentFigure } from "./structure";
