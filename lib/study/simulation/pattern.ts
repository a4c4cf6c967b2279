/** A source's magnetic field over a hemisphere. Yamanaka et al. (2019), Fig. 4. */
import type { Vector } from "../../field/space";
import type { SourceSections } from "../../inputs/scenario/source-types";
import { levelDb } from "./profile";
import { simulate, type SimulationOptions } from "./run";

/** The total magnetic field at one frequency, on a hemisphere about the origin. */
export interface FieldPattern {
  frequencyHz: number;
  radiusM: number;
  /** Above the ground, ascending from 0 to 90. */
  elevationsDeg: number[];
  /** From x towards y, ascending from 0, and short of 360. */
  azimuthsDeg: number[];
  /** In dBµA/m: one row for each elevation, one column for each azimuth. */
  fieldDb: number[][];
}

const RADIUS_M = 10;
/** The elevation at which the hemisphere passes the paper's height of 1.3 m. */
export const RECEIVER_ELEVATION_DEG = 7.5;

export function towards(elevationDeg: number, azimuthDeg: number, radius: number): Vector {
  const [up, round] = [elevationDeg, azimuthDeg].map((degrees) => (degrees * Math.PI) / 180);
  return [radius * Math.cos(up) * Math.cos(round), radius * Math.cos(up) * Math.sin(round), radius * Math.sin(up)];
}

/** The field 10 m from the origin. Elevations lie closer together near the ground, where the field changes fastest. */
export async function fieldPatterns(
  scenario: SourceSections,
  frequenciesHz: number[],
  options?: SimulationOptions,
): Promise<FieldPattern[]> {
  const elevationsDeg = [0, 3, RECEIVER_ELEVATION_DEG, 12, 17, 23, 30, 37, 45, 52, 60, 70, 80, 90];
  const azimuthsDeg = Array.from({ length: 24 }, (_, i) => 15 * i);
  const pointsM = elevationsDeg.flatMap((elevation) =>
    azimuthsDeg.map((azimuth) => towards(elevation, azimuth, RADIUS_M)),
  );
  return (await simulate(scenario, { frequenciesHz, pointsM }, options)).map(({ frequencyHz, fields }) => ({
    frequencyHz,
    radiusM: RADIUS_M,
    elevationsDeg,
    azimuthsDeg,
    fieldDb: elevationsDeg.map((_, row) =>
      azimuthsDeg.map((_, column) => levelDb(fields[row * azimuthsDeg.length + column])),
    ),
  }));
}
