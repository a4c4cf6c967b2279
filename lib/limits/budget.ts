/**
 * The limit at one frequency, in closed form. It follows the structure that Yamanaka et al. (2019) describe for
 * CISPR TR 16-4-4 Ed. 2.1, and has not been checked against that standard.
 */
import { sum } from "simple-statistics";
import type { FieldProfile } from "./profile";
import { normalLevelDb } from "../models/factor";
import { normalCdf } from "../base/numerics/normal";
import { sumDistribution } from "./quantile/sum";
import type { LimitStudy } from "./study";
import { limitTerms, type Channel, type Term, type Terms } from "./terms";
import { moments } from "./uncertain";

/** What should be said wherever a limit is shown. */
export const LIMIT_CAVEAT =
  "The formula follows the structure that the paper describes for CISPR TR 16-4-4 Ed. 2.1. " +
  "It has not been checked against the standard, and no result here is a compliance verdict.";

/** One of the independent terms whose sum is the limit. */
export interface BudgetTerm {
  label: string;
  meanDb: number;
  stdDb: number;
}

/** Where each decibel of a limit comes from. */
export interface LimitBudget extends Channel {
  /** The terms that sum to the worst-case limit. The first is a level, in dBµA/m. */
  tolerance: BudgetTerm[];
  /** What a receiver can bear, were it at the measurement distance. */
  worstCaseDbuAPerM: number;
  /** The terms that relax it. Location is the first. */
  factors: BudgetTerm[];
  propagationCoefficient: number;
  /** The deviation of the sum of all the terms. */
  totalStdDb: number;
  /** From the sum's mean to the limit: the price of protecting a share α. For a normal sum it is −t_α deviations. */
  confidenceDb: number;
  statisticalDbuAPerM: number;
  /** Present where the limit is a quantile of the true distribution, and the sum is not taken to be normal. */
  quantile?: true;
}

function summarise({ label, db }: Term): BudgetTerm {
  const { mean, std } = moments(db);
  return { label, meanDb: mean, stdDb: std };
}

const trueSum = (terms: Terms): ReturnType<typeof sumDistribution> =>
  sumDistribution(
    terms.mixture(),
    [...terms.tolerance, ...terms.others].map((term) => term.db),
  );

export function budgetOf(study: LimitStudy, channel: Channel, terms: Terms): LimitBudget {
  const tolerance = terms.tolerance.map(summarise);
  const factors = [terms.location, ...terms.others].map(summarise);
  const all = [...tolerance, ...factors];
  const total = { meanDb: sum(all.map((term) => term.meanDb)), stdDb: Math.hypot(...all.map((term) => term.stdDb)) };
  const quantile = study.locationMethod === "quantile";
  const { reception } = study.confidence;
  const statisticalDbuAPerM = quantile ? trueSum(terms).quantile(1 - reception) : normalLevelDb(total, reception);
  return {
    service: channel.service,
    frequencyHz: channel.frequencyHz,
    tolerance,
    worstCaseDbuAPerM: sum(tolerance.map((term) => term.meanDb)),
    factors,
    propagationCoefficient: terms.law.coefficient,
    totalStdDb: total.stdDb,
    confidenceDb: statisticalDbuAPerM - total.meanDb,
    statisticalDbuAPerM,
    ...(quantile && { quantile }),
  };
}

/** The share of receivers that the budget's own method expects a limit to disturb. */
export function expectedShare(budget: LimitBudget, terms: Terms): (limitDbuAPerM: number) => number {
  if (budget.quantile) return trueSum(terms).shareBelow;
  const meanDb = budget.statisticalDbuAPerM - budget.confidenceDb;
  return (limitDbuAPerM) => normalCdf((limitDbuAPerM - meanDb) / budget.totalStdDb);
}

/** The worst-case and statistical limits for one service at one frequency, with their terms. */
export function limitBudget(study: LimitStudy, channel: Channel, profile?: FieldProfile): LimitBudget {
  return budgetOf(study, channel, limitTerms(study, channel, profile));
}
