export { gainFigure } from "./gain";
