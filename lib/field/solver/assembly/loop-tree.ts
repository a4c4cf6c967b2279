/** From interactions between edge functions to the system matrix in the loop-tree basis. */
import { C, integerAt } from "./complex";

/** An entry of a symmetric matrix that is stored as a triangle. Row or column −1 is zero. */
function entry(triangle: usize, i: i32, j: i32): v128 {
  return min(i, j) < 0 ? f64x2.splat(0) : C.at(C.row(triangle, max(i, j)), min(i, j));
}

/**
 * Row i of the inductances between loop-tree functions, from those between edges. Earlier rows must be done.
 * Function i is edge steps[i] + function plus[i] − function minus[i], where −1 is none.
 */
export function loopTreeRow(matrix: usize, inductances: usize, steps: usize, plus: usize, minus: usize, i: i32): void {
  const row = C.row(matrix, i);
  for (let j = 0; j <= i; j++) {
    const path = C.sub(entry(matrix, i, integerAt(plus, j)), entry(matrix, i, integerAt(minus, j)));
    C.put(row, j, C.add(entry(inductances, integerAt(steps, i), integerAt(steps, j)), path));
  }
  for (let j = 0; j <= i; j++) {
    C.increase(row, j, C.sub(entry(matrix, integerAt(plus, i), j), entry(matrix, integerAt(minus, i), j)));
  }
}

/** triangle ← direct + weight·image, from a triangle whose entries are the real pairs [direct, image]. */
export function copyStatic(triangle: usize, pairs: usize, order: i32, weightRe: f64, weightIm: f64): void {
  const weight = C.of(weightRe, weightIm);
  for (let i = 0, count = (order * (order + 1)) / 2; i < count; i++) {
    const pair = C.at(pairs, i);
    C.put(triangle, i, C.addScaled(C.of(C.re(pair), 0), weight, C.im(pair)));
  }
}

/**
 * Adds factor·(potential coefficients) to the block of the tree functions. Function i has charge on element i, and
 * the opposite charge on element roots[i], which comes after every element that has a function.
 */
export function addCharges(triangle: usize, potentials: usize, roots: usize, trees: i32, factor: f64): void {
  for (let i = 0; i < trees; i++) {
    const root = integerAt(roots, i);
    for (let j = 0; j <= i; j++) {
      const other = integerAt(roots, j);
      const ofCharge = C.sub(entry(potentials, i, j), entry(potentials, i, other));
      const ofRoot = C.sub(entry(potentials, root, j), entry(potentials, root, other));
      C.increase(C.row(triangle, i), j, C.scale(C.sub(ofCharge, ofRoot), factor));
    }
  }
}
