/**
 * Chargers that are not rare. A trial keeps the paper's pair, a charger and the receiver that it may disturb, and
 * adds every other charger around that receiver, in power. As their share falls to 0 the single charger is left.
 */
import { InputError, requireFraction } from "../base/checks";
import type { FieldProfile } from "./profile";
import { neighbourDistancesM } from "../models/distance";
import { powerLawFactor, type PowerLaw } from "../models/factor";
import type { Random } from "../base/numerics/random";
import { budgetOf } from "./budget";
import { estimateInterference, estimateLimit, type InterferenceEstimate, type LimitEstimate } from "./estimates";
import { receiverSampler } from "./location";
import { NEIGHBOURS } from "./neighbours/measure";
import { solvedCrowd, type Crowd } from "./solved/crowd";
import { factorSampler, overPlaces, requireTrials, runTrials } from "./monte-carlo";
import { MAX_MARKET_TRIALS, type Dwellings, type LimitStudy } from "./study";
import { limitTerms, type Channel, type Terms } from "./terms";
import { meanPowerRatio, sumSampler, type Sampler } from "./uncertain";

/** Chargers farther than this from the receiver are left out. */
const REACH_M = 1000;
/** So many of the scattered chargers are drawn one by one. Those beyond them add their mean power. */
const DRAWN = 32;
const NEPERS_PER_DB = Math.LN10 / 10;

/** The trials at one market share. */
export interface MarketShareResult {
  /** The share of dwellings that have a charger running. */
  marketShare: number;
  /** At the closed form's statistical limit, which was set for one charger. */
  statistical: InterferenceEstimate;
  /** The limit that meets the study's probability of interference. */
  target: LimitEstimate;
}

/** What the trials with many chargers found. */
export interface ManyChargersResult extends Channel {
  trials: number;
  seed: number;
  /** The first entry, of share 0, is the single charger. */
  shares: MarketShareResult[];
}

/** The lots whose places the model fixes, and the area around the receiver that holds no scattered charger. */
function surroundings(model: Dwellings): { lotsM: number[]; clearAreaM2: number } {
  if (model.kind === "macroscopic") return { lotsM: [], clearAreaM2: model.siteAreaM2 };
  const blockM = 3 * Math.sqrt(model.siteAreaM2);
  return { lotsM: model.measured ? [] : neighbourDistancesM(model), clearAreaM2: blockM * (blockM + model.roadWidthM) };
}

/** ∫ (r/d)^(−2x) 2πr dr from `fromM` to the reach. */
function ringIntegralM2({ coefficient, measurementDistanceM }: Required<PowerLaw>, fromM: number): number {
  const [growth, span] = [2 - 2 * coefficient, Math.log(REACH_M / fromM)];
  const atStart = 2 * Math.PI * fromM ** 2 * (fromM / measurementDistanceM) ** (-2 * coefficient);
  return atStart * (growth === 0 ? span : Math.expm1(growth * span) / growth);
}

function powerLawCrowd(law: Required<PowerLaw>): Crowd {
  return { factorDb: powerLawFactor(law), beyondM2: (fromM) => ringIntegralM2(law, fromM) };
}

/** Draws the power at the receiver, relative to the limit. */
function powerSampler(study: LimitStudy, terms: Terms, marketShare: number, solved?: Crowd): Sampler {
  const ownTerms = terms.others.filter((term) => term.perCharger).map((term) => term.db);
  const ownDb = sumSampler(ownTerms);
  const meanOwnRatio = ownTerms.reduce((product: number, db) => product * meanPowerRatio(db), 1);
  if (!(meanOwnRatio < 1e200)) {
    throw new InputError(
      "the factors and productSpread deviate too widely for the power of many chargers to be added up",
    );
  }

  return overPlaces(study, terms, (model, law) => {
    const [pairDistanceM, pairDb] = [receiverSampler(model), factorSampler(law, terms.field)];
    const crowd = solved ?? powerLawCrowd(law);
    const power = (distanceM: number, random: Random): number =>
      Math.exp(-NEPERS_PER_DB * (crowd.factorDb(distanceM, random) + ownDb(random)));
    const { lotsM, clearAreaM2 } = surroundings(model);
    const densityPerM2 = marketShare / model.siteAreaM2;
    return (random) => {
      const pairM = pairDistanceM(random);
      let total = Math.exp(-NEPERS_PER_DB * (pairDb(pairM, random) + ownDb(random)));
      const pairLot = lotsM.indexOf(pairM);
      for (let lot = 0; lot < lotsM.length; lot++) {
        if (lot !== pairLot && random.uniform() < marketShare) total += power(lotsM[lot], random);
      }
      for (let other = 1; model.measured && other < NEIGHBOURS; other++) {
        if (random.uniform() < marketShare) total += power(pairDistanceM(random), random);
      }
      // In a Poisson field, the area swept out between one charger and the next is exponential.
      let [areaM2, distanceM] = [clearAreaM2, 0];
      for (let drawn = 0; drawn < DRAWN; drawn++) {
        areaM2 -= Math.log(random.uniform()) / densityPerM2;
        distanceM = Math.sqrt(areaM2 / Math.PI);
        if (distanceM >= REACH_M) return total;
        total += power(distanceM, random);
      }
      return total + densityPerM2 * meanOwnRatio * crowd.beyondM2(distanceM);
    };
  });
}

/** Interference against market share, by the shares, trials and seed of `study.monteCarlo`. */
export function simulateManyChargers(study: LimitStudy, channel: Channel, profile?: FieldProfile): ManyChargersResult {
  const { marketShares, marketTrials: trials, seed, probability } = study.monteCarlo;
  requireTrials("monteCarlo.marketTrials", trials, MAX_MARKET_TRIALS, probability);
  marketShares.forEach((share, i) => requireFraction(`monteCarlo.marketShares[${i}]`, share));
  const terms = limitTerms(study, channel, profile);
  const { statisticalDbuAPerM } = budgetOf(study, channel, terms);
  const solved = terms.field && solvedCrowd(terms.field, REACH_M);
  const receiverTerms = [...terms.tolerance, ...terms.others].filter((term) => !term.perCharger);
  const receiverDb = sumSampler(receiverTerms.map((term) => term.db));

  const shares = [...new Set([0, ...marketShares])]
    .sort((a, b) => a - b)
    .map((marketShare): MarketShareResult => {
      const power = powerSampler(study, terms, marketShare, solved);
      const sample = runTrials((random) => receiverDb(random) - 10 * Math.log10(power(random)), trials, seed);
      const statistical = estimateInterference(sample, statisticalDbuAPerM);
      return { marketShare, statistical, target: estimateLimit(sample, probability) };
    });
  return { service: channel.service, frequencyHz: channel.frequencyHz, trials, seed, shares };
}
