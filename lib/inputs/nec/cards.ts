/** A NEC-2 deck's text as cards, and a card's text as numbers. */
import { InputError } from "../../base/checks";

export interface Card {
  /** Two capital letters. */
  name: string;
  /** Counts from 1. */
  line: number;
  /** What follows the name, without any comment. */
  text: string;
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;
const MAX_CARD_LENGTH = 1000;

export const aboutCard = ({ line, name }: Card, text: string): string => `line ${line}: ${name} ${text}`;

export function refuse(card: Card, problem: string): never {
  throw new InputError(aboutCard(card, problem));
}

/** A piece of the deck for a message: short, and with no control characters. */
export const excerpt = (text: string): string => `"${text.slice(0, 24).replace(/\p{C}/gu, "?")}"`;

/** Every card but the comments. A line that is no card comes through too, under its first two characters. */
export function splitCards(deck: string): Card[] {
  const cards: Card[] = [];
  // DOS ends a text file with Ctrl-Z.
  for (const [i, raw] of deck
    .split("\x1a", 1)[0]
    .split(/\r\n?|\n/)
    .entries()) {
    const content = raw.split(/['!#]/, 1)[0].trim();
    const name = content.slice(0, 2).toUpperCase();
    if (content && name !== "CM" && name !== "CE") cards.push({ name, line: i + 1, text: content.slice(2).trim() });
  }
  return cards;
}

/** "0 1 0 0 1,5": blanks separate the fields, and each comma stands alone between digits. */
function hasDecimalCommas(text: string): boolean {
  const words = text.split(/\s+/);
  const withComma = words.filter((word) => word.includes(","));
  const decimal = (word: string): boolean => /^[+-]?\d+,\d+([ed][+-]?\d+)?$/i.test(word);
  return words.length > 2 && withComma.length > 0 && withComma.every(decimal) && !text.includes(".");
}

/** The card's `integers` whole numbers and then its `reals` others. Omitted trailing fields are 0. */
export function readFields(card: Card, integers: number, reals: number): number[] {
  if (card.text.length > MAX_CARD_LENGTH) refuse(card, `is longer than ${MAX_CARD_LENGTH} characters`);
  if (hasDecimalCommas(card.text)) {
    refuse(card, "has a comma that could be a decimal mark; write decimals with a point, and keep to one separator");
  }
  const text = card.text.replace(/^,\s*|[\s,]+$/g, "");
  const words = text ? text.split(/\s*,\s*|\s+/) : [];
  const values = words.map((word, i) => {
    if (word === "") refuse(card, `field ${i + 1} is empty, which programs read in different ways; write 0`);
    const value = NUMBER.test(word) ? Number(word.replace(/d/i, "e")) : NaN;
    if (!Number.isFinite(value)) refuse(card, `field ${i + 1} must be a number; got ${excerpt(word)}`);
    if (i < integers && !Number.isSafeInteger(value))
      refuse(card, `field ${i + 1} must be a whole number; got ${word}`);
    return value;
  });
  const count = integers + reals;
  if (values.length > count) refuse(card, `has ${values.length} fields, and takes at most ${count}`);
  return Array.from({ length: count }, (_, i) => values[i] || 0);
}
