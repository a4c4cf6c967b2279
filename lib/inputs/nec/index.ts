export { parseDeck, type Deck } from "./deck";
