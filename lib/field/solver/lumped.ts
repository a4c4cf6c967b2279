/** The sparse parts of the problem: feeds, loads and the metal's own impedance. */
import { scale, type Complex } from "../../base/numerics/complex";
import { testWithBasis, type Basis } from "./basis";
import { loadImpedance, sheetImpedance, wireImpedance } from "./impedances";
import type { Element } from "./mesh";
import type { FieldModel, SegmentAddress } from "./model";

/** For each edge function that crosses a segment, its mean current along the segment. */
export type Port = { edge: number; weight: number }[];

/** Feeds and loads act evenly along their segment. */
export function portFinder(basis: Basis): (address: SegmentAddress) => Port {
  const pieces = new Map<string, Element[]>();
  for (const element of basis.elements) {
    const key = `${element.part} ${element.segment}`;
    pieces.set(key, [...(pieces.get(key) ?? []), element]);
  }
  return ({ wire, segment = 0 }) =>
    pieces
      .get(`${wire} ${segment}`)!
      .flatMap(({ terms }, _, all) =>
        terms.map(({ edge, end, divergence }) => ({ edge, weight: (end * divergence) / (2 * all.length) })),
      );
}

/** The right-hand side for 1 V across a port, as `order` complex numbers. */
export function excitation(basis: Basis, port: Port, order: number): Float64Array {
  const vector = new Float64Array(2 * order);
  for (const { edge, weight } of port) vector[2 * edge] += weight;
  return testWithBasis(basis, vector, order);
}

/** Calls `add` with every impedance, in ohms, between two edge functions. Each pair comes in both orders. */
export function forEachImpedance(
  model: FieldModel,
  basis: Basis,
  loadPorts: Port[],
  omega: number,
  add: (row: number, column: number, ohms: Complex) => void,
): void {
  const ofWires = model.wires?.map(({ conductor, radiusM }) => conductor && wireImpedance(conductor, radiusM, omega));
  const ofPlates = model.plates?.map(
    (plate) => plate.conductor && sheetImpedance(plate.conductor, plate.thicknessM, omega),
  );
  for (const { part, radius, lengths, terms } of basis.elements.slice(0, basis.ferrite.firstElement)) {
    const impedance = (radius > 0 ? ofWires : ofPlates)![part];
    if (!impedance) continue;
    for (const a of terms) {
      const size = radius > 0 ? lengths[0] : lengths[a.axis] / lengths[1 - a.axis];
      for (const b of terms) {
        const overlap = a.divergence * b.divergence * ((a.end * b.end) / 4 + 1 / 12);
        if (a.axis === b.axis) add(a.edge, b.edge, scale(impedance, size * overlap));
      }
    }
  }
  model.loads?.forEach((load, i) => {
    const impedance = loadImpedance(load, omega);
    for (const a of loadPorts[i])
      for (const b of loadPorts[i]) add(a.edge, b.edge, scale(impedance, a.weight * b.weight));
  });
}
