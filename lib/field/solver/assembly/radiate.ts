/** Fields of point currents and charges, from the same potentials as the matrix. */
import { C } from "./complex";
import { Table, chargeImage, chargeShare, currentImage, hasImage, hasTable, rowOf, wavenumber } from "./medium";

/** Position and padding, then complex x, y and z moments and a complex divergence. */
const SOURCE_BYTES = 96;

function green(distance: f64): v128 {
  NativeMath.sincos(wavenumber * distance);
  return C.scale(C.of(NativeMath.sincos_cos, -NativeMath.sincos_sin), 1 / (4 * Math.PI * distance));
}

/** The gradient of `green` is this times the vector from the source. */
function greenSlope(value: v128, distance: f64): v128 {
  return C.mul(value, C.of(-1 / (distance * distance), -wavenumber / distance));
}

/** Adds E/(−jωμ0) and H at (x, y, z) to the six complex numbers at `sum`. */
export function radiate(sources: usize, count: i32, x: f64, y: f64, z: f64, sum: usize): void {
  const inverseK2 = 1 / (wavenumber * wavenumber);
  for (let i = 0; i < count; i++) {
    const source = sources + i * SOURCE_BYTES;
    const dx = x - load<f64>(source);
    const dy = y - load<f64>(source, 8);
    const dz = z - load<f64>(source, 16);
    const rho2 = dx * dx + dy * dy;
    const distance = Math.sqrt(rho2 + dz * dz);
    // A name that ends in R is ∂/∂ρ divided by ρ, and one that ends in Z is ∂/∂z.
    let level = green(distance);
    let levelR = greenSlope(level, distance);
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
      const imageDistance = Math.sqrt(rho2 + zeta * zeta);
      const image = green(imageDistance);
      const imageR = greenSlope(image, imageDistance);
      const imageCharge = C.mul(chargeImage, imageR);
      chargeR = C.sub(chargeR, imageCharge);
      chargeZ = C.addScaled(chargeZ, imageCharge, -zeta);
      let reflected = C.scale(image, currentImage);
      let reflectedR = C.scale(imageR, currentImage);
      levelZ = C.addScaled(levelZ, reflectedR, zeta);
      if (hasTable) {
        const rho = Math.sqrt(rho2);
        const position = rowOf(rho);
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
