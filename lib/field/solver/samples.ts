/** The quadrature points for the smooth part of the matrix, in the layout that assembly/fill.ts reads. */
import { abs } from "../../base/numerics/complex";
import type { Basis } from "./basis";
import { bounds, pointOn, productRule } from "./element";
import type { Medium } from "./medium";
import type { Element } from "./mesh";
import type { Address, Workspace } from "./workspace";

const SAMPLE_FLOATS = 10;
const TERM_FLOATS = 5;

/** Midpoints serve unless a side is long against the wavelength, its own conductor, or its height over lossy ground. */
function orderAlong(element: Element, axis: number, conductorSizeM: number, { k, soil }: Medium): number {
  const side = element.lengths[axis];
  const order = k * side > 0.12 || side > 0.15 * conductorSizeM ? 2 : 1;
  if (!soil) return order;
  const imageDistance = 2 * Math.max(bounds([element]).low[2], 0);
  const forGround = Math.ceil((side / imageDistance) * (abs(soil.k) * side > 0.5 ? 1 : 0.5));
  return Math.max(order, Math.min(forGround, element.radius > 0 ? 8 : 3));
}

/** Allocates from `space`. */
export function layOutSamples(space: Workspace, basis: Basis, medium: Medium): { samples: Address; count: number } {
  const rules = basis.elements.map((element, i) => {
    const along = (axis: number): number => orderAlong(element, axis, basis.conductorSizesM[i], medium);
    return productRule(along(0), element.radius > 0 ? 1 : along(1));
  });
  const count = rules.reduce((sum, rule) => sum + rule.length / 3, 0);
  const termCount = rules.reduce((sum, rule, i) => sum + (rule.length / 3) * basis.elements[i].terms.length, 0);
  const size = SAMPLE_FLOATS * count + TERM_FLOATS * termCount;
  const samples = space.allocate(8 * size);
  const floats = space.floats(samples, size);
  const integers = space.integers(samples, 2 * size);

  let [sample, term, edges] = [0, SAMPLE_FLOATS * count, 0];
  basis.elements.forEach((element, index) => {
    const rule = rules[index];
    const upright = element.sides[0][2] !== 0 || element.sides[1][2] !== 0;
    for (let i = 0; i < rule.length; i += 3, sample += SAMPLE_FLOATS) {
      const weight = rule[i + 2];
      const firstTerm = samples + 8 * term;
      for (const { edge, axis, end, divergence } of element.terms) {
        const moment = weight * divergence * (end / 2 + rule[i + axis]);
        for (let c = 0; c < 3; c++) floats[term + c] = moment * element.sides[axis][c];
        floats[term + 3] = weight * divergence;
        integers[2 * (term + 4)] = edge;
        edges = Math.max(edges, edge + 1);
        term += TERM_FLOATS;
      }
      floats.set(pointOn(element, rule[i], rule[i + 1]), sample);
      floats[sample + 3] = weight;
      integers.set([index, Number(upright), firstTerm, samples + 8 * term, edges], 2 * (sample + 4));
    }
  });
  return { samples, count };
}
