/** Fields of point currents and charges. */
import { C, floatAt, integerAt } from "./complex";
import { Green, PLACE_BYTES, findGreens, putPlace } from "./green";
import { LAYERS_BYTES, Reach, interpolate, layerAt, locate, prepareLayers } from "./layers";
import { Medium, Table, useMedium } from "./medium";
import { Shape } from "./shape";
import { Currents, SOURCE_BYTES, rises, sourceCount, writePatch } from "./sources";

/** The observer, and its six complex sums: E/(−jωμ0) and H. */
let x: f64 = 0;
let y: f64 = 0;
let z: f64 = 0;
let sum: usize = 0;

/** Sources taken at a time, and the room for their Green's functions. */
const BATCH = 32;
let places: usize = 0;

function addBatch(source: usize, count: i32): void {
  let ex = C.at(sum, 0);
  let ey = C.at(sum, 1);
  let ez = C.at(sum, 2);
  let hx = C.at(sum, 3);
  let hy = C.at(sum, 4);
  let hz = C.at(sum, 5);
  for (let at = places; count-- > 0; source += SOURCE_BYTES, at += PLACE_BYTES) {
    const dx = x - load<f64>(source);
    const dy = y - load<f64>(source, 8);
    const mx = C.at(source, 2);
    const my = C.at(source, 3);
    const divergence = C.at(source, 5);
    let scalarR = C.mul(C.at(at, Green.ChargeR), divergence);
    let verticalR = C.mul(C.at(at, Green.CrossR), divergence);
    ez = C.add(ez, C.mul(C.at(at, Green.ChargeEz), divergence));
    if (rises(source)) {
      const mz = C.at(source, 4);
      scalarR = C.sub(scalarR, C.mul(C.at(at, Green.CrossR), mz));
      verticalR = C.add(verticalR, C.mul(C.at(at, Green.UprightR), mz));
      ez = C.add(ez, C.mul(C.at(at, Green.UprightEz), mz));
    }
    ex = C.add(ex, C.addScaled(C.mul(C.at(at, Green.Level), mx), scalarR, dx));
    ey = C.add(ey, C.addScaled(C.mul(C.at(at, Green.Level), my), scalarR, dy));
    hx = C.add(hx, C.sub(C.scale(verticalR, dy), C.mul(C.at(at, Green.LevelZ), my)));
    hy = C.add(hy, C.sub(C.mul(C.at(at, Green.LevelZ), mx), C.scale(verticalR, dx)));
    hz = C.add(hz, C.mul(C.at(at, Green.LevelR), C.sub(C.scale(my, dx), C.scale(mx, dy))));
  }
  C.put(sum, 0, ex);
  C.put(sum, 1, ey);
  C.put(sum, 2, ez);
  C.put(sum, 3, hx);
  C.put(sum, 4, hy);
  C.put(sum, 5, hz);
}

/** Each batch is either interpolated or worked out. */
function addSources(from: usize, to: usize): void {
  while (from < to) {
    let layer = layerAt(floatAt(from, 2));
    const interpolated = layer.cells != 0;
    let count = 0;
    for (let source = from; source < to && count < BATCH; source += SOURCE_BYTES, count++) {
      const height = floatAt(source, 2);
      if (height != layer.height || layer.cells == 0) layer = layerAt(height);
      if ((layer.cells != 0) != interpolated) break;
      const rho2 = C.norm(C.sub(C.of(x, y), v128.load(source)));
      if (interpolated) locate(places + PLACE_BYTES * count, layer, Math.sqrt(rho2));
      else putPlace(places + PLACE_BYTES * count, rho2, height);
    }
    if (interpolated) interpolate(places, from, count);
    else findGreens(places, count, z);
    addBatch(from, count);
    from += SOURCE_BYTES * count;
  }
}

/** Two Gauss points integrate a side to about 1e-4 from this many of its lengths away. */
const CLEARANCE: f64 = 4;

function distanceTo(shape: Shape, xi: f64, eta: f64): f64 {
  const dx = shape.x + xi * shape.ax + eta * shape.bx - x;
  const dy = shape.y + xi * shape.ay + eta * shape.by - y;
  const dz = shape.z + xi * shape.az + eta * shape.bz - z;
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}

/** Adds a patch of an element, halved until each part is small against its distance from the observer. */
function addPatch(currents: Currents, index: i32, xi: f64, eta: f64, width: f64, height: f64, room: usize): void {
  const shape = Shape.at(currents.shapes, index);
  const a = width * shape.lengthA;
  const b = height * shape.lengthB;
  if (CLEARANCE * max(a, b) <= distanceTo(shape, xi, eta)) {
    writePatch(currents, index, xi, eta, width, height, room);
    return addSources(room, room + SOURCE_BYTES * sourceCount(shape));
  }
  for (let side: f64 = -0.25; side < 0.5; side += 0.5) {
    if (a > b) addPatch(currents, index, xi + side * width, eta, width / 2, height, room);
    else addPatch(currents, index, xi, eta + side * height, width, height / 2, room);
  }
}

/** Only an element that is near the observer is cut finer. */
function addElements(currents: Currents, room: usize): void {
  let from = currents.sources;
  let at = from;
  for (let i = 0; i < currents.elements; i++) {
    const shape = Shape.at(currents.shapes, i);
    const next = at + SOURCE_BYTES * sourceCount(shape);
    if (distanceTo(shape, 0, 0) < 2 * CLEARANCE * shape.reach) {
      addSources(from, at);
      addPatch(currents, i, 0, 0, 1, 1, room);
      from = next;
    }
    at = next;
  }
  addSources(from, at);
}

/** Some points at one height that share a medium and a set of sources. */
@unmanaged
class Observers extends Reach {
  medium: Medium;
  currents: Currents;
  /** Proxies, or else the elements' own sources. */
  sources: usize;
  sourceCount: i32;
  /** Each point is 12 floats, of which the first two are its x and y. Its sums replace them. */
  points: usize;
  count: i32;
}

/** The scratch memory of `radiate`, before the slices of the ground's table. */
export function radiationBytes(): i32 {
  return BATCH * PLACE_BYTES + 4 * SOURCE_BYTES + LAYERS_BYTES;
}

export function radiate(task: i32, scratch: usize, all: usize): void {
  const observers = changetype<Observers>(integerAt(all, task));
  const from = observers.sources;
  const to = from + SOURCE_BYTES * observers.sourceCount;
  const room = scratch + BATCH * PLACE_BYTES;
  places = scratch;
  z = observers.z;
  useMedium(observers.medium, scratch + radiationBytes(), true);
  prepareLayers(from, to, observers, observers.count, room + 4 * SOURCE_BYTES, places);
  for (let i = 0; i < observers.count; i++) {
    sum = observers.points + 96 * i;
    x = floatAt(sum, 0);
    y = floatAt(sum, 1);
    memory.fill(sum, 0, 96);
    Table.leave();
    if (from == observers.currents.sources) addElements(observers.currents, room);
    else addSources(from, to);
  }
}
