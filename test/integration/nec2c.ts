// Runs nec2c and reads its listing. As a script, it rewrites data/nec2c/answers.json.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../../lib/base/files";
import { NEC2C_FOLDER } from "../../lib/study/simulation/nec2c";
import { scratchFolder } from "../helpers";

function nec2c(args, cwd?) {
  const run = spawnSync("nec2c", args, { cwd, encoding: "utf8", timeout: 60_000 });
  assert.ifError(run.error && new Error(`cannot run nec2c (Debian: apt-get install nec2c): ${run.error.message}`));
  assert.equal(run.status, 0, `nec2c failed: ${run.stderr}`);
  return run.stdout;
}

export function listing(deck) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "deck.nec"), deck);
  nec2c(["-ideck.nec", "-odeck.out"], folder);
  return readFileSync(join(folder, "deck.out"), "utf8");
}

/** The first block of numeric lines after the last place where a heading stands. */
export function table(text, heading) {
  const lines = text.slice(text.lastIndexOf(heading)).split("\n");
  const numeric = lines.map((line) => /^\s*-?\d[-+\d.E\s]*$/.test(line));
  const first = numeric.indexOf(true);
  assert.ok(text.includes(heading) && first > 0, `nec2c printed no table of ${heading}`);
  return lines.slice(first, numeric.indexOf(false, first)).map((line) => line.trim().split(/\s+/).map(Number));
}

export function answersFor(deck) {
  const parts = listing(deck).split("FREQUENCY :").slice(1);
  return parts.map((part) => ({
    frequencyHz: 1e6 * parseFloat(part),
    impedanceOhm: table(part, "ANTENNA INPUT PARAMETERS").map((row) => row.slice(6, 8)),
    nearH: table(part, "NEAR MAGNETIC FIELDS").map((row) => ({
      pointM: row.slice(0, 3),
      totalAPerM: Number(Math.hypot(row[3], row[5], row[7]).toPrecision(5)),
    })),
  }));
}

export const storedDecks = () =>
  readdirSync(NEC2C_FOLDER)
    .filter((name) => name.endsWith(".nec"))
    .sort()
    .map((name) => [name, readFileSync(join(NEC2C_FOLDER, name), "utf8")]);

if (require.main === module) {
  const decks = Object.fromEntries(storedDecks().map(([name, deck]) => [name, answersFor(deck)]));
  writeAtomically(
    join(NEC2C_FOLDER, "answers.json"),
    JSON.stringify({ version: 1, program: nec2c(["-v"]).trim(), decks }),
  );
}
