/** The entry of dist/assets/explorer.js. The report's page supplies Plotly, and calls `WptExplorer.mount`. */
import { InputError } from "../../../base/checks";
import { LIMIT_CAVEAT } from "../../../limits/budget";
import type { Choices } from "../choices";
import type { ExplorerInputs } from "../data";
import { explore, scenarioText } from "../state";
import { makeControls } from "./controls";
import { element } from "./dom";
import { makePlots } from "./plots";
import { makeReadout } from "./readout";

/** The build puts the text of style.css here. */
declare const EXPLORER_STYLE: string;

const FILE_NAME = "explorer-scenario.json";

function download(text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  element("a", { href, download: FILE_NAME }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function mount(panel: HTMLElement, data: ExplorerInputs): void {
  let view = explore(data, {});
  const start: Choices = { frequencyHz: view.budget.frequencyHz };
  let choices = start;
  const problem = element("p", { id: "explorer-problem", role: "alert" });
  const parts = [makeControls(data, view, (change) => update({ ...choices, ...change })), makeReadout(), makePlots()];

  /** A choice that the library refuses changes nothing, and its control goes back to the value in force. */
  function update(wanted: Choices): void {
    try {
      if (Object.values(wanted).some(Number.isNaN)) throw new InputError("type a number");
      view = explore(data, wanted);
      choices = wanted;
      problem.textContent = "";
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problem.textContent = `Not changed: ${error.message.split("\n")[0]}.`;
    }
    for (const part of parts) part.show(view, choices);
  }

  const button = (name: string, text: string, onclick: () => void): HTMLElement =>
    element("button", { id: `explorer-${name}`, type: "button", onclick }, text);
  const [controls, readout, plots] = parts.map(({ root }) => root);
  panel.replaceChildren(
    element("style", {}, EXPLORER_STYLE),
    controls,
    problem,
    readout,
    plots,
    element(
      "p",
      { className: "actions" },
      button("download", "Download as a scenario", () => download(scenarioText(data, view))),
      button("reset", "Reset", () => update(start)),
    ),
    element(
      "p",
      { className: "small" },
      "A control that you set applies to every service. Penetration acts in the macroscopic model, and road width in " +
        "the microscopic one. The plan and the distribution are those of the service at the chosen frequency. " +
        (data.solved.field
          ? "The field is solved over the scenario’s own ground, so another ground brings a power law. "
          : ""),
      element("code", {}, `wpt-limits limit ${FILE_NAME}`),
      ` gives the same numbers from the downloaded file, which belongs beside any files that it names. ${LIMIT_CAVEAT}`,
    ),
  );
  update(choices);
}
