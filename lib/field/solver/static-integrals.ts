/**
 * ∬ f·g/R over two elements, where f and g are 1, ξ or η. The result's entry 3a + b pairs function a on the first
 * element with function b on the second. R includes the wires' radii (the reduced thin-wire kernel).
 */
import { gaussLegendre } from "../../numerics/gauss";
import type { Vector } from "../space";
import { distance, dot, pointOn, productRule, reach, shifted, type Shape } from "./element";

/** ∫ (1, ξ, η)/R over the inner element, seen from one point. */
const seen = new Float64Array(3);

function lineFrom(point: Vector, { centre, sides, lengths: [size] }: Shape, radius2: number): void {
  const offset = shifted(point, centre, -1);
  const along = dot(offset, sides[0]) / size;
  const across2 = Math.max(dot(offset, offset) - along * along, 0) + radius2;
  const low = -size / 2 - along;
  const high = size / 2 - along;
  const lowRange = Math.sqrt(low * low + across2);
  const highRange = Math.sqrt(high * high + across2);
  const logarithm = Math.log(stableSum(high, highRange, across2) / stableSum(low, lowRange, across2));
  seen[0] = logarithm / size;
  seen[1] = (highRange - lowRange + along * logarithm) / (size * size);
  seen[2] = 0;
}

/** u + √(u² + across²), without cancellation where u is negative. */
function stableSum(u: number, range: number, across2: number): number {
  return u >= 0 ? u + range : across2 / (range - u);
}

function rectangleFrom(point: Vector, { centre, sides, lengths }: Shape, radius2: number): void {
  const offset = shifted(point, centre, -1);
  const x = dot(offset, sides[0]) / lengths[0];
  const y = dot(offset, sides[1]) / lengths[1];
  // The floor keeps the logarithms finite in line with a side, where their factors vanish.
  const w2 = Math.max(dot(offset, offset) - x * x - y * y, 1e-40) + radius2;
  const w = Math.sqrt(w2);
  let plain = 0;
  let withU = 0;
  let withV = 0;
  for (let corner = 0; corner < 4; corner++) {
    const u = ((corner & 1) - 0.5) * lengths[0] - x;
    const v = ((corner >> 1) - 0.5) * lengths[1] - y;
    const sign = corner === 0 || corner === 3 ? 1 : -1;
    const range = Math.sqrt(u * u + v * v + w2);
    const logU = Math.log(stableSum(u, range, v * v + w2));
    const logV = Math.log(stableSum(v, range, u * u + w2));
    plain += sign * (u * logV + v * logU - (w2 > 1e-30 ? w * Math.atan((u * v) / (w * range)) : 0));
    withU += (sign * (v * range + (u * u + w2) * logV)) / 2;
    withV += (sign * (u * range + (v * v + w2) * logU)) / 2;
  }
  const area = lengths[0] * lengths[1];
  seen[0] = plain / area;
  seen[1] = (withU + x * plain) / (area * lengths[0]);
  seen[2] = (withV + y * plain) / (area * lengths[1]);
}

function accumulate(result: Float64Array, weight: number, xi: number, eta: number): void {
  for (let b = 0; b < 3; b++) {
    const value = weight * seen[b];
    result[b] += value;
    result[3 + b] += xi * value;
    result[6 + b] += eta * value;
  }
}

/** Bisects the outer wire until halving changes the integral by less than a millionth. */
function nearWire(outer: Shape, inner: Shape, radius2: number, result: Float64Array): void {
  const { nodes, weights } = gaussLegendre(4);
  const innerFrom = inner.lengths[1] > 0 ? rectangleFrom : lineFrom;
  const panel = (from: number, width: number): Float64Array => {
    const sum = new Float64Array(9);
    for (let i = 0; i < 4; i++) {
      innerFrom(pointOn(outer, from + width * nodes[i], 0), inner, radius2);
      accumulate(sum, width * weights[i], from + width * nodes[i], 0);
    }
    return sum;
  };
  const first = panel(-0.5, 1);
  const refine = (from: number, width: number, whole: Float64Array): void => {
    const left = panel(from, width / 2);
    const right = panel(from + width / 2, width / 2);
    if (Math.abs(left[0] + right[0] - whole[0]) > 1e-6 * first[0] && width * outer.lengths[0] > outer.radius / 4) {
      refine(from, width / 2, left);
      refine(from + width / 2, width / 2, right);
    } else for (let i = 0; i < 9; i++) result[i] += left[i] + right[i];
  };
  refine(-0.5, 1, first);
}

