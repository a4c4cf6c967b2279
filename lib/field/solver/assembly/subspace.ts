/**
 * The matrix is a sum of real matrices, in pairs, with weights that depend on frequency. A subspace keeps its real
 * vectors, their products with every pair, and the projections of the pairs. subspace.ts owns the memory.
 */
import { dot, multiply, multiplySparse, weighPairs } from "./algebra";
import { Factor, substitute } from "./cholesky";
import { C, floatAt, integerAt, putFloat } from "./complex";
import { Basis, test } from "./loop-tree";
import { eliminate, solveEliminated } from "./small-lu";

/** What a pair stands for. The last acts on the elements' charges, and the others on the edges' currents. */
enum Role {
  StaticInductance,
  SmoothInductance,
  Local,
  Potential,
}

@unmanaged
class Pair {
  role: Role;
  /** A triangle, or for a local pair the entries and count of each of two sparse matrices. */
  matrix: usize;
  count: i32;
  secondMatrix: usize;
  secondCount: i32;
  products: usize;
  /** A triangle, with a row for each vector. */
  projection: usize;
}

@unmanaged
class Subspace {
  basis: Basis;
  factor: Factor;
  pairs: usize;
  pairCount: i32;
  /** Each vector, as coefficients, as the edges' currents and as the elements' outflows. */
  vectors: usize;
  edges: usize;
  divergences: usize;
  /** Whether each is made of tree functions. The others are made of loops, and have no charge. */
  charged: usize;
  /** The real right-hand sides. */
  excitations: usize;
  ports: i32;

  @inline pair(index: i32): Pair {
    return changetype<Pair>(this.pairs + 28 * index);
  }
}

/** Multiplies and projects one pair, for the new vectors `from` up to `to`. Those before `uncharged` have charge. */
export function extendSubspace(task: i32, _scratch: usize, space: Subspace, from: i32, uncharged: i32, to: i32): void {
  const pair = space.pair(task);
  const onEdges = pair.role <= Role.Local;
  const order = onEdges ? space.basis.unknowns : space.basis.charges;
  const inputs = onEdges ? space.edges : space.divergences;
  const end = onEdges ? to : uncharged;
  const products = pair.products + 16 * order * from;
  if (pair.role == Role.Local) {
    memory.fill(products, 0, 16 * order * (to - from));
    for (let v = from; v < to; v++) {
      multiplySparse(pair.matrix, pair.count, inputs + 8 * order * v, pair.products + 16 * order * v);
      multiplySparse(pair.secondMatrix, pair.secondCount, inputs + 8 * order * v, pair.products + 16 * order * v + 8);
    }
  } else multiply(pair.matrix, order, inputs + 8 * order * from, end - from, products, 16 * order);
  for (let v = from; v < to; v++) {
    for (let w = 0; w <= v; w++) {
      const acts = v < end && (onEdges || integerAt(space.charged, w) != 0);
      const value = acts ? weighPairs(pair.products + 16 * order * v, inputs + 8 * order * w, order) : f64x2.splat(0);
      C.put(C.row(pair.projection, v), w, value);
    }
  }
}

/** What subspace.ts stores for each pair at each frequency. */
@unmanaged
class Weights {
  /** The real parts of its two weights, and then the imaginary parts. */
  re0: f64;
  re1: f64;
  im0: f64;
  im1: f64;
  /** How far wrong they may be, in all and in their imaginary parts. */
  doubt: f64;
  lossDoubt: f64;

  @inline static of(weights: usize, pair: i32): Weights {
    return changetype<Weights>(weights + 48 * pair);
  }
}

/** The small problem at hand: its size, its static inductances, the rest, what may be missing, and the eliminated sum. */
let size = 0;
let inductive: usize = 0;
let others: usize = 0;
let doubtful: usize = 0;
let matrix: usize = 0;
let exchanges: usize = 0;
let scales: usize = 0;

/** target += (lane 0)·a + (lane 1)·b, where `straight` is [Re a, Im b] and `crossed` is [Re b, Im a]. */
function addPair(target: usize, projection: usize, straight: v128, crossed: v128): void {
  for (let i = 0, count = (size * (size + 1)) / 2; i < count; i++) {
    const entry = C.at(projection, i);
    C.increase(target, i, C.addLanes(f64x2.mul(entry, straight), C.swap(entry), crossed));
  }
}

function assemble(space: Subspace, weights: usize): void {
  memory.fill(inductive, 0, matrix - inductive);
  for (let p = 0; p < space.pairCount; p++) {
    const pair = space.pair(p);
    const own = Weights.of(weights, p);
    const target = pair.role == Role.StaticInductance ? inductive : others;
    addPair(target, pair.projection, C.of(own.re0, own.im1), C.of(own.re1, own.im0));
    if (own.doubt > 0) addPair(doubtful, pair.projection, f64x2.splat(own.doubt), f64x2.splat(0));
  }
  for (let i = 0; i < size; i++) {
    const diagonal = (i * (i + 3)) / 2;
    putFloat(scales, i, 1 / Math.sqrt(C.abs(C.at(inductive, diagonal)) + C.abs(C.at(others, diagonal))));
    for (let j = 0, at = diagonal - i; j <= i; j++, at++) {
      const sum = C.add(C.at(inductive, at), C.at(others, at));
      const entry = C.scale(sum, floatAt(scales, i) * floatAt(scales, j));
      C.put(matrix, i * size + j, entry);
      C.put(matrix, j * size + i, entry);
    }
  }
  eliminate(matrix, size, exchanges);
}

