/** A deck in a file. */
import { InputError } from "../../base/checks";
import { readUserFile } from "../../base/files";
import { MAX_DECK_BYTES, parseDeck, type Deck, type DeckOptions } from "./deck";

/** Little but comments can hold more than ASCII, so any code page will do. UTF-16 shows by its zero bytes. */
export function readDeckText(path: string): string {
  const bytes = readUserFile(path, MAX_DECK_BYTES);
  const zero = bytes.subarray(0, 8).indexOf(0);
  if (zero >= 0) return new TextDecoder(zero % 2 ? "utf-16le" : "utf-16be").decode(bytes);
  const text = new TextDecoder().decode(bytes);
  return text.includes("\uFFFD")
    ? bytes
        .toString("latin1")
        .replace(/^ï»¿/, "")
        .replace(/[\x91\x92]/g, "'")
    : text;
}

/** `parseDeck` for a file, whose name starts every message. */
export function readDeck(path: string, options?: DeckOptions): Deck {
  const text = readDeckText(path);
  try {
    return parseDeck(text, options);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}
