/** The frequency and the ground, and quintic-spline look-up in the table that ground-table.ts describes. */
import { C } from "./complex";

export let wavenumber: f64 = 0;
export let hasImage = false;
export let hasTable = false;
/** α, Γ and 1/(ε + 1) of docs/solver.md. */
export let currentImage: f64 = 0;
export let chargeImage = f64x2.splat(0);
export let chargeShare = f64x2.splat(0);

export function setMedium(k: f64, image: bool, alpha: f64, gammaRe: f64, gammaIm: f64): void {
  wavenumber = k;
  hasImage = image;
  hasTable = false;
  currentImage = alpha;
  chargeImage = C.of(gammaRe, gammaIm);
  chargeShare = C.scale(C.of(1 - gammaRe, -gammaIm), 0.5);
}

let nodesPerUnit: f64 = 0;
let inverseHeight: f64 = 0;
let lateralRate: f64 = 0;
let lateralDecay: f64 = 0;

export function setGrid(step: f64, height: f64, rate: f64, decay: f64): void {
  nodesPerUnit = 1 / step;
  inverseHeight = 1 / height;
  lateralRate = rate;
  lateralDecay = decay;
}

/** The horizontal distance ρ as a row number, with a fraction. */
export function rowOf(rho: f64): f64 {
  const x = rho * inverseHeight;
  const lateral = lateralRate / Math.sqrt(1 + rho * rho * lateralDecay * lateralDecay);
  return (Math.log(x + Math.sqrt(1 + x * x)) + (wavenumber + lateral) * rho) * nodesPerUnit;
}

export function rowSlope(rho: f64): f64 {
  const x = rho * inverseHeight;
  const fade = 1 + rho * rho * lateralDecay * lateralDecay;
  return (inverseHeight / Math.sqrt(1 + x * x) + wavenumber + lateralRate / (fade * Math.sqrt(fade))) * nodesPerUnit;
}

/** The sum of heights ζ as a column number, with a fraction. */
export function columnOf(zeta: f64): f64 {
  return (Math.log(zeta * inverseHeight) + wavenumber * (zeta - 1 / inverseHeight)) * nodesPerUnit;
}

export function columnSlope(zeta: f64): f64 {
  return (1 / zeta + wavenumber) * nodesPerUnit;
}

let table: usize = 0;
let columns = 0;
/** For each row, the three kernels and their ζ-slopes at one ζ, and that ζ. Most sources share a few heights. */
let slices: usize = 0;
const SLICE_BYTES = 112;
let sliceZeta: f64 = 0;
let sliceColumn = 0;

/** `scratch` holds 112 bytes of zeros for each row. */
export function setTable(coefficients: usize, columnCount: i32, scratch: usize): void {
  hasTable = true;
  table = coefficients;
  columns = columnCount;
  slices = scratch;
  sliceZeta = 0;
}

const ROW_WEIGHTS = memory.data(96, 16);
const COLUMN_WEIGHTS = memory.data(96, 16);

/** Lane 0 of the six entries holds the quintic B-splines at `t` in [0, 1), and lane 1 their derivatives × `slope`. */
function splineWeights(weights: usize, t: f64, slope: f64): void {
  splineHalf(weights, 2, -1, 1 - t, -slope);
  splineHalf(weights, 3, 1, t, slope);
}

function splineHalf(weights: usize, nearest: i32, direction: i32, t: f64, slope: f64): void {
  const t2 = t * t;
  const p1 = C.of(t, slope);
  const p2 = C.of(t2, 2 * t * slope);
  const p3 = C.scale(C.of(t, 3 * slope), t2);
  const p4 = C.scale(C.of(t, 4 * slope), t2 * t);
  const p5 = C.scale(C.of(t, 5 * slope), t2 * t2);
  const near = C.addScaled(C.addScaled(C.addScaled(C.of(26, 0), p1, 50), C.sub(C.sub(p2, p3), p4), 20), p5, 10);
  const middle = C.addScaled(C.addScaled(C.of(1, 0), C.sub(C.add(p1, p4), p5), 5), C.add(p2, p3), 10);
  C.put(weights, nearest, C.scale(near, 1.0 / 120));
  C.put(weights, nearest + direction, C.scale(middle, 1.0 / 120));
  C.put(weights, nearest + 2 * direction, C.scale(p5, 1.0 / 120));
}

function cutSlice(row: i32, slice: usize): void {
  for (let kernel = 0; kernel < 3; kernel++) {
    let value = f64x2.splat(0);
    let slope = value;
    for (let i = 0; i < 6; i++) {
      const coefficient = C.at(table, 3 * (row * columns + sliceColumn + i) + kernel);
      value = C.addScaled(value, coefficient, C.re(C.at(COLUMN_WEIGHTS, i)));
      slope = C.addScaled(slope, coefficient, C.im(C.at(COLUMN_WEIGHTS, i)));
    }
    C.put(slice, kernel, value);
    C.put(slice, 3 + kernel, slope);
  }
  store<f64>(slice, sliceZeta, 96);
}

/** After `lookUp`: the kernels h, w and c; then their ζ-derivatives; then their ρ-derivatives. */
export const KERNELS = memory.data(144, 16);

export function lookUp(rho: f64, zeta: f64, derivatives: bool): void {
  if (zeta != sliceZeta) {
    const column = max(columnOf(zeta), 0);
    sliceZeta = zeta;
    sliceColumn = <i32>column;
    splineWeights(COLUMN_WEIGHTS, column - <f64>sliceColumn, columnSlope(zeta));
  }
  const position = rowOf(rho);
  const row = <i32>position;
  splineWeights(ROW_WEIGHTS, position - <f64>row, derivatives ? rowSlope(rho) : 0);
  const first = slices + row * SLICE_BYTES;
  for (let i = 0; i < 6; i++) {
    if (load<f64>(first + i * SLICE_BYTES, 96) != zeta) cutSlice(row + i, first + i * SLICE_BYTES);
  }
  combine(first, ROW_WEIGHTS, KERNELS);
  if (!derivatives) return;
  combine(first + 48, ROW_WEIGHTS, KERNELS + 48);
  combine(first, ROW_WEIGHTS + 8, KERNELS + 96);
}

function combine(first: usize, weights: usize, target: usize): void {
  let h = f64x2.splat(0);
  let w = h;
  let c = h;
  for (let i = 0; i < 6; i++) {
    const weight = v128.load_splat<f64>(weights + 16 * i);
    const slice = first + i * SLICE_BYTES;
    h = C.addLanes(h, weight, C.at(slice, 0));
    w = C.addLanes(w, weight, C.at(slice, 1));
    c = C.addLanes(c, weight, C.at(slice, 2));
  }
  C.put(target, 0, h);
  C.put(target, 1, w);
  C.put(target, 2, c);
}
