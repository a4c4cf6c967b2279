/**
 * Potentials between panels that share their axes. A Green's function of the Laplacian is the integral over time of
 * the heat kernel, and in free space or in a box that kernel is a product of one factor for each axis, whose means over
 * two spans have closed forms. The rule in time errs by the same 2·10⁻⁴ at every scale, so near pairs need no care and
 * the two faces of a thin plate lose no digits.
 */
import { normalCdf } from "../../../base/numerics/normal";
import { createMatrix, type Matrix } from "./matrix";
import type { Panels, Profiles, Span } from "./panels";

/** The trapezoidal rule's step in log t. */
const STEP = 0.9;

const width = (span: Span): number => span[1] - span[0];

export interface TimeRule {
  times: number[];
  weights: number[];
}

/**
 * From times at which no heat has crossed the narrowest span, to those at which it has spread far beyond `extentM`.
 * All boxes share one rule, so that its error cancels where they touch.
 */
export function timeRule(panels: Panels[], extentM: number): TimeRule {
  const widths = panels.flatMap(({ axes }) => axes.flatMap(({ spans }) => spans.map(width)));
  const first = Math.floor((2 * Math.log(Math.min(...widths.filter((value) => value > 0)) / 20)) / STEP);
  const last = Math.ceil((2 * Math.log(6 * extentM)) / STEP);
  const times = Array.from({ length: last - first + 1 }, (_, i) => Math.exp((first + i) * STEP));
  // The earlier terms fall as √t, so their sum goes into the first weight.
  return { times, weights: times.map((t, i) => (STEP * t) / (i === 0 ? 1 - Math.exp(-STEP / 2) : 1)) };
}

/** The heat kernel of the line, exp(−x²/4t)/√(4πt), integrated `order` times from x = 0. */
function integrated(order: number, x: number, t: number): number {
  const exponent = (-x * x) / (4 * t);
  if (order === 0) return Math.exp(exponent) / Math.sqrt(4 * Math.PI * t);
  const once = exponent < -36 ? Math.sign(x) / 2 : normalCdf(x / Math.sqrt(2 * t)) - 0.5;
  return order === 1 ? once : x * once + Math.sqrt(t / Math.PI) * Math.expm1(exponent);
}

/** Its mean over a span, seen from y. */
function seenFrom(span: Span, y: number, order: number, t: number): number {
  const from = integrated(order, span[0] - y, t);
  return span[1] > span[0] ? (integrated(order, span[1] - y, t) - from) / (span[1] - span[0]) : from;
}

/** The mean of that kernel over span a and the span from `from` to `to`. */
function freeMean(a: Span, from: number, to: number, t: number): number {
  const spread = Math.sqrt(t);
  if (Math.max(a[0] - to, from - a[1]) > 9 * spread) return 0;
  const p = a[1] - a[0];
  const q = to - from;
  if (p + q < spread / 4) {
    // The closed form would cancel here, and the series to second order errs by under 10⁻⁵.
    const x = (a[0] + a[1] - from - to) / 2;
    return integrated(0, x, t) * (1 + ((p * p + q * q) / (48 * t)) * ((x * x) / (2 * t) - 1));
  }
  const order = Number(p > 0) + Number(q > 0);
  return q > 0 ? (seenFrom(a, from, order, t) - seenFrom(a, to, order, t)) / q : seenFrom(a, from, order, t);
}

const COSINE_TERMS = 18;

function cosineMeans([from, to]: Span, size: number): number[] {
  return Array.from({ length: COSINE_TERMS }, (_, m) => {
    const half = (m * Math.PI * (to - from)) / (2 * size);
    return Math.cos((m * Math.PI * (from + to)) / (2 * size)) * (half > 0 ? Math.sin(half) / half : 1);
  });
}

/** One axis's factor between two of its spans, at one time. */
type Factor = (i: number, j: number, t: number) => number;

/** Between insulated ends: by the two nearest images at first, and by the cosine series later. */
function enclosedFactor({ spans }: Profiles): Factor {
  const size = spans.at(-1)![0];
  const cosines = spans.map((span) => cosineMeans(span, size));
  return (i, j, t) => {
    const a = spans[i];
    const b = spans[j];
    if (t < size ** 2 / 100) {
      return (
        freeMean(a, b[0], b[1], t) + freeMean(a, -b[1], -b[0], t) + freeMean(a, 2 * size - b[1], 2 * size - b[0], t)
      );
    }
    const decay = Math.exp(-t * (Math.PI / size) ** 2);
    let sum = 1;
    let weight = 2 * decay;
    let ratio = decay;
    for (let m = 1; m < COSINE_TERMS && weight > 1e-18; m++, weight *= ratio *= decay * decay) {
      sum += weight * cosines[i][m] * cosines[j][m];
    }
    return sum / size;
  };
}

