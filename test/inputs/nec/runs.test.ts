// Expected values follow from NEC-2's rules. test/integration/decks.test.ts holds them against nec2c itself.
import assert from "node:assert/strict";
import { test } from "node:test";
import { parseDeck } from "../../../lib/inputs/nec/deck";
import { deck, RUN, WIRE } from "./decks";

const NEAR = "NH 0 1 1 1 5";

/** Each run as "MHz | ground | fed wires | loaded wires | networks | points". */
function outline(...cards) {
  const read = parseDeck(deck(WIRE, cards.join("\n")));
  return (read.runs ?? [read]).map(({ frequenciesHz, magneticPointsM, model }) =>
    [
      frequenciesHz.map((hertz) => hertz / 1e6),
      model.ground.kind,
      ...[model.feeds, model.loads].map((list) => list.map(({ wire }) => wire)),
      model.networks?.length ?? 0,
      magneticPointsM.length,
    ].join("|"),
  );
}

test("a load after a near-field card is a further run, however many FR cards came before", () => {
  const [load, after] = ["LD 4 1 2 2 50", "10|free-space|0|1|0|0"];
  assert.deepEqual(outline(RUN, NEAR, load, "XQ"), ["10|free-space|0||0|1", after]);
  assert.deepEqual(outline("FR 0 1 0 0 5", RUN, NEAR, load, "XQ"), ["5,10|free-space|0||0|1", after]);
  assert.deepEqual(outline("FR 0 2 0 0 5 1", RUN, NEAR, load), ["5,6,10|free-space|0||0|1", after]);
});

test("in a sweep, a near-field card waits for the next XQ or RP", () => {
  assert.deepEqual(outline("EX 0 1 1 0 1", "FR 0 2 0 0 5 1", NEAR, "LD 4 1 2 2 50", "XQ"), ["5,6|free-space|0|1|0|1"]);
});

test("each kind of card carries over until the next of its kind, and points do not", () => {
  const first = [RUN, "GN 1", "LD 4 1 2 2 50", "TL 1 1 1 4 50", NEAR];
  const later = ["EX 0 1 3 0 1", "XQ", "LD 4 1 4 4 9", "XQ", "FR 0 1 0 0 3", "LD -1", "NT 0 -1", "GN -1", "XQ"];
  assert.deepEqual(outline(...first, ...later), [
    "10|perfect|0|1|1|1",
    "10|perfect|2|1|1|0",
    "10|perfect|2|3|1|0",
    "3|free-space|2||0|0",
  ]);
});

test("a conductivity stays in its own runs", () => {
  const { runs } = parseDeck(deck(WIRE, `${RUN}\nLD 5 0 0 0 1e7\nXQ\nGN 1\nXQ\nLD 4 1 1 1 5\nXQ`));
  assert.deepEqual(
    runs.map(({ model }) => model.wires[0].conductor?.conductivitySPerM),
    [1e7, 1e7, undefined],
  );
});

test("a run after a sweep stays at its last frequency, with a notice", () => {
  const cards = ["EX 0 1 1 0 1", "FR 0 3 0 0 5 1", "XQ", "GN 1", "XQ"];
  assert.deepEqual(outline(...cards), ["5,6,7|free-space|0||0|0", "7|perfect|0||0|0"]);
  assert.match(parseDeck(deck(WIRE, cards.join("\n"))).notices[0], /^line 7: GN starts a run at the last frequency/);
});

test("new frequencies alone make no further run", () => {
  assert.deepEqual(outline(RUN, "XQ", "FR 0 1 0 0 5", NEAR), ["10,5|free-space|0||0|1"]);
});

test("cards after the last RP belong to the one model, as xnec2c saves it", () => {
  assert.deepEqual(outline(RUN, NEAR, "RP", "GN 1", "LD 4 1 2 2 50", "TL 1 1 1 4 50", "ZO 50"), ["10|perfect|0|1|1|1"]);
  assert.deepEqual(outline("EX 0 1 1 0 1", "RP", "GN 1", "FR 0 1 0 0 10", "XQ"), ["10|perfect|0||0|0"]);
});

test("a source after the last RP is a further run, so the first stays NEC-2's", () => {
  assert.deepEqual(outline(RUN, "RP", "EX 0 1 3 0 1"), ["10|free-space|0||0|0", "10|free-space|2||0|0"]);
});

test("NX starts afresh, but for the symbols", () => {
  const { runs } = parseDeck(deck(`SY n=2\n${WIRE}`, `GN 1\n${RUN}\nXQ\nNX\nCE\nGW 1 n 0 0 1 0 0 2 .001\nGE\n${RUN}`));
  assert.deepEqual(
    runs.map(({ model }) => [model.wires.length, model.ground.kind]),
    [
      [4, "perfect"],
      [2, "free-space"],
    ],
  );
  assert.throws(
    () => parseDeck(deck(WIRE, `${RUN}\nNX\n${WIRE}\nGE\nEX 0 1 1`)),
    /needs an FR card after the GE of line 8/,
  );
});
