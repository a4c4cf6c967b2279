/**
 * ∬ f·g/R over two elements, where f and g are 1, ξ or η. R includes the wires' radii (the reduced thin-wire kernel).
 * Entry 3f + g of `integrals` pairs function f on the first element with function g on the second.
 */
import { C } from "./complex";
import { gaussRule, node, weight } from "./rules";
import { Shape } from "./shape";
import { integrals } from "./thread";

let radius2: f64 = 0;
/** A point of the outer element, from the inner one's centre; and ∫ (1, ξ, η)/R over the inner one, seen from there. */
let x: f64 = 0;
let y: f64 = 0;
let z: f64 = 0;
let plain: f64 = 0;
let withXi: f64 = 0;
let withEta: f64 = 0;

class Outer {
  @inline static moveTo(outer: Shape, inner: Shape, xi: f64, eta: f64): void {
    x = outer.x - inner.x + xi * outer.ax + eta * outer.bx;
    y = outer.y - inner.y + xi * outer.ay + eta * outer.by;
    z = outer.z - inner.z + xi * outer.az + eta * outer.bz;
  }

  @inline static accumulate(share: f64, xi: f64, eta: f64): void {
    Outer.addRow(integrals, share);
    Outer.addRow(integrals + 24, share * xi);
    Outer.addRow(integrals + 48, share * eta);
  }

  @inline private static addRow(row: usize, factor: f64): void {
    store<f64>(row, load<f64>(row) + factor * plain);
    store<f64>(row, load<f64>(row, 8) + factor * withXi, 8);
    store<f64>(row, load<f64>(row, 16) + factor * withEta, 16);
  }
}

/** u + √(u² + across²), without cancellation where u is negative. */
function stableSum(u: f64, range: f64, across2: f64): f64 {
  return u >= 0 ? u + range : across2 / (range - u);
}

/** ∫ du/√(u² + across²), given that root at both ends. */
function alongSide(low: f64, lowRange: f64, high: f64, highRange: f64, across2: f64): f64 {
  return Math.log(stableSum(high, highRange, across2) / stableSum(low, lowRange, across2));
}

/** atan(c/d) − atan(a/b), where b and d are positive. */
function angleBetween(a: f64, b: f64, c: f64, d: f64): f64 {
  return Math.atan2(c * b - a * d, b * d + a * c);
}

function integrateLine(inner: Shape): void {
  const size = inner.lengthA;
  const along = (x * inner.ax + y * inner.ay + z * inner.az) / size;
  const across2 = max(x * x + y * y + z * z - along * along, 0) + radius2;
  const low = -size / 2 - along;
  const high = size / 2 - along;
  const lowRange = Math.sqrt(low * low + across2);
  const highRange = Math.sqrt(high * high + across2);
  const logarithm = alongSide(low, lowRange, high, highRange, across2);
  plain = logarithm / size;
  withXi = (highRange - lowRange + along * logarithm) / (size * size);
  withEta = 0;
}

function integrateRectangle(inner: Shape): void {
  const alongA = (x * inner.ax + y * inner.ay + z * inner.az) / inner.lengthA;
  const alongB = (x * inner.bx + y * inner.by + z * inner.bz) / inner.lengthB;
  // The floor keeps the logarithms finite in line with a side, where their factors vanish.
  const w2 = max(x * x + y * y + z * z - alongA * alongA - alongB * alongB, 1e-40) + radius2;
  const u0 = -0.5 * inner.lengthA - alongA;
  const u1 = 0.5 * inner.lengthA - alongA;
  const v0 = -0.5 * inner.lengthB - alongB;
  const v1 = 0.5 * inner.lengthB - alongB;
  const r00 = Math.sqrt(u0 * u0 + v0 * v0 + w2);
  const r01 = Math.sqrt(u0 * u0 + v1 * v1 + w2);
  const r10 = Math.sqrt(u1 * u1 + v0 * v0 + w2);
  const r11 = Math.sqrt(u1 * u1 + v1 * v1 + w2);
  const atU0 = alongSide(v0, r00, v1, r01, u0 * u0 + w2);
  const atU1 = alongSide(v0, r10, v1, r11, u1 * u1 + w2);
  const atV0 = alongSide(u0, r00, u1, r10, v0 * v0 + w2);
  const atV1 = alongSide(u0, r01, u1, r11, v1 * v1 + w2);
  let sum = u1 * atU1 - u0 * atU0 + v1 * atV1 - v0 * atV0;
  if (w2 > 1e-14) {
    const w = Math.sqrt(w2);
    sum -= w * (angleBetween(u1 * v0, w * r10, u1 * v1, w * r11) - angleBetween(u0 * v0, w * r00, u0 * v1, w * r01));
  }
  const withU = (v1 * (r11 - r01) - v0 * (r10 - r00) + (u1 * u1 + w2) * atU1 - (u0 * u0 + w2) * atU0) / 2;
  const withV = (u1 * (r11 - r10) - u0 * (r01 - r00) + (v1 * v1 + w2) * atV1 - (v0 * v0 + w2) * atV0) / 2;
  const area = inner.lengthA * inner.lengthB;
  plain = sum / area;
  withXi = (withU + alongA * sum) / (area * inner.lengthA);
  withEta = (withV + alongB * sum) / (area * inner.lengthB);
}

