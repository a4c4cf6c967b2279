/** A quadrature rule on [0, 1], whose weights sum to 1. */
export interface Rule {
  nodes: Float64Array;
  weights: Float64Array;
}

const rules: Rule[] = [];

/** The Gauss–Legendre rule of `order` points, by Newton's method on the Legendre polynomial. */
export function gaussLegendre(order: number): Rule {
  if (rules[order]) return rules[order];
  const rule = { nodes: new Float64Array(order), weights: new Float64Array(order) };
  for (let i = 0; i < order; i++) {
    let x = Math.cos((Math.PI * (i + 0.75)) / (order + 0.5));
    let slope = 1;
    for (let step = 0; step < 8; step++) {
      let [previous, value] = [1, x];
      for (let n = 2; n <= order; n++) [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
      slope = (order * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    rule.nodes[i] = (1 - x) / 2;
    rule.weights[i] = 1 / ((1 - x * x) * slope * slope);
  }
  return (rules[order] = rule);
}
