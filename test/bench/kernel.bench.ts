// What a researcher waits for in a running kernel: the default charger's sweep, after a change of one dimension.
import { join } from "node:path";
import { median } from "simple-statistics";
import { runNotebooks } from "../../lib/present/kernel/run";
import { ROOT, scratchFolder } from "../helpers";
import { code, makeStudy, notebook } from "../present/report/study";
import { verdict } from "./measure";

const SETUP = `import { editScenario, loadScenario, scenarioProfile, simulate, withPaperMethod, type Vector } from "wpt-limits";
const base = withPaperMethod(loadScenario(${JSON.stringify(join(ROOT, "data/scenario.json"))}));
const { frequenciesHz } = await scenarioProfile(base);
const pointsM = [10, 100].map((y): Vector => [0, y, 1.3]);`;
const WORK = {
  "The sweep, with the field at 10 and 100 m": "simulate(changed, { frequenciesHz, pointsM })",
  "Its whole profile, from 1 m to 1 km": "scenarioProfile(changed)",
};

const timed = (call, i) => `for (let n = 1; n <= 5; n++) {
  const changed = editScenario(base, { "charger.chassis.side": \`\${1700 + 10 * n + ${i}} mm\` });
  const startMs = Date.now();
  await ${call};
  console.log((Date.now() - startMs) / 1000);
}`;

async function main() {
  const study = makeStudy({
    "notebooks/01.ipynb": notebook(...[SETUP, ...Object.values(WORK).map(timed)].map((source) => code(source))),
  });
  const [{ results }] = await runNotebooks([join(study, "notebooks/01.ipynb")], {
    env: { WPT_LIMITS_CACHE: scratchFolder() },
  });
  Object.keys(WORK).forEach((name, i) => {
    const seconds = median(results[i + 1][0].text.trim().split("\n").map(Number));
    console.log(`${name}: ${seconds.toFixed(2)} s ${i === 0 ? `(${verdict("1 s", seconds <= 1)})` : ""}`);
  });
}

void main();
