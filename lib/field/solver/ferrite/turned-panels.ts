/** Potentials between the panels of two boxes that are turned against each other, and so share no axes. */
import type { Vector } from "../../space";
import { productRule, shifted } from "../element";
import { AXES, toLocal, toWorld, type Box } from "./box";
import { createMatrix, type Matrix } from "./matrix";
import type { Blend, Panels, Span } from "./panels";

/** A quarter of a cell, in its own box's frame. */
interface Rectangle {
  middle: Vector;
  widths: Vector;
  /** The axes along it, and then its normal. */
  axes: number[];
  size: number;
  /** Its Gauss points of each order in the first box's frame, as x, y, z and weight. */
  rules: Float64Array[];
  /** Of the panels that have charge on it. */
  panels: Blend;
}

const HIGHEST_ORDER = 4;

function rectangleOf(spans: Span[], move: (point: Vector) => Vector): Rectangle {
  const middle = spans.map(([from, to]) => (from + to) / 2) as Vector;
  const widths = spans.map(([from, to]) => to - from) as Vector;
  const normal = widths.indexOf(0);
  const [u, v] = [(normal + 1) % 3, (normal + 2) % 3];
  const origin = move(middle);
  const [a, b] = [u, v].map((axis) => {
    const end: Vector = [...middle];
    end[axis] += widths[axis];
    return shifted(move(end), origin, -1);
  });
  const rules = Array.from({ length: HIGHEST_ORDER }, (_, i) => {
    const rule = productRule(i + 1, i + 1);
    const points = new Float64Array((4 * rule.length) / 3);
    for (let at = 0; 3 * at < rule.length; at++) {
      for (const c of AXES) points[4 * at + c] = origin[c] + rule[3 * at] * a[c] + rule[3 * at + 1] * b[c];
      points[4 * at + 3] = rule[3 * at + 2];
    }
    return points;
  });
  return { middle, widths, axes: [u, v, normal], size: Math.hypot(...widths), rules, panels: [] };
}

function rectanglesOf({ axes, places, count }: Panels, move: (point: Vector) => Vector): Rectangle[] {
  const rectangles = new Map<string, Rectangle>();
  for (let panel = 0; panel < count; panel++) {
    const [x, y, z] = AXES.map((axis) => axes[axis].blends[places[3 * panel + axis]]);
    for (const parts of x.flatMap((i) => y.flatMap((j) => z.map((k) => [i, j, k])))) {
      const key = parts.map(([span]) => span).join();
      const spans = parts.map(([span], axis) => axes[axis].spans[span]);
      if (!rectangles.has(key)) rectangles.set(key, rectangleOf(spans, move));
      rectangles.get(key)!.panels.push([panel, parts[0][1] * parts[1][1] * parts[2][1]]);
    }
  }
  return [...rectangles.values()];
}

/** The mean of 1/R between two sets of Gauss points. */
function farMean(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i += 4) {
    for (let j = 0; j < b.length; j += 4) {
      const x = a[i] - b[j];
      const y = a[i + 1] - b[j + 1];
      const z = a[i + 2] - b[j + 2];
      sum += (a[i + 3] * b[j + 3]) / Math.sqrt(x * x + y * y + z * z);
    }
  }
  return sum;
}

/** The same between a rectangle, in closed form, and Gauss points in its frame. */
function nearMean({ middle, widths, axes: [a, b, normal] }: Rectangle, points: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < points.length; i += 4) {
    const w = Math.abs(points[i + normal] - middle[normal]) + 1e-15;
    for (let corner = 0; corner < 4; corner++) {
      const u = middle[a] + ((corner & 1) - 0.5) * widths[a] - points[i + a];
      const v = middle[b] + ((corner >> 1) - 0.5) * widths[b] - points[i + b];
      const primitive =
        u * Math.asinh(v / Math.sqrt(u * u + w * w)) +
        v * Math.asinh(u / Math.sqrt(v * v + w * w)) -
        w * Math.atan((u * v) / (w * Math.sqrt(u * u + v * v + w * w)));
      sum += (corner === 0 || corner === 3 ? 1 : -1) * points[i + 3] * primitive;
    }
  }
  return sum / (widths[a] * widths[b]);
}

function ruleFor({ size, rules }: Rectangle, apart: number): Float64Array {
  return rules[size < 0.2 * apart ? 0 : size < 0.7 * apart ? 1 : size < 1.5 * apart ? 2 : 3];
}

function meanBetween(row: Rectangle, column: Rectangle): number {
  const apart = 1 / farMean(row.rules[0], column.rules[0]);
  const points = ruleFor(column, apart);
  if (row.size >= apart) return nearMean(row, points);
  return Math.max(row.size, column.size) < 0.2 * apart ? 1 / apart : farMean(ruleFor(row, apart), points);
}

/** The mean of 1/(4πR) over each pair of panels. */
export function turnedPotentials(first: Box, a: Panels, second: Box, b: Panels): Matrix {
  const columns = rectanglesOf(b, (point) => toLocal(first, toWorld(second, point)));
  const matrix = createMatrix(a.count, b.count);
  const atPanels = new Float64Array(b.count);
  for (const row of rectanglesOf(a, (point) => point)) {
    atPanels.fill(0);
    for (const column of columns) {
      const mean = meanBetween(row, column) / (4 * Math.PI);
      const { panels } = column;
      for (let i = 0; i < panels.length; i++) atPanels[panels[i][0]] += panels[i][1] * mean;
    }
    for (const [panel, weight] of row.panels) {
      for (let j = 0; j < b.count; j++) matrix.values[panel * matrix.stride + j] += weight * atPanels[j];
    }
  }
  return matrix;
}
