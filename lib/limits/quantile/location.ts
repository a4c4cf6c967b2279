/** The location factor over all receivers, by quadrature in distance and bearing. */
import { powerLawFactor, type PowerLaw } from "../../models/factor";
import type { Uncertain } from "../study";
import { standIns, type Distances } from "./distances";
import { emptyMixture, type Mixture } from "./mixture";

/** Where distance is continuous it smooths the distribution. Where it is not, the bearings must, so there are more. */
const BEARINGS = { fewest: 36, most: 720, inAll: 20_000 };
/** The equally likely values that stand for a coefficient that is uniform. */
const COEFFICIENTS = 200;

/** The location factor as a function of place. The power law is one, and a solved field another. */
export interface FactorField {
  /** The probability of each variant of the source. */
  weights: number[];
  /** The distances between which it is known. */
  nearM: number;
  farM: number;
  /** Whether it is the same at every bearing. */
  round: boolean;
  factorDb(variant: number, distanceM: number, bearingRad: number): number;
  /** One row for each distance, and one column for each of the equally spaced bearings. */
  grid(variant: number, distancesM: number[], bearings: number): Float64Array;
}

/** A factor that depends on distance alone, as a mixture of such. */
export function roundField(variants: [factorDb: (distanceM: number) => number, weight: number][]): FactorField {
  return {
    weights: variants.map(([, weight]) => weight),
    nearM: 0,
    farM: Infinity,
    round: true,
    factorDb: (variant, distanceM) => variants[variant][0](distanceM),
    grid: (variant, distancesM, bearings) =>
      new Float64Array(distancesM.length * bearings).map((_, i) =>
        variants[variant][0](distancesM[Math.floor(i / bearings)]),
      ),
  };
}

/** Eq. (1), with one variant for each value of the coefficient. */
export function powerLawField(law: PowerLaw, coefficients: Uncertain = law.coefficient): FactorField {
  const values = standIns(coefficients, COEFFICIENTS);
  return roundField(values.map(([coefficient, weight]) => [powerLawFactor({ ...law, coefficient }), weight]));
}

/** Each piece joins the factor at one point of the grid to that at the next distance, or else at the next bearing. */
export function locationMixture(field: FactorField, { distancesM, shares, single }: Distances): Mixture {
  const many = Math.min(Math.max(Math.floor(BEARINGS.inAll / shares.length), BEARINGS.fewest), BEARINGS.most);
  const bearings = field.round ? 1 : single ? many : BEARINGS.fewest;
  const mixture = emptyMixture(field.weights.length * shares.length * bearings);
  const { lowDb, highDb, weights } = mixture;
  for (let variant = 0, at = 0; variant < field.weights.length; variant++) {
    const factorsDb = field.grid(variant, distancesM, bearings);
    for (let row = 0; row < shares.length; row++) {
      const weight = (field.weights[variant] * shares[row]) / bearings;
      for (let column = 0; column < bearings; column++, at++) {
        const here = factorsDb[row * bearings + column];
        const next = factorsDb[single ? row * bearings + ((column + 1) % bearings) : (row + 1) * bearings + column];
        lowDb[at] = here < next ? here : next;
        highDb[at] = here < next ? next : here;
        weights[at] = weight;
      }
    }
  }
  return mixture;
}
