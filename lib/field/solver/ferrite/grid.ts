/** Where the cells' borders lie on each box: close at its rim, at a neighbour's rim, and where the wires' field asks. */
import type { Ferrite, Wire } from "../model";
import { requireSize } from "../validate";
import { AXES, boxCorners, separation, spanIn } from "./box";
import { detailOn, windingsOf, type Detail } from "./detail";

/** The borders along each axis of a box's frame, from 0 to its size. */
export type Lines = number[][];

export interface Grid {
  lines: Lines;
  /** As `FerriteResult` has it. */
  coarsening: number;
}

/** Cells at the rim, as shares of the box's longest and middle sides. */
const RIM = { longest: 0.005, middle: 0.005 };
/** The widest cell, as a share of the longest side. */
const WIDEST = 0.2;
/** How fast a cell's width may grow with distance. */
const GROWTH = 0.8;
/** The share of a winding's energy that one row of cells may miss. */
const TOLERANCE = 1e-4;
/** Boxes are coarsened until they have no more nodes than this, before `meshRefinement`. */
const MOST_NODES = { each: 1400, all: 3000 };
/** Points along each axis at which the width is set. */
const SAMPLES = 2048;

/** A place along an axis, and the widest cell that it allows. */
type Demand = [number, number];

function fieldDemands({ startM, stepM, energies }: Detail, allowed: number): Demand[] {
  return [...energies[0].keys()].flatMap((i): Demand[] => {
    const level = energies.findIndex((row) => row[i] > allowed);
    if (level < 0) return [];
    // The energy grows as the sixth power of a narrow cell's width.
    const [below, above] = [energies[level - 1]?.[i] ?? 0, energies[level][i]];
    const back = Math.log(above / allowed) / Math.log(Math.min(above / below, 64));
    return [[startM + i * stepM, stepM * 2 ** (level + 1 - back)]];
  });
}

function rimWidth({ sizeM }: Ferrite): number {
  const [, middle, longest] = [...sizeM].sort((a, b) => a - b);
  return RIM.longest * longest + RIM.middle * middle;
}

function rimDemands(box: Ferrite, all: Ferrite[]): Demand[][] {
  const rims = all.map((other) => ({
    width: rimWidth(other) + Math.max(separation(box, other), 0),
    spans: spanIn(box, boxCorners(other)),
  }));
  return AXES.map((axis) => rims.flatMap(({ width, spans }) => spans[axis].map((place): Demand => [place, width])));
}

/** The number of cells up to each sample, from 0. */
function cellsUpTo({ sizeM }: Ferrite, axis: number, demands: Demand[]): Float64Array {
  const stepM = sizeM[axis] / SAMPLES;
  const widths = new Float64Array(SAMPLES + 1).fill(WIDEST * Math.max(...sizeM));
  for (const [place, width] of demands) {
    const at = Math.max(0, Math.min(SAMPLES, Math.round(place / stepM)));
    widths[at] = Math.min(widths[at], width + GROWTH * Math.abs(place - at * stepM));
  }
  for (let i = 1; i <= SAMPLES; i++) widths[i] = Math.min(widths[i], widths[i - 1] + GROWTH * stepM);
  for (let i = SAMPLES - 1; i >= 0; i--) widths[i] = Math.min(widths[i], widths[i + 1] + GROWTH * stepM);
  const cells = new Float64Array(SAMPLES + 1);
  for (let i = 1; i <= SAMPLES; i++) cells[i] = cells[i - 1] + (2 * stepM) / (widths[i - 1] + widths[i]);
  return cells;
}

function borders(sizeM: number, upTo: Float64Array, count: number): number[] {
  const inner = Array.from({ length: count - 1 }, (_, i) => {
    const target = ((i + 1) / count) * upTo[SAMPLES];
    const at = upTo.findIndex((cells) => cells >= target);
    return (sizeM / SAMPLES) * (at - (upTo[at] - target) / (upTo[at] - upTo[at - 1]));
  });
  return [0, ...inner, sizeM];
}

const nodeCount = ([x, y, z]: number[]): number => 2 * (x * y + y * z + z * x) + 2;

const cellCounts = (wanted: Float64Array[], coarsening: number): number[] =>
  wanted.map((upTo) => Math.max(1, Math.round(upTo[SAMPLES] / coarsening)));

/** The least coarsening, from `start`, that leaves these boxes `most` nodes. */
function coarseningFor(boxes: Float64Array[][], start: number, most: number): number {
  let coarsening = start;
  const nodes = (): number => boxes.reduce((sum, wanted) => sum + nodeCount(cellCounts(wanted, coarsening)), 0);
  while (nodes() > Math.max(most, boxes.length * nodeCount([1, 1, 1]))) coarsening *= 1.03;
  return coarsening;
}

export function gridsOf(boxes: Ferrite[], wires: Wire[]): Grid[] {
  if (boxes.length === 0) return [];
  const demands = boxes.map((box) => rimDemands(box, boxes));
  for (const winding of windingsOf(wires)) {
    const details = boxes.map((box) => detailOn(box, winding));
    const allowed = TOLERANCE * details.flat().reduce((sum, { total }) => sum + total, 0);
    details.forEach((own, i) => own.forEach((detail, axis) => demands[i][axis].push(...fieldDemands(detail, allowed))));
  }
  const wanted = boxes.map((box, i) => AXES.map((axis) => cellsUpTo(box, axis, demands[i][axis])));
  const shared = coarseningFor(wanted, 1, MOST_NODES.all);
  return boxes.map(({ sizeM, meshRefinement = 1, label }, i) => {
    const coarsening = coarseningFor([wanted[i]], shared, MOST_NODES.each);
    const counts = cellCounts(wanted[i], coarsening).map((count) => Math.max(1, Math.round(count * meshRefinement)));
    requireSize("ferriteUnknowns", nodeCount(counts) - 1, label);
    const lines = counts.map((count, axis) => borders(sizeM[axis], wanted[i][axis], count));
    return { lines, coarsening: Math.max(1, coarsening / Math.max(1, meshRefinement)) };
  });
}
