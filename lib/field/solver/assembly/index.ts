/** The solver's inner loops, in AssemblyScript. `npm run build` checks their types and compiles them to WebAssembly. */
export { factoriseRows, multiply, multiplyRows, substitute } from "./algebra";
export { fillRow } from "./fill";
export { addCharges, addStatic, toLoopTree } from "./loop-tree";
export { columnOf, columnSlope, rowOf, rowSlope, setGrid, setMedium, setTable } from "./medium";
export { radiate } from "./radiate";

export function firstFreeByte(): usize {
  return __heap_base;
}
