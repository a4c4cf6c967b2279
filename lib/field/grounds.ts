/** Grounds by name. */
import { InputError } from "../base/checks";
import type { Ground, LossyGround } from "./space";

/** From sea to very dry, in falling conductivity, then a perfect conductor and no ground at all. */
export const GROUND_NAMES = [
  "sea",
  "very wet",
  "wet",
  "fresh water",
  "land",
  "medium dry",
  "dry",
  "very dry",
  "metal",
  "free space",
] as const;

export type GroundName = (typeof GROUND_NAMES)[number];

function lossy(relativePermittivity: number, conductivitySPerM: number): LossyGround {
  return { kind: "lossy", relativePermittivity, conductivitySPerM };
}

/** "medium dry" is the paper's, after ITU-R P.527-3. The other lossy grounds are second-hand values of ITU-R P.368. */
const GROUNDS: Record<GroundName, Ground> = {
  sea: lossy(70, 5),
  "very wet": lossy(40, 3e-2),
  wet: lossy(30, 1e-2),
  "fresh water": lossy(80, 3e-3),
  land: lossy(22, 3e-3),
  "medium dry": lossy(15, 1e-3),
  dry: lossy(7, 3e-4),
  "very dry": lossy(3, 1e-4),
  metal: { kind: "perfect" },
  "free space": { kind: "free-space" },
};

/** The constants of a named ground. A ground that is given by its constants is returned as it is. */
export function namedGround(ground: GroundName | Ground): Ground {
  if (typeof ground !== "string") return ground;
  if (!GROUND_NAMES.includes(ground)) {
    throw new InputError(`ground must be one of ${GROUND_NAMES.join(", ")}; got "${ground}"`);
  }
  return { ...GROUNDS[ground] };
}
