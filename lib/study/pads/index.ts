export { fundamentalEmission, type Emission, type EmissionOptions } from "./emission";
export { padSummary, withoutFerrite, type PadSummary } from "./summary";