/** The substitution 3t² − 2t³ draws the points to the outer cell's rim, where the integrand goes as x·log x. */
function nearCell(outer: Shape, inner: Shape, result: Float64Array): void {
  const { nodes, weights } = gaussLegendre(7);
  const place = (t: number): number => t * t * (3 - 2 * t) - 0.5;
  const weight = (i: number): number => weights[i] * 6 * nodes[i] * (1 - nodes[i]);
  for (let i = 0; i < 7; i++) {
    for (let j = 0; j < 7; j++) {
      rectangleFrom(pointOn(outer, place(nodes[i]), place(nodes[j])), inner, 0);
      accumulate(result, weight(i) * weight(j), place(nodes[i]), place(nodes[j]));
    }
  }
}

function orderFor(sizeOverGap: number): number {
  return sizeOverGap === 0 ? 1 : sizeOverGap < 0.3 ? 2 : sizeOverGap < 0.8 ? 3 : 4;
}

function far(outer: Shape, inner: Shape, radius2: number, gap: number, result: Float64Array): void {
  const outerRule = productRule(orderFor(outer.lengths[0] / gap), orderFor(outer.lengths[1] / gap));
  const rule = productRule(orderFor(inner.lengths[0] / gap), orderFor(inner.lengths[1] / gap));
  const a = outer.sides[0];
  const b = outer.sides[1];
  const c = inner.sides[0];
  const d = inner.sides[1];
  for (let i = 0; i < outerRule.length; i += 3) {
    const xi = outerRule[i];
    const eta = outerRule[i + 1];
    const x = outer.centre[0] - inner.centre[0] + xi * a[0] + eta * b[0];
    const y = outer.centre[1] - inner.centre[1] + xi * a[1] + eta * b[1];
    const z = outer.centre[2] - inner.centre[2] + xi * a[2] + eta * b[2];
    let plain = 0;
    let withXi = 0;
    let withEta = 0;
    for (let j = 0; j < rule.length; j += 3) {
      const dx = x - rule[j] * c[0] - rule[j + 1] * d[0];
      const dy = y - rule[j] * c[1] - rule[j + 1] * d[1];
      const dz = z - rule[j] * c[2] - rule[j + 1] * d[2];
      const value = rule[j + 2] / Math.sqrt(dx * dx + dy * dy + dz * dz + radius2);
      plain += value;
      withXi += value * rule[j];
      withEta += value * rule[j + 1];
    }
    seen[0] = plain;
    seen[1] = withXi;
    seen[2] = withEta;
    accumulate(result, outerRule[i + 2], xi, eta);
  }
}

export function pairIntegrals(first: Shape, second: Shape, result: Float64Array): void {
  for (let i = 0; i < 9; i++) result[i] = 0;
  const radius2 = (first.radius ** 2 + second.radius ** 2) / 2;
  const firstReach = reach(first);
  const secondReach = reach(second);
  const gap = distance(first.centre, second.centre) - firstReach - secondReach;
  if (gap > Math.max(firstReach, secondReach)) return far(first, second, radius2, gap, result);

  // The inner integral has a closed form. The outer one is numerical, so it gets the wire, or else the smaller.
  const swap = first.radius > 0 === second.radius > 0 ? secondReach < firstReach : second.radius > 0;
  const [outer, inner] = swap ? [second, first] : [first, second];
  if (outer.radius > 0) nearWire(outer, inner, radius2, result);
  else nearCell(outer, inner, result);
  if (swap) result.set([0, 3, 6, 1, 4, 7, 2, 5, 8].map((i) => result[i]));
}
