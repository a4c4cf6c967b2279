// The explorer of the project's own report, in Chromium with the network blocked.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { editScenario, limitBudget, limitProfile, loadScenario, withSiteAreas } from "../../dist";
import { assertClose, cli, ROOT, scratchFolder } from "../helpers";
import { openOffline, sharedReport } from "./helpers";

const scenario = loadScenario(join(ROOT, "data/scenario.json"));

/** Chromium and Node may round a logarithm differently, and nothing else may differ. */
const TOLERANCE = 1e-9;
/** From the field, the explorer has rounded maps of a solve of its own, and interpolates between their frequencies. */
const FIELD_TOLERANCE = 0.02;
const powerLaw = editScenario(scenario, { propagation: "simulated" });

async function openExplorer(t, options = {}) {
  const { page, problems } = await openOffline(t, join(sharedReport(), "index.html"), options);
  const drawn = () => page.waitForSelector("#explorer-panel .plots[aria-busy=false]");
  await drawn();
  return {
    page,
    problems,
    choose: (label, option) => page.getByLabel(label, { exact: true }).selectOption({ label: option }),
    async type(label, text) {
      await page.getByLabel(label, { exact: true }).fill(text);
      await page.keyboard.press("Enter");
    },
    /** The shapes on the screen, and not just the data behind them. */
    async shapes(plot) {
      await drawn();
      return page.$$eval(`#explorer-${plot}-plot .cartesianlayer`, (layers) =>
        layers
          .flatMap((layer) => [
            layer.textContent,
            ...[...layer.querySelectorAll(".trace path")].map((path) => path.getAttribute("d")),
          ])
          .join(),
      );
    },
    async assertShows(budget, tolerance = TOLERANCE) {
      for (const [name, expected, rounding] of [
        ["coefficient", budget.propagationCoefficient, 0.005],
        ["mean", budget.factors[0].meanDb, 0.05],
        ["deviation", budget.factors[0].stdDb, 0.05],
        ["worst-case", budget.worstCaseDbuAPerM, 0.05],
        ["statistical", budget.statisticalDbuAPerM, 0.05],
      ]) {
        const shown = page.locator(`#explorer-${name}`);
        const value = Number(await shown.getAttribute("value"));
        assertClose(value, expected, tolerance, name);
        assertClose(parseFloat((await shown.innerText()).replace("−", "-")), value, rounding, name);
      }
    },
  };
}

async function libraryBudget(edited, service, frequencyHz) {
  return limitBudget(edited.study, { service, frequencyHz }, await limitProfile(edited));
}

test("each control redraws its plots and shows the library's value, and the download gives the same", async (t) => {
  const { page, problems, type, choose, shapes, assertShows } = await openExplorer(t);
  await choose("Propagation", "Power law");
  let [expected, service, frequencyHz] = [powerLaw, "HF broadcasting", 15.3e6];
  const street = { model: "microscopic", siteArea: "600 m2", roadWidth: "5 m" };
  const area = (m2) => withSiteAreas(expected, { macroscopicM2: m2, microscopicM2: m2 });
  const edit = (changes) => editScenario(expected, changes);

  for (const [act, change, plots] of [
    [() => type("Frequency (MHz)", "15.3"), () => expected, ["factor"]],
    [() => choose("Location factor", "Paper’s method"), () => edit({ locationMethod: "paper" }), ["limit"]],
    [() => choose("Prefecture", "Tokyo"), () => area(141), ["plan", "factor", "limit"]],
    [() => type("Site area (m²)", "600"), () => area(600), ["plan", "factor", "limit"]],
    [
      () => type("Penetration (%)", "4"),
      () => edit({ "housing.sparse.penetration": 0.04 }),
      ["plan", "factor", "limit"],
    ],
    [
      () => choose("Dwelling model", "Microscopic"),
      () => edit({ "housing.sparse": street }),
      ["plan", "factor", "limit"],
    ],
    [
      () => type("Road width (m)", "12"),
      () => edit({ "housing.sparse.roadWidth": "12 m" }),
      ["plan", "factor", "limit"],
    ],
    [() => choose("Ground", "None: the paper’s x(f)"), () => edit({ propagation: "paper" }), ["factor", "limit"]],
    [() => choose("Ground", "Sea"), () => edit({ propagation: "simulated", ground: "sea" }), ["factor", "limit"]],
    [() => choose("Location factor", "Exact moments"), () => edit({ locationMethod: "exact" }), ["limit"]],
    [() => type("Confidence (%)", "95"), () => edit({ "confidence.reception": 0.95 }), ["factor", "limit"]],
  ]) {
    const before = await Promise.all(plots.map(shapes));
    await act();
    expected = change();
    await assertShows(await libraryBudget(expected, service, frequencyHz));
    for (const [i, plot] of plots.entries()) assert.notEqual(await shapes(plot), before[i], `${plot} after ${act}`);
  }

  const path = join(scratchFolder(), "downloaded.json");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByText("Download as a scenario").click(),
  ]);
  await download.saveAs(path);
  assert.match(readFileSync(path, "utf8"), /assumption: chosen in the explorer/);
  // With an empty cache, the command simulates the field afresh.
  const run = cli(["limit", path, "--json"], { env: { ...process.env, WPT_LIMITS_CACHE: scratchFolder() } });
  assert.equal(run.status, 0, run.stderr);
  const { examined, services } = JSON.parse(run.stdout);
  await assertShows(examined[0]);
  const plotted = await page.$eval("#explorer-limit-plot", (plot) => plot.data);
  for (const { name, bands } of services) {
    const curve = plotted.find((trace) => trace.name === name).y.filter((y) => y !== null);
    const points = bands.flatMap((band) => band.points);
    assert.equal(curve.length, points.length);
    points.forEach((point, i) => assertClose(curve[i], point.statisticalDbuAPerM, TOLERANCE, name));
  }

  await page.getByRole("button", { name: "Reset", exact: true }).click();
  [service, frequencyHz] = ["LF broadcasting", 1e6 * Number(await page.inputValue("#explorer-frequency"))];
  await assertShows(await libraryBudget(scenario, service, frequencyHz), FIELD_TOLERANCE);
  assert.deepEqual(problems, []);
});

