/** The public API. Whatever is reachable from here keeps working in every later release. */
export { ConvergenceError, InputError } from "./checks";
export type { Complex } from "./numerics/complex";
export { linSpace, logSpace } from "./numerics/spacing";
export { formatFrequency, parseFrequency } from "./units";
export * from "./explorer/index"; // "./explorer" would be dist/explorer.js, the browser's bundle.
export * from "./field";
export * from "./figures";
export * from "./housing";
export * from "./limit";
export * from "./location";
export * from "./neighbours";
export * from "./overlay";
export * from "./paper";
export * from "./report";
export * from "./scenario";
export * from "./simulation";
export * from "./tables";
export * from "./validation";
