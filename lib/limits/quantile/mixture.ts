/** A distribution in decibels, as a weighted mixture of uniform pieces. A piece of no width is a single value. */

/** Bisection stops here, on the low side, so that rounding cannot put a receiver at the level itself under it. */
const RESOLUTION_DB = 1e-9;
const BINS = 1024;

export interface Mixture {
  lowDb: Float64Array;
  highDb: Float64Array;
  /** They sum to 1. */
  weights: Float64Array;
}

export function emptyMixture(pieces: number): Mixture {
  return { lowDb: new Float64Array(pieces), highDb: new Float64Array(pieces), weights: new Float64Array(pieces) };
}

export function mixtureMoments({ lowDb, highDb, weights }: Mixture): { meanDb: number; stdDb: number } {
  let meanDb = 0;
  let variance = 0;
  for (let i = 0; i < weights.length; i++) meanDb += (weights[i] * (lowDb[i] + highDb[i])) / 2;
  for (let i = 0; i < weights.length; i++) {
    const off = (lowDb[i] + highDb[i]) / 2 - meanDb;
    const width = highDb[i] - lowDb[i];
    variance += weights[i] * (off * off + (width * width) / 12);
  }
  return { meanDb, stdDb: Math.sqrt(variance) };
}

export function mixtureRange({ lowDb, highDb }: Mixture): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < lowDb.length; i++) {
    if (lowDb[i] < low) low = lowDb[i];
    if (highDb[i] > high) high = highDb[i];
  }
  return [low, high];
}

const partBelow = (low: number, high: number, value: number): number =>
  value <= low ? 0 : value >= high ? 1 : (value - low) / (high - low);

export function shareBelow({ lowDb, highDb, weights }: Mixture, valueDb: number): number {
  let share = 0;
  for (let i = 0; i < weights.length; i++) share += weights[i] * partBelow(lowDb[i], highDb[i], valueDb);
  return share;
}

/** The lowest value at which `below` reaches `probability`. */
export function bisect(below: (valueDb: number) => number, probability: number, [low, high]: [number, number]): number {
  while (high - low > RESOLUTION_DB) {
    const middle = (low + high) / 2;
    if (below(middle) >= probability * (1 - 1e-9)) high = middle;
    else low = middle;
  }
  return low - RESOLUTION_DB;
}

/** The bin of a histogram by which its weights have come to `share`. */
function binReaching(
  share: number,
  valuesDb: Float64Array,
  weights: Float64Array,
  firstDb: number,
  perDb: number,
): number {
  const bins = new Float64Array(BINS + 1);
  for (let i = 0; i < weights.length; i++) bins[((valuesDb[i] - firstDb) * perDb) | 0] += weights[i];
  let bin = 0;
  for (let passed = bins[0]; passed < share && bin < BINS;) passed += bins[++bin];
  return bin;
}

/** A quantile lies between that of the pieces' low ends and that of their high ends. A histogram of each finds those. */
function bracket(mixture: Mixture, probability: number): [number, number] {
  const { lowDb, highDb, weights } = mixture;
  const [firstDb, lastDb] = mixtureRange(mixture);
  if (!(lastDb - firstDb > RESOLUTION_DB && lastDb - firstDb < Infinity)) return [firstDb, lastDb];
  const perDb = BINS / (lastDb - firstDb);
  const low = binReaching(probability * (1 - 1e-6), lowDb, weights, firstDb, perDb) - 1;
  const high = binReaching(probability, highDb, weights, firstDb, perDb) + 2;
  return [Math.max(firstDb + low / perDb, firstDb), Math.min(firstDb + high / perDb, lastDb)];
}

/** The pieces that reach into a range, and the weight of those wholly below it. */
function within({ lowDb, highDb, weights }: Mixture, fromDb: number, toDb: number): [Mixture, passed: number] {
  const open: number[] = [];
  let passed = 0;
  for (let i = 0; i < weights.length; i++) {
    if (highDb[i] < fromDb) passed += weights[i];
    else if (lowDb[i] <= toDb) open.push(i);
  }
  const part = emptyMixture(open.length);
  for (let at = 0; at < open.length; at++) {
    part.lowDb[at] = lowDb[open[at]];
    part.highDb[at] = highDb[open[at]];
    part.weights[at] = weights[open[at]];
  }
  return [part, passed];
}

/** Only the pieces near the quantile enter the bisection, so this costs a few passes over the rest. */
export function mixtureQuantile(mixture: Mixture, probability: number): number {
  const range = bracket(mixture, probability);
  const [near, passed] = within(mixture, ...range);
  return bisect((valueDb) => passed + shareBelow(near, valueDb), probability, range);
}

/** The probabilities of the cells of width `stepDb` that are centred on `firstDb`, `firstDb + stepDb`, … */
export function toLattice(mixture: Mixture, stepDb: number): { firstDb: number; shares: Float64Array } {
  const { lowDb, highDb, weights } = mixture;
  const [firstDb, lastDb] = mixtureRange(mixture);
  const shares = new Float64Array(Math.ceil((lastDb - firstDb) / stepDb) + 2);
  for (let i = 0; i < weights.length; i++) {
    // A narrow piece is widened to one cell, which keeps its mean.
    const middle = ((lowDb[i] + highDb[i]) / 2 - firstDb) / stepDb + 0.5;
    const width = Math.max((highDb[i] - lowDb[i]) / stepDb, 1);
    const low = Math.max(middle - width / 2, 0);
    for (let cell = Math.floor(low); cell < low + width; cell++) {
      shares[cell] += (weights[i] * (Math.min(cell + 1, low + width) - Math.max(cell, low))) / width;
    }
  }
  return { firstDb, shares };
}
