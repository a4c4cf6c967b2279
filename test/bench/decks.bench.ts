// The example decks of Debian's xnec2c whose sweeps lie in our band. Target: 90 % solved, as they stand.
// Each is then compared with nec2c at its middle frequency, on two meshes, with any soil made a perfect ground.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { median } from "simple-statistics";
import { abs, sub, type Complex } from "../../lib/base/numerics/complex";
import { formatTable } from "../../lib/cli/terminal";
import { parseDeck } from "../../lib/inputs/nec";
import { solveDeck } from "../../lib/study/decks";
import { listing, table } from "../integration/nec2c";
import { verdict } from "./measure";

const FOLDER = "/usr/share/doc/xnec2c/examples";
/** nec2c takes minutes beyond this many segments. */
const MOST_SEGMENTS = 1300;

const cardsOf = (text) =>
  text
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .map(([name, ...fields]) => [name, ...fields.map(Number)]);

function sweepMHz(text) {
  const [, , count, , , first, step] = cardsOf(text).find(([name]) => name === "FR");
  return { middle: first + Math.floor(count / 2) * step, last: first + (count - 1) * step };
}

/** The deck in the order that nec2c needs, with each segment cut into an odd number. It does not use our reader. */
function forComparison(text, cuts) {
  const cards = cardsOf(text);
  const named = (names) => cards.filter(([name]) => names.test(name));
  const middle = (segment) => segment && cuts * segment - (cuts - 1) / 2;
  const geometry = named(/^G[WAHMRXSE]$/).map((card) => (/G[WAH]/.test(card[0]) ? card.with(2, cuts * card[2]) : card));
  const loads = named(/^LD$/).flatMap(([name, type, tag, first, last, ...values]) => {
    if (type === 5) return [[name, type, tag, first && cuts * (first - 1) + 1, cuts * last, ...values]];
    const all = geometry.filter((card) => card[0] === "GW" && card[1] === tag).reduce((sum, card) => sum + card[2], 0);
    const segments = Array.from(
      { length: first ? (last || first) - first + 1 : all / cuts },
      (_, i) => (first || 1) + i,
    );
    return segments.map((segment) => [name, type, tag, middle(segment), middle(segment), ...values]);
  });
  const grounded = named(/^GN$/).some(([, type]) => type >= 0);
  return [
    ["CE"],
    ...geometry,
    ...(grounded ? [["GN", 1]] : []),
    ...named(/^EK$/),
    ...loads,
    ...named(/^TL$/).map((card) => card.with(2, middle(card[2])).with(4, middle(card[4]))),
    ...named(/^EX$/).map((card) => card.with(3, middle(card[3]))),
    ["FR", 0, 1, 0, 0, sweepMHz(text).middle],
    ["RP", 0, grounded ? 19 : 37, 37, 1001, 0, 0, 5, 10],
    ["EN"],
  ]
    .map((card) => `${card.join(" ")}\n`)
    .join("");
}

async function ours(text) {
  const [{ frequencies }] = await solveDeck(parseDeck(text));
  const [{ feeds, patterns }] = frequencies;
  const gainDbi = Math.max(...patterns[0].gains.map(({ gainDbi }) => gainDbi ?? -Infinity));
  return { impedanceOhm: feeds[0].impedanceOhm, gainDbi };
}

/** NEC-2 can radiate more or less than it takes in. Its mean gain shows by how much, and that is taken off its peak. */
function nec2c(text) {
  const printed = listing(text);
  const figure = (label) => parseFloat(printed.split(label)[1]);
  const rows = printed.split("RADIATION PATTERNS")[1].split("\n");
  const gains = rows.map((line) => Number(line.trim().split(/\s+/)[4])).filter(Number.isFinite);
  const balance = figure("AVERAGE POWER GAIN:") / (text.includes("GN 1") ? 2 : 1) / (figure("EFFICIENCY    =") / 100);
  const impedanceOhm = table(printed, "ANTENNA INPUT")[0].slice(6, 8) as Complex;
  return { impedanceOhm, gainDbi: Math.max(...gains) - 10 * Math.log10(balance), balanceDb: 10 * Math.log10(balance) };
}

/** xnec2c's own result at the first frequency, which comes with the deck. */
function xnec2c(name) {
  const [keys, values] = readFileSync(join(FOLDER, "data", name.replace(/nec$/, "csv")), "utf8")
    .split("\n", 2)
    .map((line) => line.split(","));
  const value = (key) => Number(values[keys.indexOf(key)]);
  return { impedanceOhm: [value("zreal"), value("zimag")] as Complex, gainDbi: value("gain_max") };
}

const gap = (a, b) => ({
  percent: (100 * abs(sub(a.impedanceOhm, b.impedanceOhm))) / abs(b.impedanceOhm),
  gainDb: a.gainDbi - b.gainDbi,
  balanceDb: b.balanceDb,
});

/** On the deck's own mesh, and on one three times as fine. nec2c cannot scale a range of tags, so there xnec2c serves. */
async function gaps(name, text) {
  if (cardsOf(text).some(([card, tag]) => card === "GS" && tag > 0)) {
    return [gap(await ours(text.replace(/^(FR\s+\d+\s+)\d+/m, "$11")), xnec2c(name))];
  }
  const found = [];
  for (const cuts of [1, 3]) {
    const deck = forComparison(text, cuts);
    // With EK, nec2c does not come to an end on some fine meshes.
    if (cuts > 1 && (parseDeck(deck).model.wires.length > MOST_SEGMENTS || /^EK/m.test(deck))) break;
    found.push(gap(await ours(deck), nec2c(deck)));
  }
  return found;
}

async function main() {
  const decks = readdirSync(FOLDER)
    .filter((name) => name.endsWith(".nec"))
    .map((name) => [name, readFileSync(join(FOLDER, name), "utf8")])
    .filter(([, text]) => sweepMHz(text).last <= 30.003);
  const solved = [];
  for (const [name, text] of decks) {
    try {
      await solveDeck(parseDeck(text));
    } catch (error) {
      if (error.name !== "InputError") throw error;
      console.log(`${name} is refused: ${error.message}`);
      continue;
    }
    solved.push({ name, gaps: await gaps(name, text) });
  }
  const cells = (at) => [at?.percent.toFixed(1), at?.gainDb.toFixed(2), at?.balanceDb?.toFixed(2)].map((c) => c ?? "");
  const headings = ["Z gap (%)", "gain gap (dB)", "nec2c's balance (dB)"];
  const rows = solved.map(({ name, gaps }) => [name, ...cells(gaps[0]), ...cells(gaps[1])]);
  console.log(formatTable([["deck", ...headings, ...headings.map((heading) => `fine: ${heading}`)], ...rows]));
  console.log(`${solved.length} of ${decks.length} solved (${verdict("90 %", solved.length >= 0.9 * decks.length)})`);
  const finest = solved.map(({ gaps }) => gaps.at(-1));
  const summary = (values) => `median ${median(values).toFixed(2)}, worst ${Math.max(...values).toFixed(2)}`;
  console.log(`On the finest mesh, the gap in impedance (%): ${summary(finest.map(({ percent }) => percent))}`);
  console.log(`The gap in peak gain (dB): ${summary(finest.map(({ gainDb }) => Math.abs(gainDb)))}`);
}

if (existsSync(FOLDER)) void main();
else console.log("not run: it needs xnec2c's examples (Debian: apt-get install xnec2c)");
