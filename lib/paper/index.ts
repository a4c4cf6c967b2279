export { paperCoefficient, paperMeanFitDb, paperStdFitDb } from "./fits";
export { printedValue, readPrinted, type PrintedValue } from "./printed";
