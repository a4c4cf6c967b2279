/** Where to sample a source's field so that it can be interpolated: the radii of rings, and the bearings on each. */
import { max, min } from "simple-statistics";
import { SPEED_OF_LIGHT } from "../../base/constants";
import { sqrt } from "../../base/numerics/complex";
import { SOLVER_LIMITS } from "../../field/solver/validate";
import { complexPermittivity, type Ground, type Vector } from "../../field/space";
import { STENCIL } from "../../limits/solved/map";
import type { Source } from "./source";

/** An antenna keeps this far from the cylinder that holds the source. */
const CLEARANCE_M = 0.25;
/** Up to this height, what lies over a charger's plates is the car. */
const CAR_HEIGHT_M = 2;
/** A step between rings, against the distance from the source. */
const STEP = 0.28;
/** The error aimed at for the beat of two waves. Through six rings it is about 0.005·θ⁶ for a step of θ radians. */
const BEAT_ERROR = 3e-3;
const MOST_ORDER = 48;

/** The cylinder about the z axis that holds a source. */
export interface Extent {
  radiusM: number;
  lowM: number;
  highM: number;
  /** The radius of a charger's plates and ferrite, and 0 for any other source. */
  carM: number;
}

const plus = (a: Vector, b: Vector): Vector => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
const radiusOf = (pointsM: Vector[]): number => pointsM.reduce((most, [x, y]) => Math.max(most, Math.hypot(x, y)), 0);

export function extentOf(source: Source): Extent {
  if ("dipole" in source) {
    const { positionM } = source.dipole;
    return { radiusM: radiusOf([positionM]), lowM: positionM[2], highM: positionM[2], carM: 0 };
  }
  const plates = (source.plates ?? []).flatMap(({ cornerM, sideAM, sideBM }) =>
    [cornerM, plus(cornerM, sideAM)].flatMap((pointM) => [pointM, plus(pointM, sideBM)]),
  );
  const ferrites = (source.ferrites ?? []).flatMap(({ cornerM, sizeM: [a, b, c], turnRad = 0 }) => {
    const [cos, sin] = [Math.cos(turnRad), Math.sin(turnRad)];
    const corner = (x: number, y: number, z: number): Vector =>
      plus(cornerM, [a / 2 + x * cos - y * sin, b / 2 + x * sin + y * cos, z]);
    return [corner(-a / 2, -b / 2, 0), corner(a / 2, -b / 2, 0), corner(-a / 2, b / 2, c), corner(a / 2, b / 2, c)];
  });
  const pointsM = [...(source.wires ?? []).flatMap(({ fromM, toM }) => [fromM, toM]), ...plates, ...ferrites];
  const heightsM = pointsM.map(([, , z]) => z);
  return {
    radiusM: radiusOf(pointsM),
    lowM: min(heightsM),
    highM: max(heightsM),
    carM: source.charger ? radiusOf([...plates, ...ferrites]) : 0,
  };
}

/** How far a height is above or below the source. */
export const gapM = ({ lowM, highM }: Extent, heightM: number): number => Math.max(heightM - highM, lowM - heightM, 0);

/** The distances from the z axis between which the field can be had at a height. Nearer is inside the source. */
export function reachOf(extent: Extent, heightM: number): { nearM: number; farM: number } {
  const besideM = gapM(extent, heightM) < CLEARANCE_M ? extent.radiusM + CLEARANCE_M : 0;
  const nearM = Math.max(besideM, heightM <= CAR_HEIGHT_M ? extent.carM : 0);
  return { nearM, farM: Math.floor(SOLVER_LIMITS.pointsM - extent.radiusM - 1e-9) };
}

export const coreOf = (extent: Extent, heightM: number): number => Math.max(gapM(extent, heightM), CLEARANCE_M);

const wavenumber = (frequencyHz: number): number => (2 * Math.PI * frequencyHz) / SPEED_OF_LIGHT;

/** From a ring to the source's cylinder. */
function clearM(extent: Extent, heightM: number, distanceM: number): number {
  return Math.max(Math.hypot(Math.max(distanceM - extent.radiusM, 0), gapM(extent, heightM)), CLEARANCE_M);
}

/** The step that follows the beat of the wave through the soil with that through the air, while the first lasts. */
function soilStep(extent: Extent, ground: Ground, frequencyHz: number, heightM: number): (distanceM: number) => number {
  if (ground.kind !== "lossy") return () => Infinity;
  const k = wavenumber(frequencyHz);
  const permittivity = complexPermittivity(ground, frequencyHz);
  const [index, loss] = sqrt(permittivity);
  const rate = k * Math.hypot(index - 1, loss);
  // At the surface the soil's wave starts stronger by about the permittivity, and it dies away upwards.
  const climb = k * sqrt([permittivity[0] - 1, permittivity[1]])[0] * (heightM + Math.max(extent.lowM, 0));
  const start = Math.hypot(...permittivity) * Math.exp(-climb);
  return (distanceM) => {
    const share = Math.min(start * Math.exp(-k * Math.abs(loss) * Math.max(distanceM - extent.radiusM, 0)), 1);
    return share < BEAT_ERROR ? Infinity : (BEAT_ERROR / (0.005 * share)) ** (1 / STENCIL) / rate;
  };
}

/** The radii of the rings for one frequency and height, ascending. */
export function ringDistancesM(extent: Extent, ground: Ground, frequencyHz: number, heightM: number): number[] {
  const { nearM, farM } = reachOf(extent, heightM);
  const [k, coreM] = [wavenumber(frequencyHz), coreOf(extent, heightM)];
  const overSoil = soilStep(extent, ground, frequencyHz, heightM);
  const cosine = (acrossM: number, upM: number): number => acrossM / Math.hypot(acrossM, upM);
  const distancesM = [nearM];
  for (let distanceM = nearM; distanceM < farM;) {
    // Rays from the source's nearest edge and from its image differ in slope, so they beat too.
    const steepest = cosine(
      distanceM - extent.radiusM,
      distanceM < extent.radiusM ? coreM : heightM + Math.abs(extent.highM) + coreM,
    );
    const rayRate = k * Math.abs(cosine(distanceM + extent.radiusM, coreM) - steepest);
    const stepM = Math.min(STEP * clearM(extent, heightM, distanceM), 0.8 / rayRate, overSoil(distanceM));
    distanceM = distanceM + 1.4 * stepM < farM ? distanceM + stepM : farM;
    distancesM.push(distanceM);
  }
  return distancesM;
}

/**
 * An odd number of bearings that holds every harmonic larger than `error`. Order m falls as exp(−mη) near a source, as
 * in the toroidal expansion of 1/R, and as Jₘ(ka) far from it. A horizontal moment adds one order.
 */
export function bearingCount(
  extent: Extent,
  frequencyHz: number,
  heightM: number,
  distanceM: number,
  error: number,
): number {
  const { radiusM } = extent;
  if (radiusM === 0 || distanceM === 0) return 3;
  const sourceM = Math.min(radiusM, Math.hypot(distanceM, gapM(extent, heightM)));
  const apartM = Math.max(Math.hypot(distanceM - sourceM, gapM(extent, heightM)), CLEARANCE_M);
  const near = -Math.log(error) / Math.acosh(1 + apartM ** 2 / (2 * distanceM * sourceM));
  const half = (wavenumber(frequencyHz) * radiusM) / 2;
  let far = 0;
  for (let bound = half; bound > error; bound *= half / (far + 1)) far++;
  return 2 * Math.min(Math.max(Math.floor(near), far, 1) + 1, MOST_ORDER) + 1;
}
