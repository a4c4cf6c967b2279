/** From wires and plates to elements, and the edge functions that carry current between them. */
import type { Vector } from "../space";
import { cellShape, distance, dot, pointOn, scaled, shifted, wireShape, type Shape } from "./element";
import type { FieldModel, Plate, Wire } from "./model";

/** Ends closer than this share of the shorter segment are one junction, as in NEC-2. */
export const JOIN_TOLERANCE = 1e-3;

/**
 * Half of an edge function (a triangle on wires, a rooftop on plates), which carries 1 A through one end of its element.
 * Its current moment at ξ along `sides[axis]` is divergence·(end/2 + ξ)·sides[axis] for each unit of dξ·dη.
 */
export interface Term {
  edge: number;
  axis: 0 | 1;
  end: 1 | -1;
  /** 1 if the current leaves the element, and −1 if it enters. */
  divergence: number;
}

export interface Element extends Shape {
  /** The index of its wire or plate. */
  part: number;
  /** The segment of that wire, or −1 on a plate, or −2 on ferrite. */
  segment: number;
  terms: Term[];
}

/** One end of an element, where an edge function passes. */
export interface Gate {
  element: Element;
  axis: 0 | 1;
  end: 1 | -1;
}

/** Current may flow between two gates, or from one gate into a perfect ground. */
export type Link = [Gate, Gate | undefined];

export type Structure = Omit<FieldModel, "feeds" | "loads">;

/** Into how many elements each of a wire's segments is cut. It rises by doubling, so that a sweep needs few meshes. */
export function piecesPerSegment(wire: Wire, wavelengthM: number): number {
  const ratio = distance(wire.fromM, wire.toM) / (wire.segments ?? 1) / (wavelengthM / 32);
  return (wire.refinement ?? 1) * 2 ** Math.max(0, Math.ceil(Math.log2(ratio)));
}

/** The cells' borders along one side of a plate, from 0 to 1. */
export function cellBorders({ cells, grading }: Plate, axis: number): number[] {
  const even = Array.from({ length: cells[axis] + 1 }, (_, i) => i / cells[axis]);
  return grading === "uniform" ? even : even.map((t) => (1 - Math.cos(Math.PI * t)) / 2);
}

function meshPlate(plate: Plate, part: number, elements: Element[], links: Link[]): void {
  const [s, t] = [cellBorders(plate, 0), cellBorders(plate, 1)];
  for (let i = 0; i < plate.cells[0]; i++) {
    for (let j = 0; j < plate.cells[1]; j++) {
      const corner = shifted(shifted(plate.cornerM, plate.sideAM, s[i]), plate.sideBM, t[j]);
      const shape = cellShape(corner, scaled(plate.sideAM, s[i + 1] - s[i]), scaled(plate.sideBM, t[j + 1] - t[j]));
      const element = toElement(shape, part, -1);
      const link = (axis: 0 | 1, back: number): number =>
        links.push([
          { element: elements[elements.length - back], axis, end: 1 },
          { element, axis, end: -1 },
        ]);
      if (i > 0) link(0, plate.cells[1]);
      if (j > 0) link(1, 1);
      elements.push(element);
    }
  }
}

function toElement({ centre, sides, lengths, radius }: Shape, part: number, segment: number): Element {
  return { centre, sides, lengths, radius, part, segment, terms: [] };
}

/** The ends of wire elements, grouped by where they meet. Sorting along a skew line keeps the search short. */
export function junctions(elements: Element[]): Gate[][] {
  const ends = elements
    .flatMap((element) => ([-1, 1] as const).map((end): Gate => ({ element, axis: 0, end })))
    .map((gate) => {
      const point = pointOn(gate.element, gate.end / 2, 0);
      return { gate, point, key: dot(point, [0.8017, 0.5153, 0.3029]), taken: false };
    })
    .sort((a, b) => a.key - b.key);
  const groups: Gate[][] = [];
  ends.forEach((first, i) => {
    if (first.taken) return;
    const group = [first.gate];
    const tolerance = JOIN_TOLERANCE * first.gate.element.lengths[0];
    for (let j = i + 1; j < ends.length && ends[j].key - first.key <= tolerance; j++) {
      const allowed = Math.min(tolerance, JOIN_TOLERANCE * ends[j].gate.element.lengths[0]);
      if (ends[j].taken || distance(first.point, ends[j].point) > allowed) continue;
      ends[j].taken = true;
      group.push(ends[j].gate);
    }
    groups.push(group);
  });
  return groups;
}

/** One element for each segment that the user asked for. */
export function segmentsOf(wires: Wire[]): Element[] {
  return wires.flatMap(({ fromM, toM, radiusM, segments = 1 }, part) => {
    const at = (i: number): Vector => shifted(fromM, shifted(toM, fromM, -1), i / segments);
    return Array.from({ length: segments }, (_, i) => toElement(wireShape(at(i), at(i + 1), radiusM), part, i));
  });
}

/** Cuts a segment into `pieces` joined elements. */
function cut(segment: Element, pieces: number, links: Link[]): Element[] {
  const at = (i: number): Vector => pointOn(segment, i / pieces - 0.5, 0);
  const parts = Array.from({ length: pieces }, (_, i) =>
    toElement(wireShape(at(i), at(i + 1), segment.radius), segment.part, segment.segment),
  );
  for (let i = 1; i < pieces; i++) {
    links.push([
      { element: parts[i - 1], axis: 0, end: 1 },
      { element: parts[i], axis: 0, end: -1 },
    ]);
  }
  return parts;
}

export function meshStructure(structure: Structure, wavelengthM: number): { elements: Element[]; links: Link[] } {
  const { wires = [], plates = [], ground, groundContact = true } = structure;
  const segments = segmentsOf(wires);
  const groups = junctions(segments);
  const joined = new Set(groups.filter((group) => group.length > 1).flatMap((group) => group.map((g) => g.element)));
  const links: Link[] = [];
  // A segment that joins nothing needs two elements to carry any current.
  const pieces = new Map(
    segments.map((segment) => {
      const count = Math.max(piecesPerSegment(wires[segment.part], wavelengthM), joined.has(segment) ? 1 : 2);
      return [segment, cut(segment, count, links)];
    }),
  );
  for (const group of groups) {
    const { element, end } = group[0];
    const onGround = Math.abs(pointOn(element, end / 2, 0)[2]) <= JOIN_TOLERANCE * element.lengths[0];
    const gates = group.map((gate) => ({ ...gate, element: pieces.get(gate.element)!.at(gate.end > 0 ? -1 : 0)! }));
    if (onGround && ground.kind === "perfect" && groundContact) gates.forEach((gate) => links.push([gate, undefined]));
    else gates.slice(1).forEach((gate) => links.push([gates[0], gate]));
  }
  const elements = [...pieces.values()].flat();
  plates.forEach((plate, part) => meshPlate(plate, part, elements, links));
  return { elements, links };
}
