/** Fills a medium's table with the spline coefficients of the Sommerfeld integrals. */
import { C, integerAt, putFloat } from "./complex";
import { Medium, columnOf, columnSlope, rowOf, rowSlope, useMedium } from "./medium";
import { integrateGrid } from "./sommerfeld";

/** 1 − δ²/4 + 13δ⁴/240 turns samples into spline coefficients, to sixth order. */
function filter(a: v128, b: v128, c: v128, d: v128, e: v128): v128 {
  return C.addScaled(C.addScaled(C.scale(C.add(a, e), 13.0 / 240), C.add(b, d), -112.0 / 240), c, 438.0 / 240);
}

/** Both scales are rising and concave, so Newton's method approaches each node from the one below. */
function placeNodes(medium: Medium, rhos: usize, zetas: usize): void {
  let rho: f64 = 0;
  for (let i = 0; i < medium.nodeCount; i++) {
    const target = <f64>integerAt(medium.nodes, i);
    for (let step: f64 = Infinity; step > 1e-9 * rho; rho += step) step = (target - rowOf(rho)) / rowSlope(rho);
    putFloat(rhos, i, rho);
  }
  let zeta = 0.4 * medium.height;
  for (let i = 0; i < medium.columns + 4; i++) {
    const target = <f64>(i - 4);
    for (let step: f64 = Infinity; step > 1e-9 * zeta; zeta += step)
      step = (target - columnOf(zeta)) / columnSlope(zeta);
    putFloat(zetas, i, zeta);
  }
}

/** Stored row or column q is the coefficient of node q − 2, which is filtered from nodes q − 4 to q. */
export function buildTable(task: i32, scratch: usize, media: usize): void {
  const medium = changetype<Medium>(integerAt(media, task));
  useMedium(medium, 0, false);
  const zetaCount = medium.columns + 4;
  const stride = 48 * zetaCount;
  const grid = scratch;
  const rhos = grid + stride * medium.nodeCount;
  const zetas = rhos + 16 * medium.nodeCount;
  placeNodes(medium, rhos, zetas);
  integrateGrid(medium, rhos, medium.nodeCount, zetas, zetaCount, grid, zetas + 16 * zetaCount);
  const width = 3 * medium.columns;
  for (let i = 0, at = grid; i < medium.nodeCount; i++, at += stride) {
    for (let j = 0; j < width; j++) {
      C.put(at, j, filter(C.at(at, j), C.at(at, j + 3), C.at(at, j + 6), C.at(at, j + 9), C.at(at, j + 12)));
    }
  }
  for (let i = 0, place = 0; i < medium.rowCount; i++) {
    const row = integerAt(medium.rows, i);
    while (integerAt(medium.nodes, place) < row) place++;
    // The kernels are even in ρ.
    const zero = grid + stride * (place - row);
    const a = zero + stride * abs(row - 4);
    const b = zero + stride * abs(row - 3);
    const c = zero + stride * abs(row - 2);
    const d = zero + stride * abs(row - 1);
    const e = zero + stride * row;
    for (let j = 0; j < width; j++) {
      C.put(medium.table, row * width + j, filter(C.at(a, j), C.at(b, j), C.at(c, j), C.at(d, j), C.at(e, j)));
    }
  }
}
