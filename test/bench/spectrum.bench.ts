// A receiver's trace of 100,000 points, timed as the whole command: read, converted, judged, printed and written as CSV.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "../../lib/base/numerics/random";
import { CLI, scratchFolder } from "../helpers";
import { saved } from "../limits/studies";
import { measure, middleOf, verdict } from "./measure";

const POINTS = 100_000;
const random = seededRandom(1);
const rows = Array.from({ length: POINTS }, (_, i) => {
  const frequencyHz = 150e3 + 298.5 * i;
  const offsetHz = Math.abs(frequencyHz - 85e3 * Math.round(frequencyHz / 85e3));
  const level = Math.max(10 + 4 * random.uniform(), 95 - 30 * Math.log10(frequencyHz / 85e3) - (offsetHz / 2e3) ** 2);
  return [frequencyHz.toFixed(6), level.toFixed(6)];
});
const receiver = `Detector;MAX PEAK;\nTRACE 1:\nx-Unit;Hz;\ny-Unit;dBµV;\nValues;${POINTS};\n${rows.map((row) => `${row.join(";")};\n`).join("")}`;
const factor = saved("factor.csv", "Frequency (MHz),Antenna factor (dB(S/m))\n0.1,-30\n30,-34\n");
const cases = {
  "a receiver's export": [saved("trace.dat", receiver.replaceAll(".", ",")), "--antenna-factor", factor],
  "a table": [saved("trace.csv", `Frequency (Hz),Level (dBµA/m)\n${rows.join("\n")}`)],
};

// The solve is another benchmark's subject, so a first run leaves the field and its limits in the cache.
const env = { ...process.env, WPT_LIMITS_CACHE: scratchFolder() };
const csv = join(scratchFolder(), "margins.csv");
const command = (trace) => [
  CLI,
  "limit",
  "data/scenario.json",
  "--no-monte-carlo",
  "--distance",
  "3",
  "--csv",
  csv,
  "--spectrum",
  ...trace,
];
measure(process.execPath, command(cases["a table"]), { env });

let changes = 0;
const runs = [
  ...Object.entries(cases).map(([name, trace]) => [name, () => trace]),
  ["a table, with new limits", () => [...cases["a table"], "--set", `confidence.reception=${0.8 + ++changes / 1000}`]],
];
for (const [name, trace] of runs) {
  const { seconds, peakMB } = middleOf(9, () => measure(process.execPath, command(trace()), { env }));
  const written = readFileSync(csv, "utf8").match(/^trace\./gm).length;
  const met = seconds < 2 && written === POINTS;
  console.log(`${written} points, ${name}: ${seconds.toFixed(2)} s, ${peakMB.toFixed(0)} MB (${verdict("2 s", met)})`);
}
