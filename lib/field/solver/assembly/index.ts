/** The solver's inner loops, in AssemblyScript. `npm run build` checks their types and compiles them to WebAssembly. */
export { factoriseRows, multiply, multiplyRows, substitute } from "./algebra";
export { fillRow } from "./fill";
export { addCharges, copyStatic, loopTreeRow } from "./loop-tree";
export { columnOf, columnSlope, rowOf, rowSlope, setGrid, setMedium, setTable } from "./medium";
export { radiate } from "./radiate";
export { realTile } from "./real-tile";
export { fillStaticRow } from "./static-fill";
export { GAUSS_RULES } from "./static-integrals";

export function firstFreeByte(): usize {
  return __heap_base;
}
