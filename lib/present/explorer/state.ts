/** What the explorer shows for the reader's choices, computed by the library's own code from typed data. */
import { editDocument } from "../../inputs/scenario/document";
import { limitBudget, type LimitBudget } from "../../limits/budget";
import { channelsToExamine, computeLimits, type Limits } from "../../limits/curves";
import type { FieldProfile } from "../../limits/profile";
import { limitTerms, type Terms } from "../../limits/terms";
import { applyChoices, examining, type Choices, type Chosen } from "./choices";
import type { ExplorerInputs } from "./data";

export interface View extends Chosen {
  profile?: FieldProfile;
  limits: Limits;
  /** Of the strictest service at the chosen frequency, as are the terms. */
  budget: LimitBudget;
  terms: Terms;
}

/** Throws an InputError for a choice that the scenario format or a model refuses. */
export function explore(data: ExplorerInputs, choices: Choices): View {
  const { study, changes } = applyChoices(data.solved.study, choices, data.regions);
  const own = data.profile && { ...data.profile, solved: data.solved.field };
  const profile = data.grounds.find(({ ground }) => ground === choices.ground)?.profile ?? own;
  const limits = computeLimits(study, profile);
  const frequencyHz = choices.frequencyHz ?? channelsToExamine(limits, study.examineAtHz)[0].frequencyHz;
  const budget = channelsToExamine(limits, [frequencyHz])
    .map((each) => limitBudget(study, each, profile))
    .reduce((a, b) => (b.statisticalDbuAPerM < a.statisticalDbuAPerM ? b : a));
  const terms = limitTerms(study, budget, profile);
  return { study, changes, profile, limits, budget, terms };
}

/** The view as a scenario file, which `wpt-limits limit` examines at the view's frequency. */
export function scenarioText({ scenario, solved }: ExplorerInputs, { changes, budget }: View): string {
  const document = editDocument(scenario, {
    ...changes,
    title: `${solved.title ?? "A scenario"}, as set in the explorer`,
    examineAt: examining(budget.frequencyHz),
  });
  return `${JSON.stringify(document, null, 2)}\n`;
}
