export { md, publish, show, showTable, withProgress } from "./display";
export type { Headline, Markup, ProgressOptions } from "./display";
export { axis, PALETTE, plainLabel, plainMarkdown } from "../plots/figure";
export type { Figure, Layout, Plot, Row, Trace } from "../plots/figure";
export { figureSvg } from "./svg";
export type { TableOptions, TableSource } from "./table";
