// `npm start` after installation, with an empty result cache, in turn with the release's.
import { statSync } from "node:fs";
import { join } from "node:path";
import { CLI, ROOT, scratchFolder } from "../helpers";
import { measure, middleOf, verdict } from "./measure";
import { builtRelease } from "./release";

const out = join(scratchFolder(), "report");
const start = (cwd) => measure("npm", ["start", "--", "--out", join(scratchFolder(), "report")], { cwd });
const release = builtRelease().folder;
const pairs = Array.from({ length: 3 }, () => [start(release), start(ROOT)]);
const [theirs, ours] = [0, 1].map((side) => middleOf(pairs.length, (_, i) => pairs[i][side]));
console.log(
  `In turn: ${pairs.map((pair) => pair.map(({ seconds }) => seconds.toFixed(1)).join(" and ")).join("; ")} s`,
);
console.log(`npm start, cold: ${ours.seconds.toFixed(1)} s; the largest process takes ${ours.peakMB.toFixed(0)} MB`);
console.log(`The release: ${theirs.seconds.toFixed(1)} s (${verdict("no slower", ours.seconds <= theirs.seconds)})`);

const printed = measure(process.execPath, [CLI, "report", "--pdf", "--out", out]);
const size = (name) => `${name} ${(statSync(join(out, name)).size / 1e6).toFixed(1)} MB`;
console.log(`report --pdf, cold: ${printed.seconds.toFixed(1)} s; ${size("index.html")}, ${size("report.pdf")}`);