/** Adds `sign` times a stretch of the outer wire to the result, and returns the stretch's ∬ 1/R. */
function addPanel(outer: Shape, inner: Shape, middle: f64, width: f64, sign: f64): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < 4; i++) {
    const xi = middle + width * node(4, i);
    Outer.moveTo(outer, inner, xi, 0);
    if (inner.radius > 0) integrateLine(inner);
    else integrateRectangle(inner);
    Outer.accumulate(sign * width * weight(4, i), xi, 0);
    sum += width * weight(4, i) * plain;
  }
  return sum;
}

/** Adds a stretch's two halves, and halves those in turn until that changes the integral by less than `tolerance`. */
function bisect(outer: Shape, inner: Shape, middle: f64, width: f64, whole: f64, tolerance: f64): void {
  const left = addPanel(outer, inner, middle - width / 4, width / 2, 1);
  const right = addPanel(outer, inner, middle + width / 4, width / 2, 1);
  if (Math.abs(left + right - whole) <= tolerance || width * outer.lengthA <= outer.radius / 4) return;
  for (let side: f64 = -1; side <= 1; side += 2) {
    const half = middle + (side * width) / 4;
    bisect(outer, inner, half, width / 2, addPanel(outer, inner, half, width / 2, -1), tolerance);
  }
}

/** The substitution t → 3t/2 − 2t³ draws the points to the outer cell's rim, where the integrand goes as x·log x. */
function addNearCell(outer: Shape, inner: Shape): void {
  for (let i = 0; i < 7; i++) {
    for (let j = 0; j < 7; j++) {
      const s = node(7, i);
      const t = node(7, j);
      const xi = s * (1.5 - 2 * s * s);
      const eta = t * (1.5 - 2 * t * t);
      Outer.moveTo(outer, inner, xi, eta);
      integrateRectangle(inner);
      Outer.accumulate(weight(7, i) * (1.5 - 6 * s * s) * weight(7, j) * (1.5 - 6 * t * t), xi, eta);
    }
  }
}

function orderFor(size: f64, gap: f64): i32 {
  return size == 0 ? 1 : size < 0.3 * gap ? 2 : size < 0.8 * gap ? 3 : 4;
}

/** By Gauss's rule, two points at a time. */
function sumOverInner(inner: Shape, orderA: i32, orderB: i32): void {
  let sum = f64x2.splat(0);
  let sumXi = sum;
  let sumEta = sum;
  for (let n = 0; n < orderB; n++) {
    const eta = node(orderB, n);
    for (let m = 0; m < orderA; m += 2) {
      const xi = v128.load(gaussRule(orderA) + 8 * m);
      const dx = C.addScaled(f64x2.splat(eta * inner.bx - x), xi, inner.ax);
      const dy = C.addScaled(f64x2.splat(eta * inner.by - y), xi, inner.ay);
      const dz = C.addScaled(f64x2.splat(eta * inner.bz - z), xi, inner.az);
      const range2 = C.addLanes(C.addLanes(C.addLanes(f64x2.splat(radius2), dx, dx), dy, dy), dz, dz);
      const share = C.scale(v128.load(gaussRule(orderA) + 8 * m, 128), weight(orderB, n));
      const value = f64x2.div(share, f64x2.sqrt(range2));
      sum = C.add(sum, value);
      sumXi = C.addLanes(sumXi, value, xi);
      sumEta = C.addScaled(sumEta, value, eta);
    }
  }
  plain = C.total(sum);
  withXi = C.total(sumXi);
  withEta = C.total(sumEta);
}

