/**
 * The limit at one frequency, in closed form. It follows the structure that Yamanaka et al. (2019) describe for
 * CISPR TR 16-4-4 Ed. 2.1, and has not been checked against that standard.
 */
import { sum } from "simple-statistics";
import type { FieldProfile } from "./profile";
import { normalLevelDb } from "../models/factor";
import type { LimitStudy } from "./study";
import { limitTerms, type Channel, type Term } from "./terms";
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
  /** −t_α times that deviation: the price of protecting a share α of receivers and not just half. */
  confidenceDb: number;
  statisticalDbuAPerM: number;
}

function summarise({ label, db }: Term): BudgetTerm {
  const { mean, std } = moments(db);
  return { label, meanDb: mean, stdDb: std };
}

/** The worst-case and statistical limits for one service at one frequency, with their terms. */
export function limitBudget(study: LimitStudy, channel: Channel, profile?: FieldProfile): LimitBudget {
  const terms = limitTerms(study, channel, profile);
  const tolerance = terms.tolerance.map(summarise);
  const factors = [terms.location, ...terms.others].map(summarise);
  const all = [...tolerance, ...factors];
  const total = { meanDb: sum(all.map((term) => term.meanDb)), stdDb: Math.hypot(...all.map((term) => term.stdDb)) };
  const statisticalDbuAPerM = normalLevelDb(total, study.confidence.reception);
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
  };
}
