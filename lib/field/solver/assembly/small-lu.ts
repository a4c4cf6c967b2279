/** Gaussian elimination with row exchanges, for the small complex matrices of a subspace. They are stored row by row. */
import { C, integerAt } from "./complex";

function exchange(a: usize, b: usize, count: i32): void {
  for (let i = 0; i < count; i++) {
    const held = C.at(a, i);
    C.put(a, i, C.at(b, i));
    C.put(b, i, held);
  }
}

/** In place, with the reciprocals of the pivots on the diagonal. */
export function eliminate(matrix: usize, order: i32, exchanges: usize): void {
  for (let j = 0; j < order; j++) {
    let best = j;
    for (let i = j + 1; i < order; i++) {
      if (C.norm(C.at(matrix, i * order + j)) > C.norm(C.at(matrix, best * order + j))) best = i;
    }
    const pivotRow = matrix + 16 * order * j;
    store<i32>(exchanges + 4 * j, best);
    exchange(pivotRow, matrix + 16 * order * best, order);
    C.put(pivotRow, j, C.div(C.of(1, 0), C.at(pivotRow, j)));
    for (let i = j + 1; i < order; i++) {
      const row = matrix + 16 * order * i;
      const factor = C.mul(C.at(row, j), C.at(pivotRow, j));
      C.put(row, j, factor);
      const straight = f64x2.splat(-C.re(factor));
      const crossed = C.of(C.im(factor), -C.im(factor));
      for (let at: usize = 16 * (j + 1), end: usize = 16 * order; at < end; at += 16) {
        const value = v128.load(pivotRow + at);
        C.increase(row + at, 0, C.addLanes(f64x2.mul(value, straight), C.swap(value), crossed));
      }
    }
  }
}

/** x ← A⁻¹x. */
export function solveEliminated(matrix: usize, order: i32, exchanges: usize, x: usize): void {
  for (let i = 0; i < order; i++) exchange(x + 16 * i, x + 16 * integerAt(exchanges, i), 1);
  for (let i = 0; i < order; i++) {
    let rest = C.at(x, i);
    for (let j = 0; j < i; j++) rest = C.sub(rest, C.mul(C.at(matrix, i * order + j), C.at(x, j)));
    C.put(x, i, rest);
  }
  for (let i = order - 1; i >= 0; i--) {
    let rest = C.at(x, i);
    for (let j = i + 1; j < order; j++) rest = C.sub(rest, C.mul(C.at(matrix, i * order + j), C.at(x, j)));
    C.put(x, i, C.mul(rest, C.at(matrix, i * order + i)));
  }
}
