// `npm start` after installation, with an empty result cache.
import { statSync } from "node:fs";
import { join } from "node:path";
import { CLI, scratchFolder } from "../helpers";
import { measure } from "./measure";

const out = join(scratchFolder(), "report");
const cold = measure("npm", ["start", "--", "--out", out]);
console.log(`npm start, cold: ${cold.seconds.toFixed(1)} s (target: 90 s with the solver, 60 s without)`);
console.log(`largest process: ${cold.peakMB.toFixed(0)} MB`);

const printed = measure(process.execPath, [CLI, "report", "--pdf", "--out", out]);
const size = (name) => `${name} ${(statSync(join(out, name)).size / 1e6).toFixed(1)} MB`;
console.log(`report --pdf, cold: ${printed.seconds.toFixed(1)} s; ${size("index.html")}, ${size("report.pdf")}`);
