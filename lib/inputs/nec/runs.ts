/** Which control cards belong to which run. A run is one model: its ground, sources, loads and networks. */
import { refuse, type Card, type Notify } from "./cards";
import { isGeometryCard } from "./geometry";

export interface RunCards {
  /** Those carried over, and then the run's own. */
  cards: Card[];
  /** An earlier run's FR, where this one began without its own. NEC-2 stays at its last frequency. */
  spent?: Card;
}

export const MAX_RUNS = 100;

/** The first card of a kind after a run replaces all of that kind. */
const KINDS: Record<string, string> = { GN: "ground", EX: "sources", LD: "loads", TL: "networks", NT: "networks" };

const isSweep = ({ fields }: Card): boolean => fields[1] > 1;

const clears = ({ name, fields }: Card): boolean => (name === "LD" ? fields[0] : name !== "EX" && fields[1]) === -1;

/** The sources, loads or networks that are in force, after any card that clears them. */
export function cardsOfKind(cards: Card[], kind: string, notify: Notify): Card[] {
  let kept: Card[] = [];
  cards.forEach((card, i) => {
    if (KINDS[card.name] !== kind) return;
    if (kept.length > 0 && KINDS[cards[i - 1].name] !== kind && !clears(card)) {
      notify(card, `acts with the earlier ${kind}, which NEC-2 would drop`);
    }
    if (clears(card)) kept = [];
    else kept.push(card);
  });
  return kept;
}

/** `cards` are those after GE. */
export function splitRuns(cards: Card[], notify: Notify): RunCards[] {
  const runs: RunCards[] = [];
  const awaitsFrequency = cards.some(({ name }) => name === "FR");
  /** The cards since NEC-2 would last have solved. */
  let pending: Card[] = [];
  let frequency: Card | undefined;
  let [hasSource, sweeps] = [false, false];

  const change = (): Card | undefined => pending.find(({ name }) => name in KINDS);
  const extend = (): void => pending.forEach((card) => runs.at(-1)!.cards.push(card));
  function solve(): void {
    const [last, first] = [runs.at(-1), change()];
    if (last && !first) return extend();
    if (runs.length === MAX_RUNS) refuse(first!, `brings the deck past the limit of ${MAX_RUNS} runs`);
    const replaced = new Set(pending.map(({ name }) => KINDS[name]));
    const earlier = last?.cards ?? [];
    const cliff = earlier.findLast(({ name }) => name === "GD");
    const carried = earlier.filter((card) => card === cliff || (card.name in KINDS && !replaced.has(KINDS[card.name])));
    const spent = pending.some(({ name }) => name === "FR") ? undefined : frequency;
    if (first && spent && isSweep(spent)) {
      notify(
        first,
        `starts a run at the last frequency of line ${spent.line}, as in NEC-2; repeat that FR to sweep again`,
      );
    }
    runs.push({ cards: [...carried, ...pending], spent });
  }

  for (const card of cards) {
    const { name } = card;
    if (isGeometryCard(card)) refuse(card, "must come before the GE card that ends the geometry");
    pending.push(card);
    hasSource ||= name === "EX";
    if (name === "FR") [frequency, sweeps] = [card, isSweep(card)];
    const asks = name === "XQ" || name === "RP" || ((name === "NE" || name === "NH") && !sweeps);
    if (!asks || !hasSource || (awaitsFrequency && !frequency)) continue;
    solve();
    [pending, sweeps] = [[], false];
  }

  const late = runs.length > 0 && change();
  const has = (some: Card[], wanted: string): boolean => some.some(({ name }) => name === wanted);
  // The run has its sources already, and a further one would change the answer that NEC-2 gives.
  if (late && runs.length === 1 && has(runs[0].cards, "RP") && !has(pending, "EX")) {
    notify(late, "and the cards after it follow the last RP, and belong to the one model, as in xnec2c");
    extend();
  } else {
    if (late) notify(late, "starts a further run, though no card after it asks NEC-2 to solve");
    solve();
  }
  return runs;
}
