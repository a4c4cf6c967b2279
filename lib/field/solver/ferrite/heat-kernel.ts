/**
 * Potentials between panels that share their axes. A Green's function of the Laplacian is the integral over time of
 * the heat kernel, and in free space or in a box that kernel is a product of one factor for each axis, whose means over
 * two spans have closed forms. The rule in time errs by the same 10⁻⁴ at every scale, so near pairs need no care and
 * the two faces of a thin plate lose no digits.
 */
import { normalCdf } from "../../../base/numerics/normal";
import { createMatrix, type Matrix } from "./matrix";
import type { Panels, Profiles, Span } from "./panels";

/** The trapezoidal rule's step in log t. */
const STEP = 0.8;

const width = ([from, to]: Span): number => to - from;

/** From times at which no heat has crossed the narrowest span, to those at which it has spread over `reachM`. */
function timeRule(panels: Panels[], reachM: number): { times: number[]; weights: number[] } {
  const widths = panels.flatMap(({ axes }) => axes.flatMap(({ spans }) => spans.map(width)));
  const first = Math.floor((2 * Math.log(Math.min(...widths.filter((value) => value > 0)) / 100)) / STEP);
  const last = Math.ceil((2 * Math.log(reachM)) / STEP);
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

/** The mean of that kernel over two spans. */
function freeMean(a: Span, b: Span, t: number): number {
  if (Math.max(a[0] - b[1], b[0] - a[1]) > 12 * Math.sqrt(t)) return 0;
  const [p, q] = [width(a), width(b)];
  const scale = Math.sqrt(t);
  if (p + q < scale / 10) {
    // The closed form would cancel here, and the series to second order errs by under 10⁻⁶.
    const x = (a[0] + a[1] - b[0] - b[1]) / 2;
    return integrated(0, x, t) * (1 + ((p * p + q * q) / (48 * t)) * ((x * x) / (2 * t) - 1));
  }
  const order = Number(p > 0) + Number(q > 0);
  const overA = (y: number): number =>
    p > 0 ? (integrated(order, a[1] - y, t) - integrated(order, a[0] - y, t)) / p : integrated(order, a[0] - y, t);
  return q > 0 ? (overA(b[0]) - overA(b[1])) / q : overA(b[0]);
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
    const [a, b] = [spans[i], spans[j]];
    if (t < size ** 2 / 100) {
      return freeMean(a, b, t) + freeMean(a, [-b[1], -b[0]], t) + freeMean(a, [2 * size - b[1], 2 * size - b[0]], t);
    }
    const decay = Math.exp(-t * (Math.PI / size) ** 2);
    let [sum, weight, ratio] = [1, 2 * decay, decay];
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

function integrateOverTime(a: Panels, b: Panels, factors: Factor[], reachM: number): Matrix {
  const { times, weights } = timeRule([a, b], reachM);
  const steps = times.length;
  const [x, y, z] = factors.map((factor, axis) => tabulate(a.axes[axis], b.axes[axis], factor, times));
  for (let at = 0; at < x.length; at++) x[at] *= weights[at % steps];
  const [nx, ny, nz] = b.axes.map(({ blends }) => blends.length);
  const matrix = createMatrix(a.count, b.count);
  const { values, stride } = matrix;
  for (let i = 0; i < a.count; i++) {
    for (let j = 0; j < (a === b ? i + 1 : b.count); j++) {
      const p = (a.places[3 * i] * nx + b.places[3 * j]) * steps;
      const q = (a.places[3 * i + 1] * ny + b.places[3 * j + 1]) * steps;
      const r = (a.places[3 * i + 2] * nz + b.places[3 * j + 2]) * steps;
      let sum = 0;
      for (let n = 0; n < steps; n++) sum += x[p + n] * y[q + n] * z[r + n];
      values[i * stride + j] = sum;
      if (a === b) values[j * stride + i] = sum;
    }
  }
  return matrix;
}

const longestSide = ({ axes }: Panels): number => Math.max(...axes.map(({ spans }) => spans.at(-1)![0]));

/**
 * The mean of 1/(4πR) over each pair of panels, but for a constant that neutral bodies do not feel.
 * `offset` is the origin of b's frame in a's.
 */
export function freePotentials(a: Panels, b: Panels, offset: number[]): Matrix {
  const factors = offset.map((shift, axis): Factor => {
    const moved = b.axes[axis].spans.map(([from, to]): Span => [from + shift, to + shift]);
    return (i, j, t) => freeMean(a.axes[axis].spans[i], moved[j], t);
  });
  return integrateOverTime(a, b, factors, 20 * (Math.hypot(...offset) + longestSide(a) + longestSide(b)));
}

/** The mean ψ on each panel for a unit of flux that leaves through another, but for a constant: the box's Neumann function. */
export function enclosedPotentials(panels: Panels): Matrix {
  return integrateOverTime(panels, panels, panels.axes.map(enclosedFactor), 1.2 * longestSide(panels));
}