function solveSmall(y: usize): void {
  for (let i = 0; i < size; i++) C.put(y, i, C.scale(C.at(y, i), floatAt(scales, i)));
  solveEliminated(matrix, size, exchanges, y);
  for (let i = 0; i < size; i++) C.put(y, i, C.scale(C.at(y, i), floatAt(scales, i)));
}

/** Writes how y would change if one part of the matrix grew, for each unit of growth, and returns its relative size. */
function respond(part: usize, y: usize, change: usize): f64 {
  for (let i = 0; i < size; i++) {
    let sum = f64x2.splat(0);
    for (let j = 0; j < size; j++) sum = C.add(sum, C.mul(C.at(C.row(part, max(i, j)), min(i, j)), C.at(y, j)));
    C.put(change, i, sum);
  }
  solveSmall(change);
  return Math.sqrt(dot(change, change, 2 * size) / max(dot(y, y, 2 * size), 1e-300));
}

/** Adds up to four vectors of pairs, each lane with a complex weight, to sums that hold real and imaginary parts apart. */
function addColumns(columns: usize, factors: usize, order: i32, sums: usize): void {
  const a: usize = integerAt(columns, 0);
  const b: usize = integerAt(columns, 1);
  const c: usize = integerAt(columns, 2);
  const d: usize = integerAt(columns, 3);
  const aRe = C.at(factors, 0);
  const aIm = C.at(factors, 1);
  const bRe = C.at(factors, 2);
  const bIm = C.at(factors, 3);
  const cRe = C.at(factors, 4);
  const cIm = C.at(factors, 5);
  const dRe = C.at(factors, 6);
  const dIm = C.at(factors, 7);
  for (let at: usize = 0, end: usize = 16 * order; at < end; at += 16, sums += 32) {
    const w = v128.load(a + at);
    const x = v128.load(b + at);
    const y = v128.load(c + at);
    const z = v128.load(d + at);
    C.increase(sums, 0, C.add(C.addLanes(f64x2.mul(w, aRe), x, bRe), C.addLanes(f64x2.mul(y, cRe), z, dRe)));
    C.increase(sums, 1, C.add(C.addLanes(f64x2.mul(w, aIm), x, bIm), C.addLanes(f64x2.mul(y, cIm), z, dIm)));
  }
}

/** The full matrix's edge part, or else its charge part, times the combination y of the vectors. */
function combineProducts(
  space: Subspace,
  weights: usize,
  y: usize,
  onEdges: bool,
  target: usize,
  scratch: usize,
): void {
  const order = onEdges ? space.basis.unknowns : space.basis.charges;
  const columns = scratch;
  const factors = scratch + 16;
  const sums = scratch + 160;
  memory.fill(sums, 0, 32 * order);
  let held = 0;
  for (let p = 0; p < space.pairCount; p++) {
    if (space.pair(p).role <= Role.Local != onEdges) continue;
    const re = C.at(weights, 3 * p);
    const im = C.at(weights, 3 * p + 1);
    for (let v = 0; v < size; v++) {
      if (!onEdges && !integerAt(space.charged, v)) continue;
      const amount = C.at(y, v);
      store<usize>(columns + 4 * held, space.pair(p).products + 16 * order * v);
      C.put(factors, 2 * held, C.addScaled(C.scale(re, C.re(amount)), im, -C.im(amount)));
      C.put(factors, 2 * held + 1, C.addScaled(C.scale(im, C.re(amount)), re, C.im(amount)));
      held = (held + 1) & 3;
      if (held == 0) addColumns(columns, factors, order, sums);
    }
  }
  if (held > 0) {
    for (let i = held; i < 4; i++) store<i32>(columns + 4 * i, integerAt(columns, 0));
    memory.fill(factors + 32 * held, 0, 32 * (4 - held));
    addColumns(columns, factors, order, sums);
  }
  for (let i = 0; i < order; i++) C.put(target, i, C.of(C.total(C.at(sums, 2 * i)), C.total(C.at(sums, 2 * i + 1))));
}

function normOf(vector: usize, from: i32, to: i32): f64 {
  return Math.sqrt(dot(vector + 16 * from, vector + 16 * from, 2 * (to - from)));
}

