// Small decks for the reader's tests.
import assert from "node:assert/strict";
import { parseDeck } from "../../../lib/inputs/nec/deck";
import { assertClose } from "../../helpers";

export const WIRE = "GW 1 4 0 0 1 0 0 3 0.001";
export const RUN = "EX 0 1 1 0 1\nFR 0 1 0 0 10";
/** The geometry starts on line 2. With one geometry card, the control cards start on line 4. */
export const deck = (geometry = WIRE, control = RUN) => `CE\n${geometry}\nGE 0\n${control}\nEN\n`;
export const withCards = (cards) => parseDeck(deck(WIRE, `${cards}\n${RUN}`));
export const refused = (text, message) => assert.throws(() => parseDeck(text), { name: "InputError", message });
export const wiresOf = (geometry) => parseDeck(deck(geometry, "EX 0 0 1 0 1\nFR 0 1 0 0 1")).model.wires;
/** Without the keys that are undefined. */
export const plain = (value) => JSON.parse(JSON.stringify(value));

export function assertPoints(actual, expected) {
  assert.equal(actual.length, expected.length);
  actual.flat().forEach((value, i) => assertClose(value, expected.flat()[i], 1e-11, `coordinate ${i}`));
}
