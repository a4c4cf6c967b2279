/** Linear algebra on complex symmetric matrices, stored as packed lower triangles of even order. */
import { C } from "./complex";

function inverseSquareRoot(a: v128): v128 {
  const size = Math.hypot(C.re(a), C.im(a));
  const large = Math.sqrt((size + Math.abs(C.re(a))) / 2);
  const small = C.im(a) / (2 * large);
  return C.scale(C.re(a) >= 0 ? C.of(large, -small) : C.of(small, -large), 1 / size);
}

/** Columns j and j + 1 of the factor's rows i and i + 1. Nearly all of the factorisation's time is this loop. */
function factoriseTile(factor: usize, i: i32, j: i32): void {
  const row0 = C.row(factor, i);
  const row1 = C.row(factor, i + 1);
  const column0 = C.row(factor, j);
  const column1 = C.row(factor, j + 1);
  let s00 = f64x2.splat(0);
  let s01 = s00;
  let s10 = s00;
  let s11 = s00;
  let x00 = s00;
  let x01 = s00;
  let x10 = s00;
  let x11 = s00;
  for (let at: usize = 0, end = (<usize>j) << 4; at < end; at += 16) {
    const a0 = v128.load(row0 + at);
    const a1 = v128.load(row1 + at);
    let b = v128.load(column0 + at);
    s00 = C.addLanes(s00, a0, b);
    s10 = C.addLanes(s10, a1, b);
    b = C.swap(b);
    x00 = C.addLanes(x00, a0, b);
    x10 = C.addLanes(x10, a1, b);
    b = v128.load(column1 + at);
    s01 = C.addLanes(s01, a0, b);
    s11 = C.addLanes(s11, a1, b);
    b = C.swap(b);
    x01 = C.addLanes(x01, a0, b);
    x11 = C.addLanes(x11, a1, b);
  }
  const rest00 = C.sub(C.at(row0, j), C.finish(s00, x00));
  C.put(row0, j, i == j ? inverseSquareRoot(rest00) : C.mul(rest00, C.at(column0, j)));
  C.put(row1, j, C.mul(C.sub(C.at(row1, j), C.finish(s10, x10)), C.at(column0, j)));
  const link = C.at(column1, j);
  const rest11 = C.sub(C.sub(C.at(row1, j + 1), C.finish(s11, x11)), C.mul(C.at(row1, j), link));
  C.put(row1, j + 1, i == j ? inverseSquareRoot(rest11) : C.mul(rest11, C.at(column1, j + 1)));
  if (i == j) return;
  const rest01 = C.sub(C.sub(C.at(row0, j + 1), C.finish(s01, x01)), C.mul(C.at(row0, j), link));
  C.put(row0, j + 1, C.mul(rest01, C.at(column1, j + 1)));
}

/**
 * One block of rows of A = F Fᵀ, in place, with the reciprocals of F's diagonal stored. Earlier rows must be done.
 * The block stays in the cache while those rows stream past it once.
 */
export function factoriseRows(factor: usize, from: i32, to: i32): void {
  for (let j = 0; j < to; j += 2) {
    for (let i = max(from, j); i < to; i += 2) factoriseTile(factor, i, j);
  }
}

function dot(a: usize, b: usize, count: i32): v128 {
  let straight = f64x2.splat(0);
  let crossed = straight;
  for (let i = 0; i < count; i++) {
    const left = C.at(a, i);
    const right = C.at(b, i);
    straight = C.addLanes(straight, left, right);
    crossed = C.addLanes(crossed, left, C.swap(right));
  }
  return C.finish(straight, crossed);
}

function addMultiple(target: usize, source: usize, factor: v128, count: i32): void {
  const straight = f64x2.splat(C.re(factor));
  const crossed = C.of(-C.im(factor), C.im(factor));
  for (let i = 0; i < count; i++) {
    const value = C.at(source, i);
    C.put(target, i, C.addLanes(C.addLanes(C.at(target, i), value, straight), C.swap(value), crossed));
  }
}

/** x ← (F Fᵀ)⁻¹ x. */
export function substitute(factor: usize, order: i32, x: usize): void {
  for (let i = 0; i < order; i++) {
    const row = C.row(factor, i);
    C.put(x, i, C.mul(C.sub(C.at(x, i), dot(row, x, i)), C.at(row, i)));
  }
  for (let i = order - 1; i >= 0; i--) {
    const row = C.row(factor, i);
    C.put(x, i, C.mul(C.at(x, i), C.at(row, i)));
    addMultiple(x, row, f64x2.neg(C.at(x, i)), i);
  }
}

/** y ← A x. */
export function multiply(matrix: usize, order: i32, x: usize, y: usize): void {
  for (let i = 0; i < order; i++) {
    const row = C.row(matrix, i);
    const own = C.at(x, i);
    const ownRe = f64x2.splat(C.re(own));
    const ownIm = C.of(-C.im(own), C.im(own));
    let straight = f64x2.splat(0);
    let crossed = straight;
    for (let at: usize = 0, end = (<usize>i) << 4; at < end; at += 16) {
      const value = v128.load(row + at);
      const swapped = C.swap(value);
      const other = v128.load(x + at);
      straight = C.addLanes(straight, value, other);
      crossed = C.addLanes(crossed, swapped, other);
      v128.store(y + at, C.addLanes(C.addLanes(v128.load(y + at), value, ownRe), swapped, ownIm));
    }
    C.put(y, i, C.add(C.finish(straight, crossed), C.mul(C.at(row, i), own)));
  }
}

/** y ← M x, where M has `rows` rows that start `stride` entries apart, and only `count` columns are used. */
export function multiplyRows(matrix: usize, rows: i32, stride: i32, count: i32, x: usize, y: usize): void {
  for (let i = 0; i < rows; i++) C.put(y, i, dot(matrix + ((<usize>(i * stride)) << 4), x, count));
}
