/** The Green's functions that carry a point source's currents and charge to an observer, as the matrix has them. */
import { C } from "./complex";
import { Table, chargeImage, chargeShare, currentImage, hasImage, hasTable, rowOf, wavenumber } from "./medium";
import { cosines, sincos, sines } from "./waves";

/**
 * Their order. A name that ends in R is ∂/∂ρ divided by ρ, and one that ends in Z is ∂/∂z. Those that end in Ez give the
 * vertical electric field. Only a vertical current needs the last two.
 */
export const enum Green {
  Level,
  LevelR,
  LevelZ,
  ChargeR,
  CrossR,
  ChargeEz,
  UprightR,
  UprightEz,
  Count,
}

/** A place holds the functions, and then ρ², the source's height, ρ and its row in the ground's table. */
export const GREEN_BYTES = 16 * Green.Count;
export const PLACE_BYTES = GREEN_BYTES + 32;

export function putPlace(place: usize, rho2: f64, height: f64): void {
  store<f64>(place, rho2, GREEN_BYTES);
  store<f64>(place, height, GREEN_BYTES + 8);
}

/** Leaves the direct wave, the image's and their slopes. A gradient is the slope times the vector from the source. */
function findWaves(at: usize, z: f64): void {
  const rho2 = load<f64>(at, GREEN_BYTES);
  const height = load<f64>(at, GREEN_BYTES + 8);
  const heights = C.of(z - height, z + height);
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
  store<f64>(at, Math.sqrt(rho2), GREEN_BYTES + 16);
}

function combine(at: usize, z: f64): void {
  const height = load<f64>(at, GREEN_BYTES + 8);
  let level = C.at(at, 0);
  let levelR = C.at(at, 2);
  let levelZ = C.scale(levelR, z - height);
  let upright = level;
  let uprightR = levelR;
  let chargeR = levelR;
  let chargeZ = levelZ;
  let cross = f64x2.splat(0);
  let crossR = cross;
  let crossZ = cross;
  if (hasImage) {
    const zeta = z + height;
    const imageR = C.at(at, 3);
    const imageCharge = C.mul(chargeImage, imageR);
    chargeR = C.sub(chargeR, imageCharge);
    chargeZ = C.addScaled(chargeZ, imageCharge, -zeta);
    let reflected = C.scale(C.at(at, 1), currentImage);
    let reflectedR = C.scale(imageR, currentImage);
    levelZ = C.addScaled(levelZ, reflectedR, zeta);
    if (hasTable) {
      const rho = load<f64>(at, GREEN_BYTES + 16);
      const position = load<f64>(at, GREEN_BYTES + 24);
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
  const inverseK2 = 1 / (wavenumber * wavenumber);
  C.put(at, Green.Level, level);
  C.put(at, Green.LevelR, levelR);
  C.put(at, Green.LevelZ, levelZ);
  C.put(at, Green.ChargeR, C.scale(chargeR, inverseK2));
  C.put(at, Green.CrossR, crossR);
  C.put(at, Green.ChargeEz, C.addScaled(cross, chargeZ, inverseK2));
  C.put(at, Green.UprightR, uprightR);
  C.put(at, Green.UprightEz, C.sub(upright, crossZ));
}

/** Works out the functions at some places, for an observer at height `z`. Short loops overlap best. */
export function findGreens(places: usize, count: i32, z: f64): void {
  const end = places + PLACE_BYTES * count;
  for (let at = places; at < end; at += PLACE_BYTES) findWaves(at, z);
  if (hasTable) {
    for (let at = places; at < end; at += PLACE_BYTES)
      store<f64>(at, rowOf(load<f64>(at, GREEN_BYTES + 16)), GREEN_BYTES + 24);
  }
  for (let at = places; at < end; at += PLACE_BYTES) combine(at, z);
}
