// Evidence: an independent program, where it is sound. That is in free space and over perfect ground, with segments
// above a thousandth of a wavelength.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { parseDeck } from "../../lib/inputs/nec/deck";
import { compareDeck, NEC2C_FOLDER } from "../../lib/study/simulation/nec2c";
import { assertClose } from "../helpers";
import { answersFor, listing, storedDecks, table } from "./nec2c";

const SWEEP = "FR 1 3 0 0 5 2\nNH 1 2 2 2 5 20 30 20 70 50\nXQ\nEN\n";
const MORE_DECKS = [
  [
    "two loops fed in quadrature, with every kind of load",
    `CE\nGA 1 24 0.4 0 360 0.002\nGM 1 1 0 0 70 0.2 1 0.3 0\nGE 0\nEX 0 1 1 0 1 0\nEX 0 0 30 0 0 2
LD 0 1 5 6 20 1e-6 2e-9\nLD 1 2 3 0 300 2e-6 1e-11\nLD 2 1 0 0 10 1e-7\nLD 3 2 10 14 400 1e-6\nLD 4 0 40 40 30 -25
LD 5 2 0 0 1e5\n${SWEEP}`,
  ],
  [
    "a half loop that stands on a perfect ground, in feet",
    `CE\nGA 1 21 2 0 180 0.01\nGS 0 0 0.3048\nGE 1\nGN 1\nEX 0 1 11 0 1\n${SWEEP}`,
  ],
];

for (const [name, deck] of [...storedDecks(), ...MORE_DECKS]) {
  test(`${name}: H within 0.5 dB of nec2c, and impedance within 5 %`, async () => {
    const answers = answersFor(deck);
    const { frequenciesHz, magneticPointsM, model } = parseDeck(deck);
    assert.deepEqual(
      answers.map(({ frequencyHz }) => frequencyHz),
      frequenciesHz,
    );
    for (const { impedanceOhm, nearH } of answers) {
      assert.deepEqual([impedanceOhm.length, nearH.length], [model.feeds.length, magneticPointsM.length]);
      nearH.forEach(({ pointM }, i) => pointM.forEach((at, axis) => assertClose(magneticPointsM[i][axis], at, 1e-4)));
    }
    for (const { frequencyHz, fieldErrorDb, impedanceErrorPercent } of await compareDeck(deck, answers)) {
      assertClose(fieldErrorDb, 0, 0.5, `H at ${frequencyHz} Hz`);
      assertClose(impedanceErrorPercent, 0, 5, `impedance at ${frequencyHz} Hz`);
    }
  });
}

test("the stored answers are those that nec2c gives, to the last digit or two that it prints", () => {
  const { decks } = JSON.parse(readFileSync(join(NEC2C_FOLDER, "answers.json"), "utf8"));
  const numbers = (value) => (typeof value === "number" ? [value] : Object.values(value).flatMap(numbers));
  assert.deepEqual(
    Object.keys(decks),
    storedDecks().map(([name]) => name),
  );
  for (const [name, deck] of storedDecks()) {
    const [stored, live] = [numbers(decks[name]), numbers(answersFor(deck))];
    assert.equal(stored.length, live.length);
    live.forEach((value, i) => assertClose(stored[i], value, 1e-3 * Math.abs(value), name));
  }
});

test("geometry cards put every segment where nec2c does, to the four decimals that it prints", () => {
  const deck = `CE
GW 1 3 0 0 1 1 2 3 0.01\nGA 2 5 1.5 -20 200 0.01\nGH 3 9 0.5 1 1 2 1 2 0.01\nGH 4 9 0.5 -1 1 0 1 0 0.01
GH 5 9 -0.4 1 1 0.5 2 0 0.01\nGH 6 9 0.4 1 1 0 0.5 0.7 0.01\nGW 0 2 5 5 5 6 6 7 0.02
GM 10 2 10 20 30 1 2 3 4\nGS 0 0 0.5\nGM 100 0 -40 0 15 0 0 9 15\nGW 7 1 0 0 0 0 0 1 0.01\nGE 0\n`;
  const rows = table(listing(`${deck}EN\n`), "SEGMENTATION DATA");
  const { wires } = parseDeck(`${deck}EX 0 1 1 0 1\nFR 0 1 0 0 1\nEN`).model;
  assert.equal(wires.length, rows.length);
  wires.forEach(({ fromM, toM, radiusM }, i) => {
    const ours = [
      ...fromM.map((at, axis) => (at + toM[axis]) / 2),
      Math.hypot(...toM.map((at, axis) => at - fromM[axis])),
      radiusM,
    ];
    [1, 2, 3, 4, 7].forEach((column, n) => assertClose(ours[n], rows[i][column], 1e-4, `segment ${i + 1}`));
  });
  for (const tag of new Set(rows.map((row) => row[11]).filter(Boolean))) {
    const [feed] = parseDeck(`${deck}EX 0 ${tag} 1 0 1\nFR 0 1 0 0 1\nEN`).model.feeds;
    assert.equal(
      feed.wire,
      rows.findIndex((row) => row[11] === tag),
    );
  }
});
