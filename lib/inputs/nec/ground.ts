/** GN and GD. */
import { EPSILON0 } from "../../base/constants";
import type { Cliff, Terrain } from "../../field/far-field";
import type { FieldModel } from "../../field/solver/model";
import type { LossyGround } from "../../field/space";
import { refuse, type Card, type Notify } from "./cards";

export type Earth = Pick<FieldModel, "ground" | "radials"> & {
  /** What reflects the far field. */
  farGround: Terrain["ground"];
};

/** A negative conductivity is the imaginary part of the permittivity, at the deck's first frequency. */
function soil(card: Card, field: number, firstHz: () => number): LossyGround {
  const [relativePermittivity, given] = card.fields.slice(field);
  if (!(relativePermittivity >= 1 && relativePermittivity <= 100)) {
    refuse(card, `needs a relative permittivity from 1 to 100 in field ${field + 1}; got ${relativePermittivity}`);
  }
  const conductivitySPerM = given < 0 ? -given * 2 * Math.PI * firstHz() * EPSILON0 : given;
  if (conductivitySPerM > 1e8)
    refuse(card, `needs a conductivity of at most 1e8 S/m in field ${field + 2}; got ${given}`);
  return { kind: "lossy", relativePermittivity, conductivitySPerM };
}

export function readGround(card: Card | undefined, firstHz: () => number, notify: Notify): Earth {
  if (!card || card.fields[0] === -1) return { ground: { kind: "free-space" }, farGround: { kind: "free-space" } };
  const [type, count, , , , , lengthM, radiusM] = card.fields;
  if (type < 0 || type > 3) refuse(card, `type must be -1, 0, 1, 2 or 3; got ${type}`);
  if (count !== 0 && type % 2 === 1) notify(card, `${type} has no use for radials, since its ground is perfect`);
  if (type === 1) return { ground: { kind: "perfect" }, farGround: { kind: "perfect" } };
  const ground = soil(card, 4, firstHz);
  if (type === 3) {
    notify(card, "3 is MININEC's ground, as in 4nec2: perfect for currents and near fields, and lossy for patterns");
    return { ground: { kind: "perfect" }, farGround: ground };
  }
  if (type === 0) notify(card, "0 is solved like GN 2, by Sommerfeld integrals and not by reflection coefficients");
  if (count === 0) return { ground, farGround: ground };
  if (!(count > 0 && radiusM > 0 && lengthM > radiusM)) {
    refuse(card, "needs a number of radials above 0, with their length and their wire's radius in fields 7 and 8");
  }
  return { ground, farGround: ground, radials: { count, lengthM, radiusM } };
}

/** Whether a card sets the second medium, or unsets it. A GN with radials has no fields for one. */
export const setsSecondMedium = ({ name, fields }: Card): boolean =>
  name === "GD" || (name === "GN" && fields[1] === 0);

export const hasSecondMedium = (card: Card): boolean =>
  setsSecondMedium(card) && card.fields.slice(card.name === "GD" ? 4 : 6).some(Boolean);

export function readCliff(card: Card, shape: Cliff["shape"], firstHz: () => number): Cliff {
  const field = card.name === "GD" ? 4 : 6;
  return {
    shape,
    ground: soil(card, field, firstHz),
    distanceM: card.fields[field + 2],
    dropM: card.fields[field + 3],
  };
}
