/** The distribution of the location factor plus the other terms of a limit, by convolution. */
import { sum } from "simple-statistics";
import { InputError } from "../../base/checks";
import { normalCdf } from "../../base/numerics/normal";
import type { Distribution, Uncertain } from "../study";
import { moments } from "../uncertain";
import { bisect, emptyMixture, mixtureQuantile, mixtureRange, shareBelow, toLattice, type Mixture } from "./mixture";
import { remembered } from "./remembered";

/** Up to this many pieces, sums with discrete terms are written out, which keeps their steps exact. */
const MOST_PIECES = 300_000;
/** A normal term is cut into so many pieces, out to so many deviations. */
const NORMAL = { pieces: 2000, reach: 7 };
/** The cells over the range of the other terms, and the widest cell of the location factor. */
const REST_CELLS = 4096;
const LOCATION_STEP_DB = 0.02;

export interface LimitDistribution {
  /** The share of receivers that a limit disturbs. */
  shareBelow(limitDb: number): number;
  quantile(probability: number): number;
}

/** A term less its mean. */
function centred(term: Distribution): Mixture {
  const { mean, std } = moments(term);
  if (term.distribution === "lognormal") throw new InputError("an input in decibels cannot be lognormal");
  if (term.distribution === "discrete") {
    const [valuesDb, total] = [Float64Array.from(term.values, (value) => value - mean), sum(term.weights)];
    return { lowDb: valuesDb, highDb: valuesDb, weights: Float64Array.from(term.weights, (weight) => weight / total) };
  }
  if (term.distribution === "uniform") {
    const [lowDb, highDb, weights] = [term.low - mean, term.high - mean, 1].map((value) => Float64Array.of(value));
    return { lowDb, highDb, weights };
  }
  const z = (i: number): number => NORMAL.reach * ((2 * i) / NORMAL.pieces - 1);
  const each = (of: (i: number) => number): Float64Array => new Float64Array(NORMAL.pieces).map((_, i) => of(i));
  return {
    lowDb: each((i) => std * z(i)),
    highDb: each((i) => std * z(i + 1)),
    weights: each((i) => normalCdf(z(i + 1)) - normalCdf(z(i))),
  };
}

function plusValues(mixture: Mixture, values: Mixture): Mixture {
  const count = mixture.weights.length;
  const result = emptyMixture(count * values.weights.length);
  values.weights.forEach((weight, j) => {
    for (let i = 0; i < count; i++) {
      result.lowDb[j * count + i] = mixture.lowDb[i] + values.lowDb[j];
      result.highDb[j * count + i] = mixture.highDb[i] + values.lowDb[j];
      result.weights[j * count + i] = mixture.weights[i] * weight;
    }
  });
  return result;
}

/** The share of the centred terms' sum that lies below each of the edges `firstDb`, `firstDb + stepDb`, … */
const restTable = remembered((terms: Distribution[]) => {
  const mixtures = terms.map(centred);
  const stepDb = sum(mixtures.map(mixtureRange).map(([low, high]) => high - low)) / REST_CELLS;
  const { firstDb, shares } = mixtures
    .map((mixture) => toLattice(mixture, stepDb))
    .reduce((a, b) => {
      const both = new Float64Array(a.shares.length + b.shares.length - 1);
      a.shares.forEach((share, i) => {
        for (let j = 0; share > 0 && j < b.shares.length; j++) both[i + j] += share * b.shares[j];
      });
      return { firstDb: a.firstDb + b.firstDb, shares: both };
    });
  const below = new Float64Array(shares.length + 1);
  shares.forEach((share, i) => (below[i + 1] = below[i] + share));
  return { firstDb: firstDb - stepDb / 2, stepDb, below };
});

function convolved(location: Mixture, terms: Distribution[]): LimitDistribution {
  const rest = restTable(terms);
  const edges = rest.below.length - 1;
  const [low, high] = mixtureRange(location);
  const stepDb = Math.max(Math.min(LOCATION_STEP_DB, (high - low) / 1000), 1e-6);
  const { firstDb, shares } = toLattice(location, stepDb);
  const below = (limitDb: number): number => {
    let share = 0;
    for (let i = 0; i < shares.length; i++) {
      const place = (limitDb - firstDb - i * stepDb - rest.firstDb) / rest.stepDb;
      if (place <= 0) break;
      const edge = Math.floor(place);
      share +=
        shares[i] * (edge >= edges ? 1 : rest.below[edge] + (place - edge) * (rest.below[edge + 1] - rest.below[edge]));
    }
    return share;
  };
  const range: [number, number] = [low + rest.firstDb, high + stepDb + rest.firstDb + edges * rest.stepDb];
  return { shareBelow: below, quantile: (probability) => bisect(below, probability, range) };
}

/** The location factor plus independent terms. Nothing is taken to be normal but the terms that are. */
export function sumDistribution(location: Mixture, terms: Uncertain[]): LimitDistribution {
  const meanDb = sum(terms.map((term) => moments(term).mean));
  const varying = terms.filter((term): term is Distribution => moments(term).std > 0);
  const normals = varying.filter((term) => term.distribution === "normal");
  const others: Distribution[] = varying.filter((term) => term.distribution !== "normal");
  const std = Math.hypot(...normals.map((term) => moments(term).std));
  if (std > 0) others.push({ distribution: "normal", mean: 0, std });

  const counts = others.map((term) => (term.distribution === "discrete" ? term.values.length : Infinity));
  let about: LimitDistribution;
  if (others.length === 0 || counts.reduce((all, count) => all * count, location.weights.length) <= MOST_PIECES) {
    const mixture = others.map(centred).reduce(plusValues, location);
    about = { shareBelow: (db) => shareBelow(mixture, db), quantile: (p) => mixtureQuantile(mixture, p) };
  } else {
    about = convolved(location, others);
  }
  return { shareBelow: (db) => about.shareBelow(db - meanDb), quantile: (p) => about.quantile(p) + meanDb };
}
