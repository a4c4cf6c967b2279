/** Fields of point currents and charges, from the same potentials as the matrix. */
import { C, floatAt, integerAt } from "./complex";
import {
  Medium,
  Table,
  chargeImage,
  chargeShare,
  currentImage,
  hasImage,
  hasTable,
  rowOf,
  useMedium,
  wavenumber,
} from "./medium";
import { Shape } from "./shape";
import { Currents, SOURCE_BYTES, sourceCount, writePatch } from "./sources";
import { cosines, sincos, sines } from "./waves";

/** The observer, and its six complex sums: E/(−jωμ0) and H. */
let x: f64 = 0;
let y: f64 = 0;
let z: f64 = 0;
let sum: usize = 0;

/** Sources taken at a time, and for each its Green's function, the image's, their slopes, ρ and its row in the table. */
const BATCH = 64;
const WAVE_BYTES = 80;
let waves: usize = 0;

/** The gradient of a Green's function is its slope times the vector from the source. Short loops overlap best. */
function findWaves(sources: usize, count: i32): void {
  for (let i = 0, at = waves; i < count; i++, sources += SOURCE_BYTES, at += WAVE_BYTES) {
    const offset = C.sub(C.of(x, y), v128.load(sources));
    const rho2 = C.norm(offset);
    const heights = C.of(z - load<f64>(sources, 16), z + load<f64>(sources, 16));
    const distances = f64x2.sqrt(C.addLanes(f64x2.splat(rho2), heights, heights));
    const inverses = f64x2.div(f64x2.splat(1), distances);
    sincos(C.scale(distances, wavenumber));
    const re = f64x2.mul(cosines, C.scale(inverses, 0.25 / Math.PI));
    const im = f64x2.mul(sines, C.scale(inverses, -0.25 / Math.PI));
    const slopeRe = f64x2.mul(inverses, C.sub(C.scale(im, wavenumber), f64x2.mul(re, inverses)));
    const slopeIm = f64x2.mul(inverses, C.sub(C.scale(re, -wavenumber), f64x2.mul(im, inverses)));
    C.put(at, 0, v128.shuffle<f64>(re, im, 0, 2));
    C.put(at, 1, v128.shuffle<f64>(re, im, 1, 3));
    C.put(at, 2, v128.shuffle<f64>(slopeRe, slopeIm, 0, 2));
    C.put(at, 3, v128.shuffle<f64>(slopeRe, slopeIm, 1, 3));
    store<f64>(at, Math.sqrt(rho2), 64);
  }
  if (hasTable)
    for (let i = 0, at = waves; i < count; i++, at += WAVE_BYTES) store<f64>(at, rowOf(load<f64>(at, 64)), 72);
}

