/** One instance of the WebAssembly kernels in assembly/, and the memory that they work on. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../base/files";

/** A byte offset into the workspace. */
export type Address = number;

export const COMPLEX_BYTES = 16;
export const KERNELS_FILE = join(PACKAGE_ROOT, "dist/field/solver/kernels.wasm");

interface Kernels {
  memory: WebAssembly.Memory;
  GAUSS_RULES: { value: Address };
  firstFreeByte(): Address;
  fillStaticRow(tests: Address, sources: Address, i: number, inductances: Address, potentials: Address): void;
  factoriseRows(factor: Address, from: number, to: number): void;
  substitute(factor: Address, order: number, x: Address): void;
  multiply(matrix: Address, order: number, x: Address, y: Address): void;
  multiplyRows(matrix: Address, rows: number, stride: number, count: number, x: Address, y: Address): void;
  realTile(a: Address, b: Address, stride: number, count: number, sums: Address): void;
  loopTreeRow(matrix: Address, inductances: Address, steps: Address, plus: Address, minus: Address, i: number): void;
  copyStatic(triangle: Address, pairs: Address, order: number, weightRe: number, weightIm: number): void;
  addCharges(triangle: Address, potentials: Address, roots: Address, trees: number, factor: number): void;
  setMedium(k: number, image: boolean, alpha: number, gammaRe: number, gammaIm: number): void;
  setGrid(step: number, height: number, lateralRate: number, lateralDecay: number): void;
  setTable(coefficients: Address, columns: number, scratch: Address, slopes: boolean): void;
  rowOf(rho: number): number;
  rowSlope(rho: number): number;
  columnOf(zeta: number): number;
  columnSlope(zeta: number): number;
  fillRow(
    samples: Address,
    i: number,
    extent: number,
    fields: Address,
    inductances: Address,
    potentials: Address,
  ): void;
  radiate(sources: Address, count: number, x: number, y: number, z: number, sum: Address): void;
}

const PAGE_BYTES = 65536;
const SPARE_PAGES = 64;
let compiled: WebAssembly.Module | undefined;

/** Memory is handed out like a stack. An allocation may move it, so take views after allocating. */
export class Workspace {
  readonly kernels: Kernels;
  private top: Address;

  /** Growing the memory sets off a garbage collection, so a caller that knows its need says so here. */
  constructor(expectedBytes = 0) {
    compiled ??= new WebAssembly.Module(readFileSync(KERNELS_FILE));
    this.kernels = new WebAssembly.Instance(compiled).exports as unknown as Kernels;
    this.top = this.kernels.firstFreeByte();
    this.kernels.memory.grow(Math.ceil(expectedBytes / PAGE_BYTES) + SPARE_PAGES);
  }

  /** The bytes are not cleared. */
  allocate(bytes: number): Address {
    const address = Math.ceil(this.top / 64) * 64;
    this.top = address + bytes;
    const missing = this.top - this.kernels.memory.buffer.byteLength;
    if (missing > 0) this.kernels.memory.grow(Math.ceil(missing / PAGE_BYTES) + SPARE_PAGES);
    return address;
  }

  /** Returns a function that frees everything allocated from now on. */
  mark(): () => void {
    const top = this.top;
    return () => void (this.top = top);
  }

  floats(address: Address, count: number): Float64Array {
    return new Float64Array(this.kernels.memory.buffer, address, count);
  }

  integers(address: Address, count: number): Int32Array {
    return new Int32Array(this.kernels.memory.buffer, address, count);
  }

  storeIntegers(values: ArrayLike<number>): Address {
    const address = this.allocate(4 * values.length);
    this.integers(address, values.length).set(values);
    return address;
  }
}
