/** Solved currents as point sources: at the elements' Gauss points, or gathered onto a grid for distant observers. */
import { C, floatAt, integerAt, putFloat } from "./complex";
import { node } from "./rules";
import { Shape, TERM_BYTES, Term } from "./shape";

/** Position and padding, then complex x, y and z moments and a complex divergence. */
export const SOURCE_BYTES = 96;

/** Whether a source has a vertical moment. */
export function rises(source: usize): bool {
  return (load<u64>(source, 64) | load<u64>(source, 72)) << 1 != 0;
}

/** The currents at one frequency. */
@unmanaged
export class Currents {
  shapes: usize;
  elements: i32;
  edges: usize;
  divergences: usize;
  /** Every element's sources, in order. */
  sources: usize;
}

export function sourceCount(shape: Shape): i32 {
  return shape.radius > 0 ? 2 : 4;
}

/** Writes the sources of a rectangle in an element's own coordinates, given by its middle and its widths. */
export function writePatch(
  currents: Currents,
  index: i32,
  xi: f64,
  eta: f64,
  width: f64,
  height: f64,
  at: usize,
): void {
  const shape = Shape.at(currents.shapes, index);
  const count = sourceCount(shape);
  const weight = (width * height) / <f64>count;
  for (let i = 0; i < count; i++, at += SOURCE_BYTES) {
    const s = xi + width * node(2, i & 1);
    const t = count == 2 ? 0 : eta + height * node(2, i >> 1);
    let alongA = f64x2.splat(0);
    let alongB = alongA;
    for (let place = shape.firstTerm; place < shape.endTerm; place += TERM_BYTES) {
      const term = changetype<Term>(place);
      const current = C.scale(C.at(currents.edges, term.edge), weight * term.divergence);
      if (term.axis) alongB = C.addScaled(alongB, current, term.halfEnd + t);
      else alongA = C.addScaled(alongA, current, term.halfEnd + s);
    }
    for (let c = 0; c < 3; c++) {
      putFloat(at, c, floatAt(changetype<usize>(shape), c) + s * shape.side(0, c) + t * shape.side(1, c));
      C.put(at, 2 + c, C.addScaled(C.scale(alongA, shape.side(0, c)), alongB, shape.side(1, c)));
    }
    C.put(at, 5, C.scale(C.at(currents.divergences, index), weight));
  }
}

export function writeSources(task: i32, _scratch: usize, all: usize): void {
  const currents = changetype<Currents>(integerAt(all, task));
  for (let i = 0, at = currents.sources; i < currents.elements; i++) {
    writePatch(currents, i, 0, 0, 1, 1, at);
    at += SOURCE_BYTES * sourceCount(Shape.at(currents.shapes, i));
  }
}

/** A grid of proxies, with x running fastest and z slowest. */
@unmanaged
class Cloud {
  sources: usize;
  count: i32;
  proxies: usize;
  /** For x, y and z: the number of nodes, and where their coordinates are. */
  countX: i32;
  nodesX: usize;
  countY: i32;
  nodesY: usize;
  countZ: i32;
  nodesZ: usize;
}

/** The most nodes along an axis. */
const MOST_NODES = 32;

/** Writes the reciprocals of the denominators of Lagrange's polynomials after the room for their values. */
function prepareLagrange(nodes: usize, count: i32, values: usize): void {
  for (let i = 0; i < count; i++) {
    let product: f64 = 1;
    for (let j = 0; j < count; j++) if (j != i) product *= floatAt(nodes, i) - floatAt(nodes, j);
    putFloat(values, MOST_NODES + i, 1 / product);
  }
}

function lagrange(nodes: usize, count: i32, x: f64, values: usize): void {
  let product: f64 = 1;
  for (let i = 0; i < count; product *= x - floatAt(nodes, i++))
    putFloat(values, i, product * floatAt(values, MOST_NODES + i));
  product = 1;
  for (let i = count - 1; i >= 0; product *= x - floatAt(nodes, i--)) putFloat(values, i, product * floatAt(values, i));
}

/** Adds weight·(the strengths of one source) to another. */
function addStrengths(target: usize, source: usize, weight: f64): void {
  const factor = f64x2.splat(weight);
  v128.store(target, C.addLanes(v128.load(target, 32), v128.load(source, 32), factor), 32);
  v128.store(target, C.addLanes(v128.load(target, 48), v128.load(source, 48), factor), 48);
  v128.store(target, C.addLanes(v128.load(target, 64), v128.load(source, 64), factor), 64);
  v128.store(target, C.addLanes(v128.load(target, 80), v128.load(source, 80), factor), 80);
}

/**
 * Shares every source among the proxies, by the weights that would interpolate a field from them to it. A run of
 * sources at one height is gathered onto one layer first. `scratch` holds 2 kB and a layer.
 */
export function gatherCloud(task: i32, scratch: usize, clouds: usize): void {
  const cloud = changetype<Cloud>(integerAt(clouds, task));
  const alongX = scratch;
  const alongY = alongX + 16 * MOST_NODES;
  const alongZ = alongY + 16 * MOST_NODES;
  const layer = scratch + 2048;
  const layerBytes: usize = SOURCE_BYTES * cloud.countX * cloud.countY;
  prepareLagrange(cloud.nodesX, cloud.countX, alongX);
  prepareLagrange(cloud.nodesY, cloud.countY, alongY);
  prepareLagrange(cloud.nodesZ, cloud.countZ, alongZ);
  memory.fill(cloud.proxies, 0, layerBytes * cloud.countZ);
  for (let source = cloud.sources, end = source + SOURCE_BYTES * cloud.count; source < end;) {
    const z = floatAt(source, 2);
    memory.fill(layer, 0, layerBytes);
    for (; source < end && floatAt(source, 2) == z; source += SOURCE_BYTES) {
      lagrange(cloud.nodesX, cloud.countX, floatAt(source, 0), alongX);
      lagrange(cloud.nodesY, cloud.countY, floatAt(source, 1), alongY);
      for (let j = 0, at = layer; j < cloud.countY; j++) {
        for (let i = 0; i < cloud.countX; i++, at += SOURCE_BYTES)
          addStrengths(at, source, floatAt(alongX, i) * floatAt(alongY, j));
      }
    }
    lagrange(cloud.nodesZ, cloud.countZ, z, alongZ);
    for (let l = 0; l < cloud.countZ; l++) {
      for (let at: usize = 0; at < layerBytes; at += SOURCE_BYTES) {
        addStrengths(cloud.proxies + layerBytes * l + at, layer + at, floatAt(alongZ, l));
      }
    }
  }
  for (let n = 0, at = cloud.proxies; n < cloud.countX * cloud.countY * cloud.countZ; n++, at += SOURCE_BYTES) {
    putFloat(at, 0, floatAt(cloud.nodesX, n % cloud.countX));
    putFloat(at, 1, floatAt(cloud.nodesY, (n / cloud.countX) % cloud.countY));
    putFloat(at, 2, floatAt(cloud.nodesZ, n / (cloud.countX * cloud.countY)));
  }
}
