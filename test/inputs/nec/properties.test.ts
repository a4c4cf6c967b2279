import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { parseDeck } from "../../../lib/inputs/nec/deck";
import { solveDeck } from "../../../lib/study/decks";

const eighths = (low, high) => fc.integer({ min: 8 * low, max: 8 * high }).map((n) => n / 8);
const count = fc.integer({ min: 1, max: 6 });
const card = (name, ...fields) =>
  fc
    .tuple(...fields.map((field) => (typeof field === "number" ? fc.constant(field) : field)))
    .map((values) => [name, ...values]);
const anywhere = eighths(-2, 2);

const geometry = fc.oneof(
  card("GW", count, count, anywhere, anywhere, eighths(1, 2), anywhere, anywhere, eighths(3, 4), 0.002),
  card("GA", count, count, eighths(1, 2), 0, eighths(10, 170), 0.002),
  card("GH", count, count, 4, eighths(1, 2), 1, 1, eighths(1, 2), 0, 0.002),
  card("GM", count, fc.nat(1), eighths(-90, 90), 0, eighths(-90, 90), anywhere, 0, 0, 0),
  card("GS", 0, 0, eighths(1, 2)),
  card("GR", count, fc.constantFrom(1, 2)),
  card("GX", count, fc.constantFrom(10, 100)),
);
const control = fc.oneof(
  card("GN", fc.constantFrom(-1, 0, 1, 2), 0, 0, 0, eighths(1, 80), eighths(0, 5)),
  card("LD", fc.nat(4), 0, 1, fc.nat(2), eighths(1, 50), fc.constantFrom(0, 1e-6), fc.constantFrom(0, 1e-9)),
  card("FR", fc.nat(1), fc.nat(3), 0, 0, eighths(1, 5), eighths(1, 2)),
  card("TL", 0, 1, 0, 3, eighths(50, 60), eighths(0, 9), 0, eighths(0, 1)),
  card("NT", 0, 3, 0, 2, eighths(0, 1), anywhere, 0, anywhere, 1, 0),
  card("RP", 0, count, fc.nat(2), 1000, 0, anywhere, eighths(1, 15), 90),
  ...["NE", "NH"].map((name) =>
    card(name, fc.nat(1), count, 1, count, eighths(10, 20), anywhere, eighths(0, 9), 1, 0, 0),
  ),
);
const decks = fc
  .tuple(fc.array(geometry, { maxLength: 4 }), fc.array(control, { maxLength: 5 }), fc.array(control, { maxLength: 2 }))
  .map(([shapes, controls, later]) => [
    ["CM"],
    ["CE"],
    ["GW", 1, 3, 0, 0, 5, 0, 0, 6, 0.001],
    ...shapes,
    ["GE", 0],
    ...controls,
    ["EX", 0, 0, 2, 0, 1, 0],
    ["FR", 0, 1, 0, 0, 7, 0],
    ["XQ", 0],
    ...later,
    ["EN"],
  ]);

const styles = fc.record({
  separator: fc.constantFrom(" ", "   ", "\t", ",", ", ", " ,\t"),
  afterName: fc.constantFrom("", " ", "\t", ","),
  indent: fc.constantFrom("", "  "),
  ending: fc.constantFrom("", " ", ",", " ' a remark, 1 2", "!x"),
  newline: fc.constantFrom("\n", "\r\n", "\r"),
  start: fc.constantFrom("", "\uFEFF"),
  lowerCase: fc.boolean(),
  omitZeros: fc.boolean(),
  spell: fc.constantFrom(
    String,
    (value) => value.toExponential(8),
    (value) => value.toExponential(8).replace("e", "D"),
    (value) => String(value).replace(/^0\./, ".").replace(/^\d+$/, "+$&."),
  ),
});

const plain = (cards) => cards.map((fields) => fields.join(" ")).join("\n");

function written(cards, { separator, afterName, indent, ending, newline, start, lowerCase, omitZeros, spell }) {
  const lines = cards.map(([name, ...values]) => {
    const kept = omitZeros ? values.slice(0, values.findLastIndex(Boolean) + 1) : values;
    return indent + name + afterName + kept.map((value) => spell(value)).join(separator) + ending;
  });
  const text = start + lines.join(newline);
  return lowerCase ? text.toLowerCase() : text;
}

