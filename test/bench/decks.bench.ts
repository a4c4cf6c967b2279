// The example decks of Debian's xnec2c whose sweeps lie in our band, each at its first frequency. Target: 90 % solved.
// Those with no lossy ground are compared with xnec2c's own results, which come with them.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { abs, sub, type Complex } from "../../lib/base/numerics/complex";
import { parseDeck } from "../../lib/inputs/nec";
import { solveDeck } from "../../lib/study/decks";

const FOLDER = "/usr/share/doc/xnec2c/examples";

function inBand(text) {
  const [, , count, , , firstMHz, step] = /^FR.*/m.exec(text)[0].split(/\s+/).map(Number);
  return firstMHz + (count - 1) * step <= 30.003;
}

function stored(name) {
  const [keys, values] = readFileSync(join(FOLDER, "data", name.replace(/nec$/, "csv")), "utf8")
    .split("\n", 2)
    .map((line) => line.split(","));
  const value = (key) => Number(values[keys.indexOf(key)]);
  return { impedanceOhm: [value("zreal"), value("zimag")] as Complex, gainDbi: value("gain_max") };
}

async function describe(name, text) {
  const deck = parseDeck(text);
  const [{ frequencies }] = await solveDeck({ ...deck, frequenciesHz: deck.frequenciesHz.slice(0, 1) });
  const [{ feeds, patterns }] = frequencies;
  const { impedanceOhm } = feeds[0];
  const gainDbi = Math.max(...patterns[0].gains.map(({ gainDbi }) => gainDbi ?? -Infinity));
  const ours = `${impedanceOhm.map((part) => part.toFixed(1).padStart(8)).join("")} Ω ${gainDbi.toFixed(2).padStart(7)} dBi`;
  if (deck.model.ground.kind === "lossy") return ours;
  const theirs = stored(name);
  const percent = (100 * abs(sub(impedanceOhm, theirs.impedanceOhm))) / abs(theirs.impedanceOhm);
  return `${ours}; from xnec2c by ${percent.toFixed(1)} % and ${(gainDbi - theirs.gainDbi).toFixed(2)} dB`;
}

async function main() {
  const texts = readdirSync(FOLDER)
    .filter((name) => name.endsWith(".nec"))
    .map((name) => [name, readFileSync(join(FOLDER, name), "utf8")]);
  const decks = texts.filter(([, text]) => inBand(text));
  let solved = 0;
  for (const [name, text] of decks) {
    try {
      console.log(name.padEnd(38), await describe(name, text));
      solved++;
    } catch (error) {
      if (error.name !== "InputError") throw error;
      console.log(name.padEnd(38), `refused: ${error.message}`);
    }
  }
  console.log(`${solved} of ${decks.length} solved (target 90 %: ${solved >= 0.9 * decks.length ? "met" : "MISSED"})`);
}

if (existsSync(FOLDER)) void main();
else console.log("not run: it needs xnec2c's examples (Debian: apt-get install xnec2c)");
