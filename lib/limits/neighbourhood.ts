/** A charger's field over its neighbourhood, with a sample of receivers, for drawing. */
import { InputError } from "../base/checks";
import { seededRandom } from "../base/numerics/random";
import { linSpace } from "../base/numerics/spacing";
import { receiverSampler } from "./location";
import { overPlaces } from "./monte-carlo";
import type { FieldProfile } from "./profile";
import { shareWithin, receiverDistances } from "./quantile/distances";
import { mixtureQuantile, shareBelow } from "./quantile/mixture";
import type { LimitStudy } from "./study";
import { limitTerms, type Channel } from "./terms";

const CELLS = 81;
const RECEIVERS = 300;
/** Successive receivers turn by this, which spreads any number of them evenly. */
const GOLDEN_ANGLE_RAD = Math.PI * (3 - Math.sqrt(5));

/** The location factor on a square around the charger. */
export interface FactorMap extends Channel {
  /** Along x and along y. */
  axisM: number[];
  /** One row for each y. Where the car's place varies, this is for the likeliest. */
  factorDb: number[][];
  /** Drawn from the service's housing. */
  receivers: { xM: number; yM: number; factorDb: number }[];
  /** A receiver whose factor is below this is disturbed. */
  allowanceDb: number;
  /** Of all receivers, and not just of the sample. */
  disturbedShare: number;
}

/** The map of a study whose propagation is "field". `allowanceDb` defaults to the level that its confidence asks for. */
export function factorMap(
  study: LimitStudy,
  channel: Channel,
  profile: FieldProfile | undefined,
  options: { allowanceDb?: number } = {},
): FactorMap {
  const terms = limitTerms(study, channel, profile);
  const { field } = terms;
  if (!field) throw new InputError('a map of the factor needs the propagation "field"');
  const { allowanceDb = mixtureQuantile(terms.mixture(), 1 - study.confidence.reception) } = options;
  const variant = field.weights.indexOf(Math.max(...field.weights));
  const at = (xM: number, yM: number): number => field.factorDb(variant, Math.hypot(xM, yM), Math.atan2(yM, xM));

  const distances = receiverDistances(terms.dwellings);
  const reachM = distances.distancesM.find((distanceM) => shareWithin(distances, distanceM * 1.0001) > 0.98)!;
  const axisM = linSpace(-1.1 * reachM, 1.1 * reachM, CELLS);
  const [random, draw] = [seededRandom(study.monteCarlo.seed), overPlaces(study, terms, receiverSampler)];
  const receivers = Array.from({ length: RECEIVERS }, () => draw(random))
    .sort((a, b) => a - b)
    .map((distanceM, i) => {
      const [xM, yM] = [distanceM * Math.cos(i * GOLDEN_ANGLE_RAD), distanceM * Math.sin(i * GOLDEN_ANGLE_RAD)];
      return { xM, yM, factorDb: at(xM, yM) };
    });
  return {
    service: channel.service,
    frequencyHz: channel.frequencyHz,
    axisM,
    factorDb: axisM.map((yM) => axisM.map((xM) => at(xM, yM))),
    receivers,
    allowanceDb,
    disturbedShare: shareBelow(terms.mixture(), allowanceDb),
  };
}
