/** RP, and the patterns that XQ can ask for. */
import { InputError } from "../../base/checks";
import { isAboveHorizon, type Direction, type Terrain } from "../../field/far-field";
import { refuse, type Card, type Notify } from "./cards";
import { hasSecondMedium, readCliff, setsSecondMedium, type Earth } from "./ground";

/** A pattern that a deck asks for. */
export interface PatternRequest {
  /** The card's line in the deck. */
  line: number;
  /** θ changes fastest. Over a ground, none is below the horizon. */
  directions: Direction[];
  terrain: Terrain;
}

/** Directions times frequencies, in a whole deck. */
export const MAX_GAINS = 1_000_000;

/** XQ 1, 2 and 3 as the RP cards that they stand for: cuts at φ = 0°, at 90°, and at both. */
const CUTS: Record<number, number[]> = {
  1: [0, 91, 1, 0, 0, 0, 1, 0],
  2: [0, 91, 1, 0, 0, 90, 1, 0],
  3: [0, 91, 2, 0, 0, 0, 1, 90],
};

interface Context {
  earth: Earth;
  firstHz: () => number;
  /** How many more directions the deck may ask for. */
  room: number;
  /** Segments times frequencies. */
  currents: number;
  notify: Notify;
}

function terrainOf(card: Card, mode: number, second: Card | undefined, { earth, firstHz, notify }: Context): Terrain {
  const terrain: Terrain = { ground: earth.farGround };
  if (earth.farGround.kind === "free-space") return terrain;
  if (mode >= 4 && earth.radials) terrain.radials = earth.radials;
  if (mode === 0 || mode === 4) return terrain;
  if (!second || !hasSecondMedium(second)) notify(card, `${mode} asks for a cliff, but there is no second medium`);
  else terrain.cliff = readCliff(second, mode % 3 === 2 ? "straight" : "circular", firstHz);
  return terrain;
}

function readPattern(card: Card, second: Card | undefined, context: Context): PatternRequest {
  const fields = card.name === "RP" ? card.fields : CUTS[card.fields[0]];
  if (!fields) refuse(card, `must be 0, 1, 2 or 3; got ${card.fields[0]}`);
  const [mode, , , flags, firstTheta, firstPhi, thetaStep, phiStep] = fields;
  const [thetas, phis] = [fields[1] || 1, fields[2] || 1];
  if (mode === 1) refuse(card, "asks for the ground wave, which NE and NH give");
  if (mode < 0 || mode > 6) refuse(card, `has no mode ${mode}`);
  if (thetas < 0 || phis < 0) refuse(card, "has a negative number of angles");
  if (thetas * phis > context.room) refuse(card, `brings directions times frequencies past the limit of ${MAX_GAINS}`);
  if (context.currents > MAX_GAINS) refuse(card, `needs the currents of over ${MAX_GAINS} segments times frequencies`);
  const angle = (first: number, step: number, n: number): number => Number((first + n * step).toPrecision(12));
  const all = Array.from({ length: thetas * phis }, (_, i) => ({
    thetaDeg: angle(firstTheta, thetaStep, i % thetas),
    phiDeg: angle(firstPhi, phiStep, Math.floor(i / thetas)),
  }));
  context.room -= all.length;
  if (!all.every(({ thetaDeg, phiDeg }) => Math.hypot(thetaDeg, phiDeg) < 1e6)) refuse(card, "has too large an angle");
  const directions = context.earth.farGround.kind === "free-space" ? all : all.filter(isAboveHorizon);
  if (directions.length === 0) refuse(card, "looks only below the horizon");
  if (Math.floor(flags / 10) % 10 !== 0)
    context.notify(card, "gives power gain, and not the directive gain that it asks for");
  return { line: card.line, directions, terrain: terrainOf(card, mode, second, context) };
}

/** A pattern that cannot be given gets a notice, since the rest of the run stands without it. */
export function readPatterns(cards: Card[], context: Context): PatternRequest[] {
  const { notify } = context;
  const patterns: PatternRequest[] = [];
  const last = cards.findLast(hasSecondMedium);
  let second: Card | undefined;
  for (const card of cards) {
    if (setsSecondMedium(card)) second = card;
    if (hasSecondMedium(card))
      notify(card, "gives a second medium, which changes only the patterns of RP 2, 3, 5 and 6");
    if (card.name !== "RP" && (card.name !== "XQ" || card.fields[0] === 0)) continue;
    try {
      // xnec2c may save the ground's cards after RP.
      const applies = second && (hasSecondMedium(second) || !last || last.line < second.line) ? second : last;
      patterns.push(readPattern(card, applies, context));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notify(card, `gives no pattern: ${error.message.replace(`line ${card.line}: ${card.name}`, "it")}`);
    }
  }
  return patterns;
}
