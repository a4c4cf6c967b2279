/** The singular part of the matrix, with kernel 1/(4πR). It does not depend on frequency, so a sweep fills it once. */
import { dot, mirrored, type Shape } from "./element";
import type { Element } from "./mesh";
import { pairIntegrals } from "./static-integrals";

/** Each entry is a pair of reals: the direct interaction, then the one with the mirror image. */
export interface StaticTarget {
  /** B of the inductance matrix B + Bᵀ, between edge functions, with `order` columns. */
  square: Float64Array;
  order: number;
  /** The packed lower triangle of potential coefficients between elements. */
  potentials: Float64Array;
}

const integrals = new Float64Array(9);

function addPair(test: Element, source: Element, shape: Shape, lane: number, target: StaticTarget): number {
  pairIntegrals(test, shape, integrals);
  const { square, order } = target;
  const factor = (test === source ? 0.5 : 1) / (4 * Math.PI);
  for (let m = 0; m < test.terms.length; m++) {
    const mine = test.terms[m];
    const a = 3 * (mine.axis + 1);
    for (let n = 0; n < source.terms.length; n++) {
      const theirs = source.terms[n];
      const b = theirs.axis + 1;
      const overlap =
        ((mine.end * integrals[0]) / 2 + integrals[a]) * (theirs.end / 2) +
        ((mine.end * integrals[b]) / 2 + integrals[a + b]);
      const alignment = mine.divergence * theirs.divergence * dot(test.sides[mine.axis], shape.sides[theirs.axis]);
      square[2 * (mine.edge * order + theirs.edge) + lane] += factor * alignment * overlap;
    }
  }
  return integrals[0] / (4 * Math.PI);
}

/** Returns a function that adds the interactions of element i with elements 0 to i. */
export function staticFiller(elements: Element[], withImage: boolean, target: StaticTarget): (i: number) => void {
  const images = withImage ? elements.map((element) => ({ ...element, ...mirrored(element) })) : [];
  return (i) => {
    for (let j = 0, at = i * (i + 1); j <= i; j++, at += 2) {
      target.potentials[at] = addPair(elements[i], elements[j], elements[j], 0, target);
      if (withImage) target.potentials[at + 1] = addPair(elements[i], elements[j], images[j], 1, target);
    }
  };
}
