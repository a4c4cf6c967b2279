// The `field` command beside nec2c, as whole processes. `field` stores no results.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatTable } from "../../lib/cli/terminal";
import { CLI, ROOT, scratchFolder } from "../helpers";
import { measure } from "./measure";

const folder = scratchFolder();
const deck = readFileSync(join(ROOT, "test/fixtures/charger-grid-880.nec"), "utf8");
const oneFrequency = (text) => text.replace(/^FR .*/m, "FR 0 1 0 0 1 0");

function saved(text) {
  writeFileSync(join(folder, "deck.nec"), text);
  return join(folder, "deck.nec");
}

/** The middle one of three runs. */
function field(file, runs = 3) {
  const all = Array.from({ length: runs }, () => measure(process.execPath, [CLI, "field", file, "--json"]));
  const { seconds, peakMB, stdout } = all.sort((a, b) => a.seconds - b.seconds)[runs >> 1];
  return { seconds, peakMB, result: JSON.parse(stdout) };
}

const PHASES = ["groundIntegrals", "fill", "factorisation", "iteration", "fields"];
const HEADINGS = ["unknowns", "s", "MB", "ground s", "fill s", "factorise s", "iterate s", "fields s"];
const cells = ({ seconds, peakMB, result }) => [
  String(result.unknowns),
  seconds.toFixed(2),
  peakMB.toFixed(0),
  ...PHASES.map((phase) => result.seconds[phase].toFixed(2)),
];
const verdict = (target, met) => `${target}: ${met ? "met" : "MISSED"}`;

/** A tilt gives nearly every segment a height of its own, which is the slowest case for the ground's table. */
const tilted = deck.replace(/^GE /m, "GM 0 0 7 11 23 0 0 0.2 0\nGE ");
const comparisons = [
  ["the deck, 40 frequencies", deck, 10],
  ["the deck tilted, 40 frequencies", tilted, 10],
  ["the deck, 1 frequency", oneFrequency(deck), 1],
].map(([name, text, target]) => {
  const ours = field(saved(text));
  const theirs = measure("nec2c", ["-i", "deck.nec", "-o", "deck.out"], { cwd: folder });
  const ratio = theirs.seconds / ours.seconds;
  const nec = [theirs.seconds.toFixed(2), theirs.peakMB.toFixed(0), ratio.toFixed(1)];
  return [name, ...cells(ours), ...nec, verdict(`${target}×`, ratio >= target)];
});
const charger = field(join(ROOT, "data/scenario.json"));
const chargerName = `the default charger, ${charger.result.frequencies.length} frequencies`;
console.log(
  formatTable([
    ["work", ...HEADINGS, "nec2c s", "nec2c MB", "ratio", "target"],
    ...comparisons,
    [chargerName, ...cells(charger), "", "", "", verdict("10 s", charger.seconds <= 10)],
  ]),
);
console.log("The five phases are summed over threads.\n");

/** The deck's two loops, under a wire grid of n × n squares. */
function gridDeck(n) {
  const at = (i) => (1.8 * i) / n - 0.9;
  const lines = Array.from({ length: n + 1 }, (_, i) => [
    `GW 0 ${n} -0.9 ${at(i)} 0.35 0.9 ${at(i)} 0.35 0.002`,
    `GW 0 ${n} ${at(i)} -0.9 0.35 ${at(i)} 0.9 0.35 0.002`,
  ]);
  return oneFrequency(deck.replace(/^GW 49 .*?(?=^GE )/ms, `${lines.flat().join("\n")}\n`));
}

const growth = [12, 18, 25, 32, 41].map((n) => {
  const run = field(saved(gridDeck(n)), n < 30 ? 3 : 1);
  // A complex symmetric factorisation takes N³/6 complex multiplications and additions, of 8 real operations each.
  const gflops = (4 * run.result.unknowns ** 3) / 3 / run.result.seconds.factorisation / 1e9;
  return [...cells(run), gflops.toFixed(1), run.result.unknowns >= 5000 ? verdict("2 GB", run.peakMB < 2000) : ""];
});
console.log(formatTable([[...HEADINGS, "GFLOP/s", "target"], ...growth]));
