/** The location factor of a service at one frequency, by the study's propagation and method. */
import { InputError } from "../base/checks";
import type { Random } from "../base/numerics/random";
import { formatPercent } from "../base/units";
import { distanceMoments, distanceSampler, type DistanceMoments } from "../models/distance";
import { exactFactor, paperFactor, type FactorMoments, type PowerLaw } from "../models/factor";
import { measuredFactor } from "./neighbours/summary";
import type { FieldProfile } from "./profile";
import { propagationLaw } from "./propagation";
import { receiverDistances, shareWithin } from "./quantile/distances";
import { locationMixture, powerLawField, type FactorField } from "./quantile/location";
import { mixtureMoments, type Mixture } from "./quantile/mixture";
import { meanFactorDb, solvedFactor } from "./solved/factor";
import type { Dwellings, LimitStudy, Service } from "./study";

/** So many receivers may lie beyond the solved field, and are read at its edge. It allows a lognormal site area. */
const MOST_BEYOND = 0.002;
/** Less than one lot in eight may lie within the source. */
const MOST_INSIDE = 0.12;

export interface Location extends FactorMoments {
  dwellings: Dwellings;
  /** With a solved field this only describes it: x is the fall from 10 to 100 m. */
  law: Required<PowerLaw>;
  /** Where the propagation is "field". */
  field?: FactorField;
  /** The factor over all receivers. */
  mixture(): Mixture;
}

/** Draws the distance to one receiver of a model whose parameters are fixed. */
export function receiverSampler(model: Dwellings): (random: Random) => number {
  if (!model.measured) return distanceSampler(model);
  const { percentilesM } = model.measured;
  return (random) => {
    const place = random.uniform() * (percentilesM.length - 1);
    const below = Math.floor(place);
    return percentilesM[below] + (place - below) * (percentilesM[below + 1] - percentilesM[below]);
  };
}

export const spreadOf = (dwellings: Dwellings): DistanceMoments => dwellings.measured ?? distanceMoments(dwellings);
const metres = (lengthM: number): string => `${Number(lengthM.toPrecision(lengthM < 1000 ? 3 : 4))} m`;

/**
 * A disc always has a few receivers within the source. They are read at its edge, which counts them among the
 * disturbed, and that is sound while the level lies well beyond them.
 */
export function requireReach(
  name: string,
  dwellings: Dwellings,
  confidence: number,
  { nearM, farM }: Pick<FactorField, "nearM" | "farM">,
): void {
  const distances = receiverDistances(dwellings);
  const inside = shareWithin(distances, nearM);
  if (inside > Math.min(MOST_INSIDE, 0.9 * (1 - confidence))) {
    throw new InputError(
      `${name} puts ${formatPercent(Number(inside.toPrecision(2)))} of its receivers inside the charger, which reaches ` +
        `${metres(nearM)} from the z axis at their height. Give it larger distances, or raise the antenna`,
    );
  }
  if (1 - shareWithin(distances, farM) > MOST_BEYOND) {
    throw new InputError(
      `${name} puts receivers up to ${metres(distances.distancesM.at(-1)!)} away, beyond the solver's reach of ` +
        `${metres(farM)}. Give it smaller sites or a higher penetration, or use a power law`,
    );
  }
}

/** The method of Table 1, with the field's mean over bearings in the place of eq. (1). */
function paperMoments(field: FactorField, distance: DistanceMoments): FactorMoments {
  const [nearDb, meanDb, farDb] = [-1, 0, 1].map((z) => meanFactorDb(field, distance.meanM + z * distance.stdM));
  return { meanDb, stdDb: Math.abs(farDb - nearDb) / 2 };
}

function powerLawMoments(method: "paper" | "exact", dwellings: Dwellings, law: PowerLaw): FactorMoments {
  if (method === "paper") return paperFactor(spreadOf(dwellings), law);
  return dwellings.measured ? measuredFactor(dwellings.measured, law, 0.5) : exactFactor(dwellings, law);
}

export function locationOf(study: LimitStudy, service: Service, frequencyHz: number, profile?: FieldProfile): Location {
  const { propagation, locationMethod, measurementDistanceM } = study;
  const dwellings = study.housing[service.housing];
  if (locationMethod === "paper" && dwellings.measured && dwellings.measured.stdM >= dwellings.measured.meanM) {
    throw new InputError(
      `the distances of housing.${service.housing} deviate by more than their mean, which the paper's method cannot ` +
        `take; set locationMethod to "quantile"`,
    );
  }
  const field = propagation === "field" ? solvedFactor(study, service, frequencyHz, profile?.solved) : undefined;
  if (field) requireReach(`housing.${service.housing}`, dwellings, study.confidence.reception, field);
  const law = field
    ? { coefficient: (meanFactorDb(field, 100) - meanFactorDb(field, 10)) / 20, measurementDistanceM }
    : propagationLaw(study, frequencyHz, profile);

  let known: Mixture | undefined;
  const mixture = (): Mixture =>
    (known ??= locationMixture(
      field ?? powerLawField(law, typeof propagation === "object" ? propagation : undefined),
      receiverDistances(dwellings),
    ));
  let moments: FactorMoments;
  if (field)
    moments = locationMethod === "paper" ? paperMoments(field, spreadOf(dwellings)) : mixtureMoments(mixture());
  else
    moments =
      locationMethod === "quantile" ? mixtureMoments(mixture()) : powerLawMoments(locationMethod, dwellings, law);
  return { meanDb: moments.meanDb, stdDb: moments.stdDb, dwellings, law, field, mixture };
}
