export { chargerFigure } from "./charger";
export { structureFigure, wireCurrentFigure } from "./structure";
