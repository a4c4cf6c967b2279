export { md, publish, show, showTable, withProgress } from "./display";
export type { Headline, Markup, ProgressOptions } from "./display";
export { axis, PALETTE, plainLabel, plainMarkdown } from "./figure";
export type { Figure, Layout, Plot, Row, Trace } from "./figure";
export { figureSvg } from "./svg";
export type { TableOptions, TableSource } from "./table";
export { dwellingPlanFigure, factorDistributionFigure } from "./location";
export { interferenceFigure, marketShareFigure } from "./interference";
export { limitFigure, waterfallFigure } from "./limit";
