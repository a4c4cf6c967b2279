/** From interactions between edge functions to the system matrix in the loop-tree basis. */
import { C, integerAt } from "./complex";

/** Function i of the loop-tree basis is edge i + function plus[i] − function minus[i], where −1 is none. */
function transformRow(square: usize, order: i32, plus: usize, minus: usize, i: i32): void {
  const bytes = (<usize>order) << 4;
  const row = square + <usize>i * bytes;
  for (let j = 0; j < order; j++) {
    const added = integerAt(plus, j);
    const removed = integerAt(minus, j);
    let value = C.at(row, j);
    if (added >= 0) value = C.add(value, C.at(row, added));
    if (removed >= 0) value = C.sub(value, C.at(row, removed));
    C.put(row, j, value);
  }
  if (integerAt(plus, i) >= 0) {
    const added = square + <usize>integerAt(plus, i) * bytes;
    for (let j = 0; j < order; j++) C.increase(row, j, C.at(added, j));
  }
  if (integerAt(minus, i) >= 0) {
    const removed = square + <usize>integerAt(minus, i) * bytes;
    for (let j = 0; j < order; j++) C.put(row, j, C.sub(C.at(row, j), C.at(removed, j)));
  }
}

const STRIP = 16;

function foldStrip(square: usize, order: i32, triangle: usize, from: i32): void {
  const to = min(from + STRIP, order);
  for (let start = 0; start < to; start += STRIP) {
    for (let i = from; i < to; i++) {
      const row = C.row(triangle, i);
      for (let j = start, end = min(start + STRIP, i + 1); j < end; j++) {
        C.put(row, j, C.add(C.at(square, i * order + j), C.at(square, j * order + i)));
      }
    }
  }
}

/** triangle ← Tᵀ(B + Bᵀ)T for the square B, which is used up. */
export function toLoopTree(square: usize, order: i32, plus: usize, minus: usize, triangle: usize): void {
  for (let i = 0; i < order; i++) transformRow(square, order, plus, minus, i);
  for (let from = 0; from < order; from += STRIP) foldStrip(square, order, triangle, from);
}

/** Adds direct + weight·image, from a triangle whose entries are the real pairs [direct, image]. */
export function addStatic(triangle: usize, pairs: usize, order: i32, weightRe: f64, weightIm: f64): void {
  const weight = C.of(weightRe, weightIm);
  for (let i = 0, count = (order * (order + 1)) / 2; i < count; i++) {
    const pair = C.at(pairs, i);
    C.increase(triangle, i, C.addScaled(C.of(C.re(pair), 0), weight, C.im(pair)));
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
      const ofCharge = C.sub(C.at(C.row(potentials, i), j), C.at(C.row(potentials, other), i));
      const ofRoot = C.sub(
        C.at(C.row(potentials, root), j),
        C.at(C.row(potentials, max(root, other)), min(root, other)),
      );
      C.increase(C.row(triangle, i), j, C.scale(C.sub(ofCharge, ofRoot), factor));
    }
  }
}
