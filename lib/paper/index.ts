export { paperCoefficient, paperMeanFitDb, paperStdFitDb } from "./fits";
