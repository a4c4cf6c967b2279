export { parseDeck, type Deck, type DeckOptions, type DeckRun } from "./deck";
export { readDeck } from "./file";
export type { PatternRequest } from "./patterns";
