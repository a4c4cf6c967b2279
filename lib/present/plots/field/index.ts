export { chargerFigure } from "./charger";
export { structureFigure, wireCurrentFigure } from "./structure";
export { padComparisonFigure, type ComparedPads } from "./pads";
