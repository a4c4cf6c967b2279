/** The singular part of the matrix, with kernel 1/(4πR). */
import { C } from "./complex";
import { INTEGRALS, Shape, integratePair } from "./static-integrals";

const SHAPE_BYTES = 112;

/** Half of an edge function, as mesh.ts defines it. */
@unmanaged
class Term {
  halfEnd: f64;
  divergence: f64;
  edge: i32;
  axis: i32;
}
const TERM_BYTES = 24;

function integral(entry: i32): f64 {
  return load<f64>(INTEGRALS + 8 * entry);
}

function side(shape: Shape, axis: i32, component: i32): f64 {
  return load<f64>(changetype<usize>(shape) + 24 * axis + 8 * component, 24);
}

/** Adds the pair's inductances, and returns its potential coefficient. */
function addPair(test: Shape, source: Shape, share: f64, inductances: usize): f64 {
  integratePair(test, source);
  for (let m = test.firstTerm; m < test.endTerm; m += TERM_BYTES) {
    const mine = changetype<Term>(m);
    const factor = mine.divergence * share * (0.25 / Math.PI);
    const x = factor * side(test, mine.axis, 0);
    const y = factor * side(test, mine.axis, 1);
    const z = factor * side(test, mine.axis, 2);
    const f = 3 * (mine.axis + 1);
    const plain = mine.halfEnd * integral(0) + integral(f);
    for (let n = source.firstTerm; n < source.endTerm; n += TERM_BYTES) {
      const theirs = changetype<Term>(n);
      const axis = theirs.axis;
      const overlap = plain * theirs.halfEnd + mine.halfEnd * integral(axis + 1) + integral(f + axis + 1);
      const alignment = x * side(source, axis, 0) + y * side(source, axis, 1) + z * side(source, axis, 2);
      const value = theirs.divergence * alignment * overlap;
      const at = C.row(inductances, max(mine.edge, theirs.edge)) + 16 * min(mine.edge, theirs.edge);
      store<f64>(at, load<f64>(at) + (mine.edge == theirs.edge ? 2 * value : value));
    }
  }
  return integral(0) * (0.25 / Math.PI);
}

/**
 * Adds the interactions of `tests[i]` with `sources[0]` to `sources[i]`, which are the same elements or their images,
 * to the first float of each 16-byte entry in the two triangles.
 */
export function fillStaticRow(tests: usize, sources: usize, i: i32, inductances: usize, potentials: usize): void {
  const test = changetype<Shape>(tests + i * SHAPE_BYTES);
  for (let j = 0; j <= i; j++) {
    const potential = addPair(test, changetype<Shape>(sources + j * SHAPE_BYTES), i == j ? 0.5 : 1, inductances);
    store<f64>(C.row(potentials, i) + 16 * j, potential);
  }
}
