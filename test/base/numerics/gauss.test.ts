import { test } from "node:test";
import { gaussLegendre } from "../../../lib/base/numerics/gauss";
import { assertClose } from "../../helpers";

test("a rule of n points integrates x^(2n−1) exactly (closed form, to rounding)", () => {
  for (const n of [1, 2, 3, 8, 16, 40]) {
    const { nodes, weights } = gaussLegendre(n);
    const sum = nodes.reduce((total, x, i) => total + weights[i] * x ** (2 * n - 1), 0);
    assertClose(sum, 1 / (2 * n), 1e-14);
  }
});
