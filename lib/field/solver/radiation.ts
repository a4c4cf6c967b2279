/** E and H of solved currents, at points above the ground. */
import type { Complex } from "../../base/numerics/complex";
import { MU0 } from "../../base/constants";
import { type ComplexVector, type FieldSample, type Vector } from "../space";
import type { Basis, Currents } from "./basis";
import { bounds, distance, pointOn, productRule, reach } from "./element";
import { useMedium, type Coverage } from "./ground-table";
import type { Job } from "./job";
import type { Medium } from "./medium";
import type { Workspace } from "./workspace";

/** Two Gauss points integrate a side to about 1e-4 from this many of its lengths away. */
const CLEARANCE = 4;
/** One source as assembly/radiate.ts reads it. */
const SOURCE_FLOATS = 12;
const BATCH = 4096;

/** A rectangle in an element's own coordinates: its middle (ξ, η), then its widths. */
type Patch = [number, number, number, number];

/** Writes the point sources of one patch at float index `at`, and returns the next free index. */
function writePatch(
  sources: Float64Array,
  at: number,
  basis: Basis,
  currents: Currents,
  index: number,
  patch: Patch,
): number {
  const element = basis.elements[index];
  const rule = productRule(2, element.radius > 0 ? 1 : 2);
  for (let i = 0; i < rule.length; i += 3, at += SOURCE_FLOATS) {
    const place = [patch[0] + patch[2] * rule[i], patch[1] + patch[3] * rule[i + 1]];
    const weight = rule[i + 2] * patch[2] * patch[3];
    sources.fill(0, at, at + SOURCE_FLOATS).set(pointOn(element, place[0], place[1]), at);
    for (const { edge, axis, end, divergence } of element.terms) {
      const moment = weight * divergence * (end / 2 + place[axis]);
      for (let c = 0; c < 6; c++)
        sources[at + 4 + c] += moment * element.sides[axis][c >> 1] * currents.edges[2 * edge + (c & 1)];
    }
    sources[at + 10] = weight * currents.divergences[2 * index];
    sources[at + 11] = weight * currents.divergences[2 * index + 1];
  }
  return at;
}

/** Calls `use` with patches of an element, halved until each is small against its distance from the point. */
function forEachPatch(element: Basis["elements"][0], point: Vector, patch: Patch, use: (patch: Patch) => void): void {
  const [xi, eta, width, height] = patch;
  const [a, b] = [width * element.lengths[0], height * element.lengths[1]];
  if (CLEARANCE * Math.max(a, b) <= distance(point, pointOn(element, xi, eta))) return use(patch);
  for (const side of [-0.25, 0.25]) {
    const half: Patch =
      a > b ? [xi + side * width, eta, width / 2, height] : [xi, eta + side * height, width, height / 2];
    forEachPatch(element, point, half, use);
  }
}

/** Groups of points at similar heights, each with the part of the ground's table that it needs. */
function groupByHeight(points: Vector[], basis: Basis, k: number): { members: number[]; coverage: Coverage }[] {
  const { low, high } = bounds(basis.elements);
  const groups: { members: number[]; coverage: Coverage }[] = [];
  for (const index of [...points.keys()].sort((a, b) => points[a][2] - points[b][2])) {
    const point = points[index];
    const [bottom, top] = [point[2] + basis.lowestM, point[2] + high[2]];
    const start = groups.at(-1)?.coverage.zeta[0];
    if (start === undefined || bottom > 20 * start || k * (bottom - start) > 6) {
      groups.push({ members: [], coverage: { rhos: [], zeta: [bottom, top], slopes: true } });
    }
    const nearest = [0, 1].map((axis) => Math.max(low[axis] - point[axis], point[axis] - high[axis], 0));
    const farthest = [0, 1].map((axis) => Math.max(point[axis] - low[axis], high[axis] - point[axis]));
    const { members, coverage } = groups.at(-1)!;
    members.push(index);
    coverage.rhos.push([Math.hypot(...nearest), Math.hypot(...farthest)]);
    coverage.zeta[1] = top;
  }
  return groups;
}

export async function radiate(
  space: Workspace,
  basis: Basis,
  currents: Currents,
  medium: Medium,
  points: Vector[],
  job: Job,
): Promise<FieldSample[]> {
  if (points.length === 0) return [];
  const { elements } = basis;
  const release = space.mark();
  const [whole, parts, sum] = [4 * elements.length, BATCH, 1].map((count) => space.allocate(8 * SOURCE_FLOATS * count));
  // Each element's sources are written once. Only one that is near a point is cut finer, for that point.
  const starts = job.time("fields", () => {
    const sources = space.floats(whole, 4 * SOURCE_FLOATS * elements.length);
    const offsets = [0];
    elements.forEach((_, i) => offsets.push(writePatch(sources, offsets[i], basis, currents, i, [0, 0, 1, 1])));
    return offsets;
  });

  const fieldAt = (point: Vector): FieldSample => {
    const total = space.floats(sum, 12).fill(0);
    const sources = space.floats(parts, SOURCE_FLOATS * BATCH);
    const add = (address: number, floats: number): void =>
      space.kernels.radiate(address, floats / SOURCE_FLOATS, ...point, sum);
    let [from, used] = [0, 0];
    for (let i = 0; i < elements.length; i++) {
      if (distance(point, elements[i].centre) >= 2 * CLEARANCE * reach(elements[i])) continue;
      add(whole + 8 * from, starts[i] - from);
      from = starts[i + 1];
      forEachPatch(elements[i], point, [0, 0, 1, 1], (patch) => {
        used = writePatch(sources, used, basis, currents, i, patch);
        if (used + 4 * SOURCE_FLOATS <= sources.length) return;
        add(parts, used);
        used = 0;
      });
    }
    add(whole + 8 * from, starts[elements.length] - from);
    add(parts, used);
    const impedance = medium.omega * MU0;
    const vector = (part: (axis: number) => Complex): ComplexVector => [part(0), part(1), part(2)];
    return {
      pointM: [...point],
      eVPerM: vector((axis) => [impedance * total[2 * axis + 1], -impedance * total[2 * axis]]),
      hAPerM: vector((axis) => [total[6 + 2 * axis], total[7 + 2 * axis]]),
    };
  };

  const fields = new Array<FieldSample>(points.length);
  for (const { members, coverage } of groupByHeight(points, basis, medium.k)) {
    const releaseTable = space.mark();
    // Far away any ground reflects like metal, so taking the whole image in closed form leaves the table least to do.
    job.time("groundIntegrals", () => useMedium(space, medium, medium.hasGround ? -1 : 0, coverage));
    await job.repeat("fields", members.length, (i) => (fields[members[i]] = fieldAt(points[members[i]])));
    releaseTable();
  }
  release();
  return fields;
}
