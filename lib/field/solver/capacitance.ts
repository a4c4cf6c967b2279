import { EPSILON0 } from "../../base/constants";
import { meshStructure } from "./mesh";
import type { FieldModel } from "./model";
import { staticFiller } from "./static-fill";
import { requireStructure } from "./validate";
import { COMPLEX_BYTES, Workspace } from "./workspace";

/** The capacitance of wires and plates held at one potential in free space, from the solver's potential coefficients. */
export function staticCapacitanceF(parts: Pick<FieldModel, "wires" | "plates">): number {
  const structure = { ...parts, ground: { kind: "free-space" } } as const;
  const wavelengthM = 1e6;
  requireStructure(structure, wavelengthM);
  const { elements } = meshStructure(structure, wavelengthM);
  const order = elements.length + (elements.length % 2);
  const space = new Workspace();
  const [factor, x] = [(order * (order + 1)) / 2, order].map((count) => space.allocate(count * COMPLEX_BYTES));
  // These elements carry no edge functions, so no inductance is written.
  const fillRow = staticFiller(space, elements, false, { inductances: 0, potentials: factor });
  const [matrix, charges] = [space.floats(factor, order * (order + 1)), space.floats(x, 2 * order)];
  matrix[matrix.length - 2] = 1; // Stays only in a row that pads the order.
  elements.forEach((_, i) => {
    fillRow(i);
    charges[2 * i] = EPSILON0;
  });
  space.kernels.factoriseRows(factor, 0, order);
  space.kernels.substitute(factor, order, x);
  return elements.reduce((sum, _, i) => sum + charges[2 * i], 0);
}
