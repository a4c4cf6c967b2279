/**
 * Does a limit protect? Each trial draws a receiver, a charger and their distance, and finds the highest limit that
 * this receiver would tolerate. One sorted sample then answers for every limit at once.
 */
import { requireInteger, requireNumber } from "../base/checks";
import type { FieldProfile } from "./profile";
import { powerLawFactor, type PowerLaw } from "../models/factor";
import { seededRandom, type Random } from "../base/numerics/random";
import { linSpace } from "../base/numerics/spacing";
import { budgetOf, expectedShare, type LimitBudget } from "./budget";
import { estimateInterference, estimateLimit, requireEnoughTrials } from "./estimates";
import type { InterferenceEstimate, LimitEstimate } from "./estimates";
import { receiverSampler } from "./location";
import type { FactorField } from "./quantile/location";
import { variantSampler } from "./solved/crowd";
import { MAX_TRIALS, type Dwellings, type LimitStudy } from "./study";
import { limitTerms, type Channel, type Terms } from "./terms";
import { sampler, sumSampler, type Sampler } from "./uncertain";

/** What the trials with a single charger found. */
export interface MonteCarloResult extends Channel {
  trials: number;
  seed: number;
  location: "dwellings" | "normal";
  /** At the closed form's worst-case limit. */
  worstCase: InterferenceEstimate;
  /** At its statistical limit, where the closed form promises 1 − α. */
  statistical: InterferenceEstimate;
  /** The limit that meets the study's probability of interference. */
  target: LimitEstimate;
  /** The probability against the limit, beside what the closed form expects. */
  curve: (InterferenceEstimate & { closedFormProbability: number })[];
}

/** The sorted results of `trials` draws. */
export function runTrials(draw: Sampler, trials: number, seed: number): Float64Array {
  const random = seededRandom(seed);
  const sample = new Float64Array(trials);
  for (let i = 0; i < trials; i++) sample[i] = draw(random);
  return sample.sort();
}

export function requireTrials(name: string, trials: number, most: number, probability: number): void {
  requireInteger(name, trials, 100, most);
  requireNumber("monteCarlo.probability", probability, "in (0, 1)", (value) => value > 0 && value < 1);
  requireEnoughTrials(name, trials, probability);
}

/** Draws from what `at` makes of a place. Where the dwellings or the coefficient vary, each trial has its own place. */
export function overPlaces(
  { propagation }: LimitStudy,
  { dwellings: { varying = {}, ...model }, law }: Terms,
  at: (model: Dwellings, law: Required<PowerLaw>) => Sampler,
): Sampler {
  const parameters = Object.entries(varying).map(([name, input]) => [name, sampler(input)] as const);
  if (parameters.length === 0 && typeof propagation !== "object") return at(model, law);
  const coefficient = sampler(typeof propagation === "object" ? propagation : law.coefficient);
  const [drawnModel, drawnLaw] = [{ ...model }, { ...law }];
  return (random) => {
    for (const [name, draw] of parameters) (drawnModel as Record<string, unknown>)[name] = draw(random);
    drawnLaw.coefficient = coefficient(random);
    return at(drawnModel, drawnLaw)(random);
  };
}

/** Draws the factor at a given distance: the law's, or the field's for a charger that faces any way. */
export function factorSampler(law: PowerLaw, field?: FactorField): (distanceM: number, random: Random) => number {
  if (!field) return powerLawFactor(law);
  const variant = variantSampler(field);
  return (distanceM, random) => field.factorDb(variant(random), distanceM, 2 * Math.PI * random.uniform());
}

function locationSampler(study: LimitStudy, terms: Terms): Sampler {
  return overPlaces(study, terms, (model, law) => {
    const [distanceM, factorDb] = [receiverSampler(model), factorSampler(law, terms.field)];
    return (random) => factorDb(distanceM(random), random);
  });
}

function probabilityCurve(sample: Float64Array, budget: LimitBudget, terms: Terms): MonteCarloResult["curve"] {
  const expected = expectedShare(budget, terms);
  const meanDb = budget.statisticalDbuAPerM - budget.confidenceDb;
  const low = Math.min(sample[Math.floor(sample.length / 1000)], meanDb - 3 * budget.totalStdDb);
  return linSpace(low, meanDb + 2.5 * budget.totalStdDb, 81).map((limit) => ({
    ...estimateInterference(sample, limit),
    closedFormProbability: expected(limit),
  }));
}

/** The probability that a single charger interferes, by the trials and seed of `study.monteCarlo`. */
export function simulateInterference(study: LimitStudy, channel: Channel, profile?: FieldProfile): MonteCarloResult {
  const { trials, seed, probability, location } = study.monteCarlo;
  requireTrials("monteCarlo.trials", trials, MAX_TRIALS, probability);
  const terms = limitTerms(study, channel, profile);
  const locationDb = location === "normal" ? sampler(terms.location.db) : locationSampler(study, terms);
  const restDb = sumSampler([...terms.tolerance, ...terms.others].map((term) => term.db));
  const sample = runTrials((random) => restDb(random) + locationDb(random), trials, seed);
  const budget = budgetOf(study, channel, terms);
  return {
    service: channel.service,
    frequencyHz: channel.frequencyHz,
    trials,
    seed,
    location,
    worstCase: estimateInterference(sample, budget.worstCaseDbuAPerM),
    statistical: estimateInterference(sample, budget.statisticalDbuAPerM),
    target: estimateLimit(sample, probability),
    curve: probabilityCurve(sample, budget, terms),
  };
}
