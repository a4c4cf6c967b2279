/** The paper's two models of the distance from a charger to a receiver. Yamanaka et al. (2019), section III. */
import { mean, standardDeviation } from "simple-statistics";
import { InputError, requireFraction, requireNonNegative, requirePositive } from "../base/checks";
import type { Random } from "../base/numerics/random";

/** Few dwellings have a receiver: there is one, anywhere in a disc around the charger. */
export interface MacroscopicModel {
  siteAreaM2: number;
  /** The share of dwellings that have a receiver. */
  penetration: number;
}

/** Every dwelling has a receiver: eight square lots surround the charger's, three of them across a road. */
export interface MicroscopicModel {
  siteAreaM2: number;
  roadWidthM: number;
}

/** Either model, with its name. */
export type DwellingModel = ({ kind: "macroscopic" } & MacroscopicModel) | ({ kind: "microscopic" } & MicroscopicModel);

/** The distance from a charger to a receiver. */
export interface DistanceMoments {
  meanM: number;
  /** The population standard deviation. */
  stdM: number;
}

export function requireDwellingModel(model: DwellingModel): void {
  if (model?.kind !== "macroscopic" && model?.kind !== "microscopic") {
    throw new InputError('model.kind must be "macroscopic" or "microscopic"');
  }
}

/** r_p, the radius of the disc of area S₀/p that holds one receiver. */
export function discRadiusM({ siteAreaM2, penetration }: MacroscopicModel): number {
  requirePositive("siteAreaM2", siteAreaM2);
  requireFraction("penetration", penetration);
  requirePositive("siteAreaM2 / penetration", siteAreaM2 / penetration);
  return Math.sqrt(siteAreaM2 / penetration) / Math.sqrt(Math.PI);
}

/** Eq. (2), with the variance centred on the mean. The paper prints r_p there, but its result needs the mean. */
export function macroscopicDistance(model: MacroscopicModel): DistanceMoments {
  const radiusM = discRadiusM(model);
  return { meanM: (2 * radiusM) / 3, stdM: radiusM / Math.sqrt(18) };
}

/** The centres of the eight lots around the charger's, in the order of eq. (3). The road runs along x, at y < 0. */
export function neighbourOffsetsM({ siteAreaM2, roadWidthM }: MicroscopicModel): [number, number][] {
  requirePositive("siteAreaM2", siteAreaM2);
  requireNonNegative("roadWidthM", roadWidthM);
  const side = Math.sqrt(siteAreaM2);
  const across = -(side + roadWidthM);
  return [
    [-side, 0],
    [-side, side],
    [0, side],
    [side, side],
    [side, 0],
    [side, across],
    [0, across],
    [-side, across],
  ];
}

/** r₁ to r₈ of eq. (3). */
export function neighbourDistancesM(model: MicroscopicModel): number[] {
  return neighbourOffsetsM(model).map(([x, y]) => Math.hypot(x, y));
}

/** Eq. (4). */
export function microscopicDistance(model: MicroscopicModel): DistanceMoments {
  return momentsOf(neighbourDistancesM(model));
}

function momentsOf(distancesM: number[]): DistanceMoments {
  return { meanM: mean(distancesM), stdM: standardDeviation(distancesM) };
}

/** Eq. (2) or eq. (4), as the model's kind says. */
export function distanceMoments(model: DwellingModel): DistanceMoments {
  requireDwellingModel(model);
  return model.kind === "macroscopic" ? macroscopicDistance(model) : microscopicDistance(model);
}

/** A function that draws the distance to one receiver, in metres. The model is checked once, here. */
export function distanceSampler(model: DwellingModel): (random: Random) => number {
  requireDwellingModel(model);
  if (model.kind === "macroscopic") {
    const radiusM = discRadiusM(model);
    return (random) => radiusM * Math.sqrt(random.uniform());
  }
  const distancesM = neighbourDistancesM(model);
  return (random) => distancesM[Math.floor(random.uniform() * distancesM.length)];
}