/** The larger in size of yᴴMy for the two matrices of a pair. */
function largerForm(projection: usize, y: usize): f64 {
  let sum = f64x2.splat(0);
  for (let i = 0; i < size; i++) {
    const row = C.row(projection, i);
    for (let j = 0; j <= i; j++) {
      sum = C.addScaled(sum, C.at(row, j), C.total(f64x2.mul(C.at(y, i), C.at(y, j))) * (i == j ? 1 : 2));
    }
  }
  return max(Math.abs(C.re(sum)), Math.abs(C.im(sum)));
}

/** How wrong the loss Im yᴴAy may be, if each pair's weights may be wrong by its doubt. */
function lossError(space: Subspace, weights: usize, y: usize): f64 {
  let error: f64 = 0;
  for (let p = 0; p < space.pairCount; p++) {
    const doubt = Weights.of(weights, p).lossDoubt;
    if (doubt > 0) error = max(error, doubt * largerForm(space.pair(p).projection, y));
  }
  return error;
}

/** One frequency, as subspace.ts stores it. The pairs' weights follow. */
@unmanaged
class Trial {
  /** (k/k₀)², where k₀ is the factor's wavenumber, and (k·side)² for a mean element. */
  treeGrowth: f64;
  treeFloor: f64;
}

/**
 * Turns a residual into an estimate of the error in x. Loop currents make the magnetic field and tree currents the
 * electric one, so each part is divided by its own size.
 */
function estimateError(space: Subspace, trial: Trial, x: usize, residual: usize, scratch: usize): void {
  const trees = space.basis.trees;
  const unknowns = space.basis.unknowns;
  substitute(space.factor, residual, scratch);
  for (let i = 0; i < trees; i++) C.put(residual, i, C.scale(C.at(residual, i), trial.treeGrowth));
  const guess = size > 0 ? x : residual;
  const ofTrees = normOf(guess, 0, trees);
  const ofLoops = normOf(guess, trees, unknowns);
  for (let i = 0; i < unknowns; i++) {
    C.put(residual, i, C.scale(C.at(residual, i), 1 / (ofTrees + ofLoops * (i < trees ? trial.treeFloor : 1))));
  }
}

/**
 * Solves one frequency in the first `count` vectors, and checks the answer against the full matrix. For each port it
 * writes x, the estimate of its relative error, and then four numbers: that estimate's norm, how much a resonance
 * magnifies errors, and the relative errors that the doubts leave in x and in the loss.
 */
export function solveInSubspace(
  task: i32,
  scratch: usize,
  space: Subspace,
  count: i32,
  trials: usize,
  results: usize,
): void {
  const unknowns = space.basis.unknowns;
  const trial = changetype<Trial>(integerAt(trials, task));
  const weights = changetype<usize>(trial) + 16;
  size = count;
  inductive = scratch;
  others = C.row(inductive, size);
  doubtful = C.row(others, size);
  matrix = C.row(doubtful, size);
  scales = matrix + 16 * size * size;
  exchanges = scales + 16 * size;
  const y = exchanges + 16 * size;
  const byEdge = y + 48 * size;
  const potentials = byEdge + 16 * unknowns;
  const rest = potentials + 16 * space.basis.charges;
  assemble(space, weights);
  for (let port = 0; port < space.ports; port++) {
    const x = results + 32 * (unknowns + 1) * (task * space.ports + port);
    const error = x + 16 * unknowns;
    const figures = error + 16 * unknowns;
    const rhs = space.excitations + 8 * unknowns * port;
    for (let v = 0; v < size; v++) C.put(y, v, C.of(dot(space.vectors + 8 * unknowns * v, rhs, unknowns), 0));
    memory.copy(y + 16 * size, y, 16 * size);
    solveSmall(y);
    let loss: f64 = 0;
    for (let v = 0; v < size; v++) loss += C.re(C.at(y, size + v)) * C.im(C.at(y, v));
    putFloat(figures, 3, lossError(space, weights, y) / max(Math.abs(loss), 1e-300));
    memory.fill(x, 0, 16 * unknowns);
    for (let v = 0; v < size; v++) {
      const charged = integerAt(space.charged, v) != 0;
      const vector = space.vectors + 8 * unknowns * v;
      const amount = C.at(y, v);
      for (let i = charged ? 0 : space.basis.trees, end = charged ? space.basis.trees : unknowns; i < end; i++) {
        C.increase(x, i, C.scale(amount, floatAt(vector, i)));
      }
    }
    combineProducts(space, weights, y, true, byEdge, rest);
    combineProducts(space, weights, y, false, potentials, rest);
    test(space.basis, byEdge, potentials, error);
    for (let i = 0; i < unknowns; i++) C.put(error, i, C.sub(C.of(floatAt(rhs, i), 0), C.at(error, i)));
    estimateError(space, trial, x, error, rest);
    putFloat(figures, 0, normOf(error, 0, unknowns));
    // A second step finds a resonance that is only a small part of y.
    const first = respond(inductive, y, y + 16 * size);
    putFloat(figures, 1, max(max(first, respond(inductive, y + 16 * size, y + 32 * size)), 1));
    putFloat(figures, 2, respond(doubtful, y, y + 16 * size));
  }
}
