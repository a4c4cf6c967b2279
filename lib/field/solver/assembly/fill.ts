/** The smooth, frequency-dependent part of the matrix, summed over the sample points that samples.ts lays out. */
import { C } from "./complex";
import { Table, chargeImage, chargeShare, currentImage, hasImage, hasTable, rowOf, wavenumber } from "./medium";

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
  /** How many edge functions this sample and those before it carry. */
  edges: i32;
  /** Room for its distance from the test sample and from that one's image, and its row in the ground's table. */
  direct: f64;
  mirrored: f64;
  position: f64;
}
const SAMPLE_BYTES = 80;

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

class Retardation {
  /** (exp(−jkR) − 1 + jkR)/(4πR). The series keeps the tiny imaginary part, which is the radiation resistance. */
  @inline static at(distance: f64, degree: i32): v128 {
    const x = wavenumber * distance;
    const factor = wavenumber * (0.25 / Math.PI);
    if (x > 2) return C.scale(C.of(Math.cos(x) - 1, x - Math.sin(x)), factor / x);
    const x2 = f64x2.splat(x * x);
    let sum = C.at(SERIES, degree);
    for (let n = degree - 1; n >= 0; n--) sum = C.addLanes(C.at(SERIES, n), sum, x2);
    return f64x2.mul(sum, C.scale(C.of(1, x), x * factor));
  }
}

/** The roots and logarithms have a loop of their own, which is short enough for the processor to overlap them. */
function measureFrom(test: Sample, samples: usize): void {
  for (let at = samples; at <= changetype<usize>(test); at += SAMPLE_BYTES) {
    const source = changetype<Sample>(at);
    const rho2 = (test.x - source.x) * (test.x - source.x) + (test.y - source.y) * (test.y - source.y);
    const heights = C.of(test.z - source.z, test.z + source.z);
    const distances = f64x2.sqrt(C.addLanes(f64x2.splat(rho2), heights, heights));
    source.direct = C.re(distances);
    source.mirrored = C.im(distances);
    if (hasTable) source.position = rowOf(Math.sqrt(rho2));
  }
}

/** For each edge function, what the test sample's x, y and z moments and its divergence are to be multiplied by. */
const FIELD_BYTES = 64;

function gatherFields(test: Sample, samples: usize, degree: i32, fields: usize, potentialRow: usize): void {
  // The constant −jk/4π does nothing to charges, which sum to zero, so only the currents get it.
  const constant = -wavenumber / (4 * Math.PI);
  const levelConstant = C.of(0, constant * (1 + currentImage));
  const uprightConstant = C.of(0, constant * (1 - currentImage));
  for (let at = samples; at <= changetype<usize>(test); at += SAMPLE_BYTES) {
    const source = changetype<Sample>(at);
    const direct = Retardation.at(source.direct, degree);
    let charge = direct;
    let reflected = f64x2.splat(0);
    let w = reflected;
    let cross = reflected;
    if (hasImage) {
      const image = Retardation.at(source.mirrored, degree);
      reflected = C.scale(image, currentImage);
      charge = C.sub(charge, C.mul(chargeImage, image));
    }
    if (hasTable) {
      const place = Table.seek(source.position, test.z + source.z);
      reflected = C.add(reflected, Table.read(place, 0));
      w = Table.read(place, 1);
      charge = C.add(charge, C.mul(chargeShare, w));
      if (test.upright | source.upright) cross = Table.read(place, 2);
    }
    // Every pair is met once and counts in both orders, except a sample with itself.
    const share = source == test ? 0.5 : 1.0;
    const chargeWeight = test.weight * source.weight * (test.element == source.element ? 2 * share : 1);
    C.increase(potentialRow, source.element, C.scale(charge, chargeWeight));
    const level = C.scale(C.add(C.add(direct, reflected), levelConstant), share);
    for (let term = source.firstTerm; term < source.endTerm; term += TERM_BYTES) {
      const field = fields + changetype<Term>(term).edge * FIELD_BYTES;
      C.increase(field, 0, C.scale(level, changetype<Term>(term).x));
      C.increase(field, 1, C.scale(level, changetype<Term>(term).y));
    }
    if (!(test.upright | source.upright)) continue;
    const upright = C.scale(C.add(C.sub(C.add(direct, w), reflected), uprightConstant), share);
    cross = C.scale(cross, share);
    for (let term = source.firstTerm; term < source.endTerm; term += TERM_BYTES) {
      const theirs = changetype<Term>(term);
      const field = fields + theirs.edge * FIELD_BYTES;
      C.increase(field, 2, C.addScaled(C.scale(upright, theirs.z), cross, theirs.divergence));
      C.increase(field, 3, C.scale(cross, theirs.z));
    }
  }
}

function testFields(mine: Term, edges: i32, fields: usize, inductances: usize): void {
  const x = mine.x;
  const y = mine.y;
  const z = mine.z;
  const divergence = mine.divergence;
  const edge = mine.edge;
  const row = C.row(inductances, edge);
  for (let other = 0; other < edges; other++, fields += FIELD_BYTES) {
    const level = C.addScaled(C.scale(C.at(fields, 0), x), C.at(fields, 1), y);
    const value = C.add(level, C.addScaled(C.scale(C.at(fields, 2), z), C.at(fields, 3), divergence));
    if (other < edge) C.increase(row, other, value);
    else C.increase(C.row(inductances, other), edge, other == edge ? C.add(value, value) : value);
  }
}

/**
 * Adds the interactions of sample i with samples 0 to i, to the triangles of inductances between edge functions and of
 * potential coefficients between elements. No distance exceeds `extent`. `fields` is room for four complex numbers an edge.
 */
export function fillRow(
  samples: usize,
  i: i32,
  extent: f64,
  fields: usize,
  inductances: usize,
  potentials: usize,
): void {
  const test = changetype<Sample>(samples + i * SAMPLE_BYTES);
  const phase = wavenumber * extent;
  measureFrom(test, samples);
  memory.fill(fields, 0, test.edges * FIELD_BYTES);
  gatherFields(test, samples, phase < 0.03 ? 2 : phase < 0.4 ? 4 : 8, fields, C.row(potentials, test.element));
  for (let term = test.firstTerm; term < test.endTerm; term += TERM_BYTES) {
    testFields(changetype<Term>(term), test.edges, fields, inductances);
  }
}
