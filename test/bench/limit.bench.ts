// A million single-charger trials, and a limit for all default services. Each is timed as the whole command.
import { CLI } from "../helpers";
import { normal, saved, smallScenario } from "../limits/studies";
import { measure } from "./measure";

const factors = Object.keys(smallScenario().study.factorsDb).map((name) => [`factors.${name}`, normal("2 dB", "3 dB")]);
const cases = {
  "the distance drawn": {},
  "15 inputs drawn": {
    ...Object.fromEntries(factors),
    "services.Radio.wantedLevel": normal("10 dBµA/m", "6 dB"),
    "services.Radio.protectionRatio": normal("40 dB", "2 dB"),
    "housing.homes.siteArea": { distribution: "lognormal", mean: "279 m2", deviation: "200 m2" },
    "housing.homes.penetration": { distribution: "uniform", low: "0.5 %", high: "2 %" },
    productSpread: "3 dB",
  },
};

for (const [name, changes] of Object.entries(cases)) {
  const { document } = smallScenario({ ...changes, monteCarlo: { trials: 1e6, marketTrials: 100 } });
  const { seconds, peakMB, stdout } = measure(process.execPath, [CLI, "limit", saved("s.json", document), "--json"]);
  const { trials } = JSON.parse(stdout).examined[0].monteCarlo;
  const verdict = seconds < 2 ? "met" : "MISSED";
  console.log(`${trials} trials, ${name}: ${seconds.toFixed(2)} s, ${peakMB.toFixed(0)} MB (target 2 s: ${verdict})`);
}

// The whole command on the default services. The release's method is timed too, as the machine's speed varies.
const middle = (args) =>
  [0, 1, 2].map(() => measure(process.execPath, [CLI, "limit", ...args])).sort((a, b) => a.seconds - b.seconds)[1];
const paper = middle(["data/paper-scenario.json"]);
console.log(
  `All default services, by the paper's method: ${paper.seconds.toFixed(2)} s, ${paper.peakMB.toFixed(0)} MB`,
);
const field = middle(["data/scenario.json"]);
const ratio = field.seconds / paper.seconds;
console.log(
  `The same from the field: ${field.seconds.toFixed(2)} s, ${field.peakMB.toFixed(0)} MB, ` +
    `${ratio.toFixed(2)} times as long (target 2: ${ratio <= 2 ? "met" : "MISSED"})`,
);
const metal = measure(process.execPath, [CLI, "limit", "data/scenario.json", "--set", "testSite.ground=metal"]);
console.log(`From the field, tested over metal: ${metal.seconds.toFixed(2)} s, ${metal.peakMB.toFixed(0)} MB`);
