/** The frequency and the ground, and quintic-spline look-up in the table that ground-table.ts describes. */
import { C } from "./complex";
import { Spline } from "./spline";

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
let needsSlopes = false;
/** For rows `sliceFrom` up to `sliceTo`, the three kernels and their ζ-slopes at one ζ. Most sources share a few. */
let slices: usize = 0;
const SLICE_BYTES = 96;
let sliceZeta: f64 = 0;
let sliceColumn = 0;
let sliceFrom = 0;
let sliceTo = 0;

/** `scratch` holds six complex numbers for each row. */
export function setTable(coefficients: usize, columnCount: i32, scratch: usize, slopes: bool): void {
  hasTable = true;
  table = coefficients;
  columns = columnCount;
  slices = scratch;
  needsSlopes = slopes;
  sliceZeta = 0;
}

const ROW_WEIGHTS = memory.data(48, 16);
const COLUMN_WEIGHTS = memory.data(96, 16);

function cutSlice(row: i32): void {
  const first = table + 48 * (row * columns + sliceColumn);
  const slice = slices + row * SLICE_BYTES;
  for (let kernel = 0; kernel < 3; kernel++) {
    C.put(slice, kernel, Spline.sum(COLUMN_WEIGHTS, first + 16 * kernel, 48));
    if (needsSlopes) C.put(slice, 3 + kernel, Spline.sum(COLUMN_WEIGHTS + 48, first + 16 * kernel, 48));
  }
}

function cutSlices(row: i32, zeta: f64): void {
  if (zeta != sliceZeta) {
    const column = max(columnOf(zeta), 0);
    sliceZeta = zeta;
    sliceColumn = <i32>column;
    sliceFrom = sliceTo = row;
    Spline.weigh(COLUMN_WEIGHTS, column - <f64>sliceColumn);
    if (needsSlopes) Spline.weighSlopes(COLUMN_WEIGHTS + 48, column - <f64>sliceColumn, columnSlope(zeta));
  }
  while (sliceFrom > row) cutSlice(--sliceFrom);
  while (sliceTo < row + 6) cutSlice(sliceTo++);
}

export class Table {
  /** Moves to a place in the table, and returns its handle for `read`. `position` comes from `rowOf`. */
  @inline static seek(position: f64, zeta: f64): usize {
    const row = <i32>position;
    if (zeta != sliceZeta || row < sliceFrom || row + 6 > sliceTo) cutSlices(row, zeta);
    Spline.weigh(ROW_WEIGHTS, position - Math.floor(position));
    return slices + row * SLICE_BYTES;
  }

  /** From now until the next `seek`, `read` gives derivatives with respect to ρ. */
  @inline static differentiate(position: f64, rho: f64): void {
    Spline.weighSlopes(ROW_WEIGHTS, position - Math.floor(position), rowSlope(rho));
  }

  /** Entries 0 to 2 are the kernels h, w and c, and entries 3 to 5 their ζ-derivatives. */
  @inline static read(place: usize, entry: i32): v128 {
    return Spline.sum(ROW_WEIGHTS, place + 16 * entry, SLICE_BYTES);
  }
}
