export { fundamentalEmission, type Emission } from "./emission";
export { padSummary, withoutFerrite, type PadSummary } from "./summary";
