/**
 * Hands a medium to the kernels. Over lossy ground that takes a table of quintic B-spline coefficients for the
 * Sommerfeld integrals, on a grid that is logarithmic near the source and follows the waves far from it. The spline is
 * smooth across its nodes, which matters because a small loop sees only the kernels' second derivatives.
 */
import type { Medium } from "./medium";
import { sommerfeldGrid, type LossyMedium } from "./sommerfeld";
import { COMPLEX_BYTES, type Workspace } from "./workspace";

export type Interval = [number, number];

/** The horizontal distances and the summed heights that will be looked up. */
export interface Coverage {
  rhos: Interval[];
  zeta: Interval;
  /** Whether derivatives are wanted too. */
  slopes?: boolean;
}

const STEP = 0.22;
/** 1 − δ²/4 + 13δ⁴/240 turns samples into spline coefficients, to sixth order. */
const FILTER = [13 / 240, -112 / 240, 438 / 240, -112 / 240, 13 / 240];
/** Floats at one node: three complex kernels. */
const NODE = 6;

/** Where a rising, concave function reaches each of the rising `targets`. Newton's method approaches from below. */
function invert(f: (x: number) => number, slope: (x: number) => number, start: number, targets: number[]): number[] {
  let x = start;
  return targets.map((target) => {
    for (let step = Infinity; step > 1e-9 * x; x += step) step = (target - f(x)) / slope(x);
    return x;
  });
}

function filtered(count: number, source: (tap: number) => Float64Array): Float64Array {
  const result = new Float64Array(count);
  for (let tap = 0; tap < FILTER.length; tap++) {
    const values = source(tap);
    for (let i = 0; i < count; i++) result[i] += FILTER[tap] * values[i];
  }
  return result;
}

function buildTable(
  space: Workspace,
  medium: LossyMedium,
  alpha: number,
  { rhos, zeta, slopes = false }: Coverage,
): void {
  const { kernels } = space;
  // The wave through the ground needs nodes only until it has died away, and none if it does not reach this height.
  const [soilRe, soilLoss] = [medium.soil.k[0], -medium.soil.k[1]];
  kernels.setGrid(STEP, zeta[0], soilRe * zeta[0] < 12 ? 0.4 * soilRe : 0, soilLoss / 6);

  // Stored row or column q is the coefficient of node q − 2, which is filtered from nodes q − 4 to q.
  const rows = new Set<number>();
  for (const [low, high] of rhos) {
    const [first, last] = [kernels.rowOf(low) - 1e-6, kernels.rowOf(high) + 1e-6].map(Math.floor);
    for (let row = Math.max(first, 0); row <= last + 5; row++) rows.add(row);
  }
  const columns = Math.floor(kernels.columnOf(zeta[1]) + 1e-6) + 6;
  const nodeOf = (row: number, tap: number): number => Math.abs(row + tap - 4); // The kernels are even in ρ.
  const nodes = [...new Set([...rows].flatMap((row) => FILTER.map((_, tap) => nodeOf(row, tap))))].sort(
    (a, b) => a - b,
  );
  const columnNodes = Array.from({ length: columns + 4 }, (_, i) => i - 4);
  const grid = sommerfeldGrid(
    space,
    medium,
    alpha,
    invert(kernels.rowOf, kernels.rowSlope, 0, nodes),
    invert(kernels.columnOf, kernels.columnSlope, 0.4 * zeta[0], columnNodes),
  );

  const width = NODE * columns;
  const byNode = new Map(nodes.map((node, i) => [node, filtered(width, (tap) => grid[i].subarray(NODE * tap))]));
  const height = nodes.at(-1)! + 1;
  const table = space.allocate(3 * height * columns * COMPLEX_BYTES);
  const slices = space.allocate(6 * height * COMPLEX_BYTES);
  const coefficients = space.floats(table, height * width);
  for (const row of rows) {
    const values = filtered(width, (tap) => byNode.get(nodeOf(row, tap))!);
    coefficients.set(values, row * width);
  }
  kernels.setTable(table, columns, slices, slopes);
}

/**
 * `alpha` is the strength of the currents' image that is handled in closed form; the table holds the rest, so any value
 * gives the same sum. Allocates from `space`.
 */
export function useMedium(space: Workspace, medium: Medium, alpha: number, coverage: Coverage): void {
  space.kernels.setMedium(medium.k, medium.hasGround, alpha, ...medium.gamma);
  if (medium.soil) buildTable(space, { ...medium, soil: medium.soil }, alpha, coverage);
}