function addBatch(sources: usize, count: i32): void {
  findWaves(sources, count);
  const inverseK2 = 1 / (wavenumber * wavenumber);
  for (let i = 0; i < count; i++) {
    const source = sources + i * SOURCE_BYTES;
    const dx = x - load<f64>(source);
    const dy = y - load<f64>(source, 8);
    const dz = z - load<f64>(source, 16);
    const wave = waves + i * WAVE_BYTES;
    // A name that ends in R is ∂/∂ρ divided by ρ, and one that ends in Z is ∂/∂z.
    let level = C.at(wave, 0);
    let levelR = C.at(wave, 2);
    let levelZ = C.scale(levelR, dz);
    let upright = level;
    let uprightR = levelR;
    let chargeR = levelR;
    let chargeZ = levelZ;
    let cross = f64x2.splat(0);
    let crossR = cross;
    let crossZ = cross;
    if (hasImage) {
      const zeta = z + load<f64>(source, 16);
      const image = C.at(wave, 1);
      const imageR = C.at(wave, 3);
      const imageCharge = C.mul(chargeImage, imageR);
      chargeR = C.sub(chargeR, imageCharge);
      chargeZ = C.addScaled(chargeZ, imageCharge, -zeta);
      let reflected = C.scale(image, currentImage);
      let reflectedR = C.scale(imageR, currentImage);
      levelZ = C.addScaled(levelZ, reflectedR, zeta);
      if (hasTable) {
        const rho = load<f64>(wave, 64);
        const position = load<f64>(wave, 72);
        const place = Table.seek(position, zeta);
        reflected = C.add(reflected, Table.read(place, 0));
        upright = C.add(upright, Table.read(place, 1));
        cross = Table.read(place, 2);
        levelZ = C.add(levelZ, Table.read(place, 3));
        chargeZ = C.add(chargeZ, C.mul(chargeShare, Table.read(place, 4)));
        crossZ = Table.read(place, 5);
        Table.differentiate(position, rho);
        const inverseRho = 1 / max(rho, 1e-9);
        const wR = C.scale(Table.read(place, 1), inverseRho);
        reflectedR = C.addScaled(reflectedR, Table.read(place, 0), inverseRho);
        uprightR = C.add(uprightR, wR);
        chargeR = C.add(chargeR, C.mul(chargeShare, wR));
        crossR = C.scale(Table.read(place, 2), inverseRho);
      }
      level = C.add(level, reflected);
      levelR = C.add(levelR, reflectedR);
      upright = C.sub(upright, reflected);
      uprightR = C.sub(uprightR, reflectedR);
    }
    const mx = C.at(source, 2);
    const my = C.at(source, 3);
    const mz = C.at(source, 4);
    const divergence = C.at(source, 5);
    const charge = C.scale(divergence, inverseK2);
    const scalarR = C.sub(C.mul(chargeR, charge), C.mul(crossR, mz));
    const scalarZ = C.sub(C.mul(chargeZ, charge), C.mul(crossZ, mz));
    const verticalR = C.add(C.mul(uprightR, mz), C.mul(crossR, divergence));
    C.increase(sum, 0, C.addScaled(C.mul(level, mx), scalarR, dx));
    C.increase(sum, 1, C.addScaled(C.mul(level, my), scalarR, dy));
    C.increase(sum, 2, C.add(C.add(C.mul(upright, mz), C.mul(cross, divergence)), scalarZ));
    C.increase(sum, 3, C.sub(C.scale(verticalR, dy), C.mul(levelZ, my)));
    C.increase(sum, 4, C.addScaled(C.mul(levelZ, mx), verticalR, -dx));
    C.increase(sum, 5, C.mul(levelR, C.addScaled(C.scale(my, dx), mx, -dy)));
  }
}

function addSources(from: usize, to: usize): void {
  for (; from < to; from += BATCH * SOURCE_BYTES) addBatch(from, min(BATCH, <i32>((to - from) / SOURCE_BYTES)));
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
    return addBatch(room, sourceCount(shape));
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

/** Some points that share a medium and a set of sources. */
@unmanaged
class Observers {
  medium: Medium;
  currents: Currents;
  /** No proxies means the elements themselves. */
  proxies: usize;
  proxyCount: i32;
  /** Each point is 12 floats, of which the first three are its position. Its sums replace them. */
  points: usize;
  count: i32;
}

/** `scratch` holds 8 kB and the table's slices. */
export function radiate(task: i32, scratch: usize, all: usize): void {
  const observers = changetype<Observers>(integerAt(all, task));
  waves = scratch;
  useMedium(observers.medium, scratch + 8192, true);
  for (let i = 0; i < observers.count; i++) {
    sum = observers.points + 96 * i;
    x = floatAt(sum, 0);
    y = floatAt(sum, 1);
    z = floatAt(sum, 2);
    memory.fill(sum, 0, 96);
    Table.leave();
    if (observers.proxyCount > 0)
      addSources(observers.proxies, observers.proxies + SOURCE_BYTES * observers.proxyCount);
    else addElements(observers.currents, scratch + BATCH * WAVE_BYTES);
  }
}
