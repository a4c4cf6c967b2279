/** The smooth, frequency-dependent part of the matrix, summed over the sample points that samples.ts lays out. */
import { C } from "./complex";
import { KERNELS, chargeImage, chargeShare, currentImage, hasImage, hasTable, lookUp, wavenumber } from "./medium";

@unmanaged
class Sample {
  x: f64;
  y: f64;
  z: f64;
  weight: f64;
  element: i32;
  /** Whether current here can flow vertically. */
  upright: i32;
  firstTerm: usize;
  endTerm: usize;
}
const SAMPLE_BYTES = 48;

/** What one edge function contributes at one sample: its current moment and its divergence. */
@unmanaged
class Term {
  x: f64;
  y: f64;
  z: f64;
  divergence: f64;
  edge: i32;
}
const TERM_BYTES = 40;

/** Taylor coefficients in x² of (cos x − 1)/x² and (x − sin x)/x³, in pairs. */
const SERIES = memory.data(144, 16);
for (let n = 0, term: f64 = -0.5; n < 9; n++) {
  C.put(SERIES, n, C.of(term, -term / <f64>(2 * n + 3)));
  term /= -(<f64>((2 * n + 3) * (2 * n + 4)));
}

/** (exp(−jkR) − 1 + jkR)/(4πR). The series keeps the tiny imaginary part, which is the radiation resistance. */
function retardation(distance: f64): v128 {
  const x = wavenumber * distance;
  const factor = wavenumber / (4 * Math.PI);
  if (x > 2) return C.scale(C.of(Math.cos(x) - 1, x - Math.sin(x)), factor / x);
  let n = x < 0.03 ? 2 : x < 0.4 ? 4 : 8;
  let sum = C.at(SERIES, n);
  while (n > 0) sum = C.addScaled(C.at(SERIES, --n), sum, x * x);
  return f64x2.mul(sum, C.scale(C.of(1, x), x * factor));
}

/** Adds sample i's interactions with samples 0 to i, to B (the matrix is B + Bᵀ) and to the potential coefficients. */
export function fillRow(samples: usize, i: i32, square: usize, order: i32, potentials: usize): void {
  const test = changetype<Sample>(samples + i * SAMPLE_BYTES);
  const potentialRow = C.row(potentials, test.element);
  // The constant −jk/4π does nothing to charges, which sum to zero, so only the currents get it.
  const constant = -wavenumber / (4 * Math.PI);
  const levelConstant = C.of(0, constant * (1 + currentImage));
  const uprightConstant = C.of(0, constant * (1 - currentImage));
  for (let j = 0; j <= i; j++) {
    const source = changetype<Sample>(samples + j * SAMPLE_BYTES);
    const dx = test.x - source.x;
    const dy = test.y - source.y;
    const dz = test.z - source.z;
    const rho2 = dx * dx + dy * dy;
    let level = retardation(Math.sqrt(rho2 + dz * dz));
    let upright = level;
    let charge = level;
    let cross = f64x2.splat(0);
    if (hasImage) {
      const zeta = test.z + source.z;
      const image = retardation(Math.sqrt(rho2 + zeta * zeta));
      let reflected = C.scale(image, currentImage);
      charge = C.sub(charge, C.mul(chargeImage, image));
      if (hasTable) {
        lookUp(Math.sqrt(rho2), zeta, false);
        reflected = C.add(reflected, C.at(KERNELS, 0));
        upright = C.add(upright, C.at(KERNELS, 1));
        charge = C.add(charge, C.mul(chargeShare, C.at(KERNELS, 1)));
        cross = C.at(KERNELS, 2);
      }
      level = C.add(level, reflected);
      upright = C.sub(upright, reflected);
    }
    const share = i == j ? 0.5 : 1.0;
    const chargeWeight = test.weight * source.weight * (test.element == source.element ? 2 * share : 1);
    C.increase(potentialRow, source.element, C.scale(charge, chargeWeight));
    level = C.scale(C.add(level, levelConstant), share);
    upright = C.scale(C.add(upright, uprightConstant), share);
    cross = C.scale(cross, share);
    const flat = (test.upright | source.upright) == 0;
    for (let a = test.firstTerm; a < test.endTerm; a += TERM_BYTES) {
      const mine = changetype<Term>(a);
      const row = square + ((<usize>(mine.edge * order)) << 4);
      const alongX = C.scale(level, mine.x);
      const alongY = C.scale(level, mine.y);
      for (let b = source.firstTerm; b < source.endTerm; b += TERM_BYTES) {
        const theirs = changetype<Term>(b);
        let value = C.addScaled(C.scale(alongX, theirs.x), alongY, theirs.y);
        if (!flat) {
          value = C.addScaled(value, upright, mine.z * theirs.z);
          value = C.addScaled(value, cross, mine.z * theirs.divergence + mine.divergence * theirs.z);
        }
        C.increase(row, theirs.edge, value);
      }
    }
  }
}
