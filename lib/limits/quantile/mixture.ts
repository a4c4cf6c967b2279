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

/** The lowest value at which `below` reaches `probability`. `narrowed` hears of each new bracket. */
export function bisect(
  below: (valueDb: number) => number,
  probability: number,
  [low, high]: [number, number],
  narrowed?: (low: number, high: number) => void,
): number {
  while (high - low > RESOLUTION_DB) {
    const middle = (low + high) / 2;
    if (below(middle) >= probability * (1 - 1e-9)) high = middle;
    else low = middle;
    narrowed?.(low, high);
  }
  return low - RESOLUTION_DB;
}

/** A quantile lies between that of the pieces' low ends and that of their high ends. A histogram of each finds those. */
function bracket(mixture: Mixture, probability: number): [number, number] {
  const { lowDb, highDb, weights } = mixture;
  const [firstDb, lastDb] = mixtureRange(mixture);
  if (!(lastDb - firstDb > RESOLUTION_DB && lastDb - firstDb < Infinity)) return [firstDb, lastDb];
  const perDb = BINS / (lastDb - firstDb);
  const [lows, highs] = [new Float64Array(BINS + 1), new Float64Array(BINS + 1)];
  for (let i = 0; i < weights.length; i++) {
    lows[((lowDb[i] - firstDb) * perDb) | 0] += weights[i];
    highs[((highDb[i] - firstDb) * perDb) | 0] += weights[i];
  }
  const binOf = (shares: Float64Array, wanted: number): number => {
    let bin = 0;
    for (let share = shares[0]; share < wanted && bin < BINS;) share += shares[++bin];
    return bin;
  };
  const [low, high] = [binOf(lows, probability * (1 - 1e-6)) - 1, binOf(highs, probability) + 2];
  return [Math.max(firstDb + low / perDb, firstDb), Math.min(firstDb + high / perDb, lastDb)];
}

/** Pieces drop out once the bracket has left them, so this costs only a few passes over them. */
export function mixtureQuantile(mixture: Mixture, probability: number): number {
  const { lowDb, highDb, weights } = mixture;
  const [fromDb, toDb] = bracket(mixture, probability);
  const open: number[] = [];
  let passed = 0;
  for (let i = 0; i < weights.length; i++) {
    if (highDb[i] < fromDb) passed += weights[i];
    else if (lowDb[i] <= toDb) open.push(i);
  }
  let count = open.length;
  const below = (valueDb: number): number => {
    let share = passed;
    for (let at = 0; at < count; at++)
      share += weights[open[at]] * partBelow(lowDb[open[at]], highDb[open[at]], valueDb);
    return share;
  };
  return bisect(below, probability, [fromDb, toDb], (low, high) => {
    let kept = 0;
    for (let at = 0; at < count; at++) {
      const i = open[at];
      if (highDb[i] < low) passed += weights[i];
      else if (lowDb[i] < high) open[kept++] = i;
    }
    count = kept;
  });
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