test("from the field, the test floor and the antenna redraw the limit and show the library's value", async (t) => {
  const { problems, type, choose, shapes, assertShows } = await openExplorer(t);
  await type("Frequency (MHz)", "15.3");
  let expected = editScenario(scenario, { examineAt: ["15.3 MHz"] });
  for (const [label, option, changes] of [
    ["Test floor", "Metal", { "testSite.ground": "metal" }],
    ["Antenna", "Electric, 10 m high", { "services.HF broadcasting.antenna": { kind: "electric", height: "10 m" } }],
  ]) {
    const before = await shapes("limit");
    await choose(label, option);
    expected = editScenario(expected, changes);
    await assertShows(await libraryBudget(expected, "HF broadcasting", 15.3e6), FIELD_TOLERANCE);
    assert.notEqual(await shapes("limit"), before, label);
  }
  assert.deepEqual(problems, []);
});

test("on a phone it fits the screen, the keyboard reaches every control, and a bad entry changes nothing", async (t) => {
  const phone = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };
  const { page, problems, type, choose, assertShows } = await openExplorer(t, phone);
  const edges = await page.$$eval("#explorer-panel :is(input, select, button, dd, .main-svg)", (all) =>
    all.map((element) => element.getBoundingClientRect().right),
  );
  assert.ok(Math.max(...edges) <= 360);

  const controls = await page.$$eval("#explorer-panel :is(input, select, button)", (all) => all.map(({ id }) => id));
  await page.focus(`#${controls[0]}`);
  for (const id of controls) {
    assert.equal(await page.evaluate(() => document.activeElement.id), id);
    await page.keyboard.press("Tab");
  }

  await choose("Propagation", "Power law");
  await type("Frequency (MHz)", "1");
  await page.getByLabel("Confidence (%), slider").press("ArrowRight");
  await page.getByLabel("Confidence (%)", { exact: true }).press("ArrowUp");
  const budget = await libraryBudget(editScenario(powerLaw, { "confidence.reception": 0.82 }), "MF broadcasting", 1e6);
  await assertShows(budget);

  for (const [label, text, message] of [
    ["Frequency (MHz)", "2.5", /no service has a limit at 2\.5 MHz; the nearest band is 1\.8 to 2 MHz/],
    ["Site area (m²)", "-5", /siteArea must be from 1 m2/],
    ["Penetration (%)", "", /type a number/],
  ]) {
    await type(label, text);
    assert.match(await page.innerText("#explorer-problem"), message);
    assert.notEqual(await page.getByLabel(label, { exact: true }).inputValue(), text);
    await assertShows(budget);
  }
  assert.deepEqual(problems, []);
});
