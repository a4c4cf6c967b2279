/** The singular part of the matrix. It does not depend on frequency, so a sweep fills it once. */
import { gaussLegendre } from "../../base/numerics/gauss";
import { mirrored, reach, type Shape } from "./element";
import type { Element } from "./mesh";
import type { Address, Workspace } from "./workspace";

const SHAPE_FLOATS = 14;
const TERM_FLOATS = 3;

/** Two packed triangles of zeros. Each entry is a pair of reals: the direct interaction, then the one with the image. */
export interface StaticTarget {
  inductances: Address;
  potentials: Address;
}

/** In the layout that assembly/static-fill.ts reads. */
function layOut(space: Workspace, elements: Element[], shapes: Shape[]): Address {
  let term = SHAPE_FLOATS * elements.length;
  const size = elements.reduce((sum, { terms }) => sum + TERM_FLOATS * terms.length, term);
  const address = space.allocate(8 * size);
  const [floats, integers] = [space.floats(address, size), space.integers(address, 2 * size)];
  shapes.forEach((shape, i) => {
    const { centre, sides, lengths, radius } = shape;
    floats.set([...centre, ...sides[0], ...sides[1], ...lengths, radius, reach(shape)], SHAPE_FLOATS * i);
    const firstTerm = address + 8 * term;
    for (const { edge, axis, end, divergence } of elements[i].terms) {
      floats.set([end / 2, divergence], term);
      integers.set([edge, axis], 2 * (term + 2));
      term += TERM_FLOATS;
    }
    integers.set([firstTerm, address + 8 * term], 2 * (SHAPE_FLOATS * (i + 1) - 1));
  });
  return address;
}

/** Returns a function that adds the interactions of element i with elements 0 to i. Allocates from `space`. */
export function staticFiller(
  space: Workspace,
  elements: Element[],
  withImage: boolean,
  { inductances, potentials }: StaticTarget,
): (i: number) => void {
  const { kernels } = space;
  for (let order = 1; order < 8; order++) {
    const { nodes, weights } = gaussLegendre(order);
    const points = [...nodes].flatMap((node, i) => [node - 0.5, weights[i]]);
    space.floats(kernels.GAUSS_RULES.value + 128 * order, 2 * order).set(points);
  }
  const direct = layOut(space, elements, elements);
  const images = withImage ? layOut(space, elements, elements.map(mirrored)) : undefined;
  return (i) => {
    kernels.fillStaticRow(direct, direct, i, inductances, potentials);
    if (images) kernels.fillStaticRow(direct, images, i, inductances + 8, potentials + 8);
  };
}