test("a deck reads the same however it is written", () => {
  const property = fc.property(decks, styles, (cards, style) => {
    assert.deepEqual(parseDeck(written(cards, style)), parseDeck(plain(cards)));
  });
  fc.assert(property, { seed: 3, numRuns: 500 });
});

test("a deck reads the same in the manual's columns, with every 0 left blank", () => {
  const inColumns = ([name, ...values], side) => {
    const integers = /^G[^ND]/.test(name) ? 2 : 4;
    const cell = (value, i) =>
      i < integers
        ? String(value || "").padStart(i ? 5 : 3)
        : (value ? (value < 1e-3 && value > 0 ? value.toExponential() : value.toFixed(3)) : "")[side](10);
    return name + values.map(cell).join("");
  };
  const property = fc.property(decks, fc.constantFrom("padStart", "padEnd"), (cards, side) => {
    const text = cards.map((card) => inColumns(card, side)).join("\n");
    assert.deepEqual({ ...parseDeck(text), notices: [] }, { ...parseDeck(plain(cards)), notices: [] });
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
});

test("a deck reads the same with a symbol for every number", () => {
  const property = fc.property(decks, (cards) => {
    // Each definition takes the place of a comment, so that the lines keep their numbers.
    const named = cards.flatMap(([name, ...values]) => [
      `SY ${["x=0", ...values.map((value, i) => `v${i} = ${2 * value}`)].join(", ")}`,
      [name, ...values.map((_, i) => `x + V${i}/2`)].join("\t"),
    ]);
    assert.deepEqual(parseDeck(named.join("\n")), parseDeck(plain(cards.flatMap((card) => [["CM"], card]))));
  });
  fc.assert(property, { seed: 7, numRuns: 200 });
});

const JUNK = [
  "",
  " ",
  ",",
  "\n",
  "-",
  "0",
  "9",
  ".",
  "e9",
  "e-300",
  "e300",
  "99999999",
  "\0",
  "é",
  "GM 1 3",
  "GE",
  "EN",
  "\nLD 5 0 0 0 9",
  ..."( ) ^ / # % = mm constructor".split(" "),
  "           ",
  ...[
    "NX",
    "SY a=1e308",
    "GC 0 0 2 .001 .002",
    "EX 4 0 0 0 1 1 9 0 0 1",
    "EX 6 0 1",
    "GD 0 0 0 0 9 1",
    "LD 6 0 1 1 0 1",
  ].map((card) => `\n${card}\n`),
];

test("a mangled deck gives finite results or an InputError, in the reader and in the solver", async () => {
  const edits = fc.array(fc.tuple(fc.nat(2000), fc.nat(2), fc.constantFrom(...JUNK)), { minLength: 1, maxLength: 3 });
  const outcomes = { solved: 0, refused: 0 };
  const property = fc.asyncProperty(decks, edits, async (cards, changes) => {
    const text = changes.reduce((deck, [place, cut, junk]) => {
      const at = place % deck.length;
      return deck.slice(0, at) + junk + deck.slice(at + cut);
    }, plain(cards));
    try {
      const deck = parseDeck(text);
      const runs = (deck.runs ?? [deck]).map((run) => ({
        ...run,
        frequenciesHz: run.frequenciesHz.slice(0, 1),
        magneticPointsM: run.magneticPointsM.slice(0, 2),
        electricPointsM: [],
      }));
      for (const { frequencies } of await solveDeck({ ...deck, runs })) {
        const [{ feeds, fields, patterns = [] }] = frequencies;
        const gains = patterns.flatMap(({ gains }) => gains.map(({ gainDbi }) => gainDbi ?? 0));
        assert.ok([feeds[0].currentA, fields.map(({ hAPerM }) => hAPerM), gains].flat(3).every(Number.isFinite));
      }
      assert.doesNotMatch(deck.notices.join(), /undefined|NaN|Infinity/);
      outcomes.solved++;
    } catch (error) {
      if (error.name !== "InputError") throw error;
      assert.doesNotMatch(error.message, /undefined|NaN|Infinity|\n/);
      outcomes.refused++;
    }
  });
  await fc.assert(property, { seed: 4, numRuns: 600 });
  assert.ok(outcomes.solved > 30 && outcomes.refused > 30, JSON.stringify(outcomes));
});

test("arbitrary text is refused", () => {
  const property = fc.property(fc.string({ unit: "binary", maxLength: 200 }), (text) => {
    assert.throws(() => parseDeck(text), { name: "InputError" });
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});