/** The commonest case by far: two distant wires, with two points on each. */
function setDistantWires(outer: Shape, inner: Shape): void {
  const nodes = v128.load(gaussRule(2));
  const xi = C.im(nodes);
  const dx = C.addScaled(f64x2.splat(x), nodes, outer.ax);
  const dy = C.addScaled(f64x2.splat(y), nodes, outer.ay);
  const dz = C.addScaled(f64x2.splat(z), nodes, outer.az);
  const low = Pair.quarterOverRange(dx, dy, dz, inner, xi);
  const high = Pair.quarterOverRange(dx, dy, dz, inner, -xi);
  const sum = C.add(low, high);
  const slope = C.scale(C.sub(high, low), xi);
  v128.store(integrals, C.of(C.total(sum), C.total(slope)));
  v128.store(integrals, C.of(C.total(f64x2.mul(sum, nodes)), C.total(f64x2.mul(slope, nodes))), 24);
}

class Pair {
  @inline static quarterOverRange(dx: v128, dy: v128, dz: v128, inner: Shape, back: f64): v128 {
    dx = C.add(dx, f64x2.splat(back * inner.ax));
    dy = C.add(dy, f64x2.splat(back * inner.ay));
    dz = C.add(dz, f64x2.splat(back * inner.az));
    const range2 = C.addLanes(C.addLanes(C.addLanes(f64x2.splat(radius2), dx, dx), dy, dy), dz, dz);
    return f64x2.div(f64x2.splat(0.25), f64x2.sqrt(range2));
  }
}

function addFar(outer: Shape, inner: Shape, gap: f64): void {
  const outerA = orderFor(outer.lengthA, gap);
  const outerB = orderFor(outer.lengthB, gap);
  const innerA = orderFor(inner.lengthA, gap);
  const innerB = orderFor(inner.lengthB, gap);
  if (outerA * innerA == 4 && outerB * innerB == 1) return setDistantWires(outer, inner);
  for (let j = 0; j < outerB; j++) {
    for (let i = 0; i < outerA; i++) {
      Outer.moveTo(outer, inner, node(outerA, i), node(outerB, j));
      sumOverInner(inner, innerA, innerB);
      Outer.accumulate(weight(outerA, i) * weight(outerB, j), node(outerA, i), node(outerB, j));
    }
  }
}

function exchange(a: i32, b: i32): void {
  const held = load<f64>(integrals + 8 * a);
  store<f64>(integrals + 8 * a, load<f64>(integrals + 8 * b));
  store<f64>(integrals + 8 * b, held);
}

export function integratePair(first: Shape, second: Shape): void {
  for (let i = 0; i < 5; i++) C.put(integrals, i, f64x2.splat(0));
  radius2 = (first.radius * first.radius + second.radius * second.radius) / 2;
  Outer.moveTo(first, second, 0, 0);
  const gap = Math.sqrt(x * x + y * y + z * z) - first.reach - second.reach;
  // The odd factor keeps regular grids away from the borders between rules, where rounding would break their symmetry.
  if (gap > 0.987 * max(first.reach, second.reach)) return addFar(first, second, 1.013 * gap);

  // The inner integral has a closed form. The outer one is numerical, so it gets the wire, or else the smaller.
  const swap = first.radius > 0 == second.radius > 0 ? second.reach < first.reach : second.radius > 0;
  const outer = swap ? second : first;
  const inner = swap ? first : second;
  if (outer.radius > 0) {
    const whole = addPanel(outer, inner, 0, 1, 0);
    bisect(outer, inner, 0, 1, whole, 1e-6 * whole);
  } else addNearCell(outer, inner);
  if (!swap) return;
  exchange(1, 3);
  exchange(2, 6);
  exchange(5, 7);
}
