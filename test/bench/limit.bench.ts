// A million single-charger trials, and a limit for all default services. Each is timed as the whole command.
import { CLI, ROOT } from "../helpers";
import { normal, saved, smallScenario } from "../limits/studies";
import { measure, middleOf, verdict } from "./measure";
import { builtRelease } from "./release";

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
  console.log(
    `${trials} trials, ${name}: ${seconds.toFixed(2)} s, ${peakMB.toFixed(0)} MB (${verdict("2 s", seconds < 2)})`,
  );
}

// The whole command on the default services, beside the release on its own scenario.
const timed = (cli, args, cwd = ROOT) => middleOf(3, () => measure(process.execPath, [cli, "limit", ...args], { cwd }));
const describe = ({ seconds, peakMB }) => `${seconds.toFixed(2)} s, ${peakMB.toFixed(0)} MB`;
const release = builtRelease();
const theirs = timed(release.cli, ["data/scenario.json"], release.folder);
console.log(`All default services, in the release: ${describe(theirs)}`);
console.log(`By the paper's method: ${describe(timed(CLI, ["data/paper-scenario.json"]))}`);
const field = timed(CLI, ["data/scenario.json"]);
const ratio = field.seconds / theirs.seconds;
console.log(`From the field: ${describe(field)}, ${ratio.toFixed(2)} times the release (${verdict("2×", ratio <= 2)})`);
console.log(`Tested over metal: ${describe(timed(CLI, ["data/scenario.json", "--set", "testSite.ground=metal"]))}`);
