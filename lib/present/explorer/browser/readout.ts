/** The numbers at the chosen frequency. Each keeps every digit in its `value`, and shows a rounded one. */
import { formatDb } from "../../plots/limit/limit";
import type { LimitBudget } from "../../../limits/budget";
import { formatChannel } from "../../../limits/terms";
import type { View } from "../state";
import { element } from "./dom";

const NUMBERS: [name: string, label: string, unit: string, pick: (budget: LimitBudget) => number][] = [
  ["coefficient", "Coefficient x", "", (budget) => budget.propagationCoefficient],
  ["mean", "Factor’s mean", "dB", (budget) => budget.factors[0].meanDb],
  ["deviation", "Its deviation", "dB", (budget) => budget.factors[0].stdDb],
  ["worst-case", "Worst-case limit", "dBµA/m", (budget) => budget.worstCaseDbuAPerM],
  ["statistical", "Statistical limit", "dBµA/m", (budget) => budget.statisticalDbuAPerM],
];

export function makeReadout(): { root: HTMLElement; show(view: View): void } {
  const heading = element("p", { id: "explorer-channel" });
  const values = NUMBERS.map(([name]) => element("data", { id: `explorer-${name}` }));
  const entries = NUMBERS.map(([, label], i) =>
    element("div", {}, element("dt", {}, label), element("dd", {}, values[i])),
  );
  return {
    root: element("div", { className: "readout", role: "status" }, heading, element("dl", {}, ...entries)),
    show({ budget, terms: { dwellings }, study }) {
      const housing = dwellings.measured ? "real buildings" : `${dwellings.kind} model`;
      heading.textContent = `${formatChannel(budget)}, ${housing}, measured at ${study.measurementDistanceM} m`;
      NUMBERS.forEach(([, , unit, pick], i) => {
        const value = pick(budget);
        values[i].value = String(value);
        values[i].textContent = unit ? `${formatDb(value)} ${unit}` : value.toFixed(2);
      });
    },
  };
}