/** A factor between every two blends, with the times innermost. */
function tabulate(a: Profiles, b: Profiles, factor: Factor, times: number[]): Float64Array {
  const [steps, columns] = [times.length, b.spans.length];
  const ofSpans = new Float64Array(a.spans.length * columns * steps);
  for (let i = 0, at = 0; i < a.spans.length; i++) {
    for (let j = 0; j < columns; j++) {
      for (let n = 0; n < steps; n++, at++) {
        ofSpans[at] = a === b && j < i ? ofSpans[(j * columns + i) * steps + n] : factor(i, j, times[n]);
      }
    }
  }
  const table = new Float64Array(a.blends.length * b.blends.length * steps);
  let at = 0;
  for (const row of a.blends) {
    for (const column of b.blends) {
      for (const [i, p] of row) {
        for (const [j, q] of column) {
          for (let n = 0; n < steps; n++) table[at + n] += p * q * ofSpans[(i * columns + j) * steps + n];
        }
      }
      at += steps;
    }
  }
  return table;
}

/** Where each pair of blends starts in its table: at the first time when heat has got from one to the other. */
function firstSteps(table: Float64Array, steps: number): Int32Array {
  return Int32Array.from({ length: table.length / steps }, (_, pair) => {
    let n = 0;
    while (n < steps && table[pair * steps + n] === 0) n++;
    return n;
  });
}

function integrateOverTime(a: Panels, b: Panels, factors: Factor[], { times, weights }: TimeRule): Matrix {
  const steps = times.length;
  const [x, y, z] = factors.map((factor, axis) => tabulate(a.axes[axis], b.axes[axis], factor, times));
  for (let at = 0; at < x.length; at++) x[at] *= weights[at % steps];
  const [xFrom, yFrom, zFrom] = [x, y, z].map((table) => firstSteps(table, steps));
  const [nx, ny, nz] = b.axes.map(({ blends }) => blends.length);
  const matrix = createMatrix(a.count, b.count);
  const { values, stride } = matrix;
  const fillRow = (i: number): void => {
    for (let j = 0; j < (a === b ? i + 1 : b.count); j++) {
      const p = a.places[3 * i] * nx + b.places[3 * j];
      const q = a.places[3 * i + 1] * ny + b.places[3 * j + 1];
      const r = a.places[3 * i + 2] * nz + b.places[3 * j + 2];
      const from = Math.max(xFrom[p], yFrom[q], zFrom[r]);
      const sum = sumOfProducts(x, p * steps + from, y, q * steps + from, z, r * steps + from, steps - from);
      values[i * stride + j] = sum;
      if (a === b) values[j * stride + i] = sum;
    }
  };
  for (let i = 0; i < a.count; i++) fillRow(i);
  return matrix;
}

function sumOfProducts(
  x: Float64Array,
  p: number,
  y: Float64Array,
  q: number,
  z: Float64Array,
  r: number,
  count: number,
): number {
  let sum = 0;
  for (let n = 0; n < count; n++) sum += x[p + n] * y[q + n] * z[r + n];
  return sum;
}

/**
 * The mean of 1/(4πR) over each pair of panels, but for a constant that neutral bodies do not feel.
 * `offset` is the origin of b's frame in a's.
 */
export function freePotentials(a: Panels, b: Panels, offset: number[], rule: TimeRule): Matrix {
  const factors = offset.map((shift, axis): Factor => {
    const [mine, theirs] = [a.axes[axis].spans, b.axes[axis].spans];
    return (i, j, t) => freeMean(mine[i], theirs[j][0] + shift, theirs[j][1] + shift, t);
  });
  return integrateOverTime(a, b, factors, rule);
}

/** The mean ψ on each panel for a unit of flux that leaves through another, but for a constant: the box's Neumann function. */
export function enclosedPotentials(panels: Panels): Matrix {
  // In a box the heat has evened out once it has spread over the longest side.
  const longestM = Math.max(...panels.axes.map(({ spans }) => spans.at(-1)![0]));
  return integrateOverTime(panels, panels, panels.axes.map(enclosedFactor), timeRule([panels], longestM / 6));
}
