import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { explorerData } from "../../../lib/present/explorer/data";
import { explore, scenarioText } from "../../../lib/present/explorer/state";
import { computeLimits } from "../../../lib/limits/curves";
import { loadScenario } from "../../../lib/inputs/scenario/load";
import { parseScenario } from "../../../lib/inputs/scenario/parse";
import { ROOT } from "../../helpers";
import { PROFILE, smallScenario } from "../../limits/studies";

const scenario = loadScenario(join(ROOT, "test/fixtures/scenario-v1.json"));
const data = {
  scenario: scenario.document,
  grounds: [{ ground: "sea", profile: PROFILE }],
  regions: { label: "Region", source: "A census", areas: [{ region: "North", meanSiteAreaM2: 400 }] },
};

test("with nothing chosen, the view is the scenario's own", () => {
  const view = explore(data, {});
  assert.deepEqual([view.scenario, view.limits], [scenario, computeLimits(scenario.study)]);
  assert.equal(view.budget.frequencyHz, 1e6);
});

test("a model applies to every service, with the parameters that the scenario has for it", () => {
  const street = { kind: "microscopic", siteAreaM2: 200, roadWidthM: 0 };
  const { housing } = explore(data, { model: "microscopic", siteAreaM2: 200, penetrationPercent: 9 }).study;
  assert.deepEqual(housing, { country: street, town: street });
  const { town } = explore(data, { model: "macroscopic" }).study.housing;
  assert.deepEqual(town, { kind: "macroscopic", siteAreaM2: 100, penetration: 0.02 });
});

test("the download holds every choice, each with its source, and gives the view's limits", () => {
  const choices = { region: "North", penetrationPercent: 7, roadWidthM: 6, confidencePercent: 95, frequencyHz: 7.05e6 };
  const view = explore(data, { ...choices, ground: "sea", locationMethod: "paper" });
  const { study, ground, inputs } = parseScenario(scenarioText(view));
  assert.deepEqual(study.housing, {
    country: { kind: "macroscopic", siteAreaM2: 400, penetration: 0.07 },
    town: { kind: "microscopic", siteAreaM2: 400, roadWidthM: 6 },
  });
  assert.deepEqual(
    [ground.conductivitySPerM, study.propagation, study.locationMethod, study.confidence.reception, study.examineAtHz],
    [5, "simulated", "paper", 0.95, [7.05e6]],
  );
  assert.deepEqual(computeLimits(study, PROFILE), view.limits);
  const source = (path) => inputs.find((input) => input.path === path).source;
  assert.equal(source("housing.town.siteArea"), "North: A census");
  assert.equal(source("housing.town.roadWidth"), "assumption: chosen in the explorer");
});

test("a scenario with no source is explored with no ground", async () => {
  const bare = await explorerData(smallScenario());
  assert.deepEqual(bare.grounds, []);
  assert.equal(explore(bare, { model: "microscopic" }).dwellings.roadWidthM, 5);
  assert.throws(() => explore(bare, { frequencyHz: 5e6 }), /no service has a limit at 5 MHz/);
});
