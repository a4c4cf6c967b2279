/** How the field falls between the test site and a receiver. */
import { InputError } from "../base/checks";
import { formatFrequency } from "../base/units";
import { profileCoefficient, profileFieldDb, type FieldProfile } from "./profile";
import { MEASUREMENT_DISTANCE_M, type PowerLaw } from "../models/factor";
import { paperCoefficient } from "../models/fits";
import { FIELD_RANGE_HZ } from "./solved/frequencies";
import type { LimitStudy } from "./study";
import { moments, requireUncertain } from "./uncertain";

/** Where limits are computed. The paper's power law stops at 150 kHz. */
export function limitRangeHz({ propagation }: LimitStudy): [number, number] {
  return propagation === "field" ? FIELD_RANGE_HZ : [150e3, 30e6];
}

/** What to add to a level measured at `fromM` to get the level at `toM`. */
function distanceConversionDb(profile: FieldProfile, frequencyHz: number, fromM: number, toM: number): number {
  return profileFieldDb(profile, frequencyHz, toM) - profileFieldDb(profile, frequencyHz, fromM);
}

/** The profile from which the study takes x, if it does. */
export function profileInUse(study: LimitStudy, profile?: FieldProfile): FieldProfile | undefined {
  if (study.propagation === "paper" || study.propagation === "field") return undefined;
  if (study.propagation !== "simulated") return void requireUncertain("propagation", study.propagation);
  if (!profile) throw new InputError('propagation is "simulated", so a field profile is needed');
  return profile;
}

/**
 * The power law of eq. (1) at one frequency.
 *
 * A simulated x describes the field from 10 to 100 m only. Between 10 m and any other measurement distance the field
 * itself is used: the law's own distance is moved to where the law has the level that the simulation has on test.
 */
export function propagationLaw(study: LimitStudy, frequencyHz: number, profile?: FieldProfile): Required<PowerLaw> {
  const { propagation, measurementDistanceM } = study;
  const field = profileInUse(study, profile);
  if (!field) {
    const coefficient = typeof propagation === "string" ? paperCoefficient(frequencyHz) : moments(propagation).mean;
    return { coefficient, measurementDistanceM };
  }
  const coefficient = profileCoefficient(field, frequencyHz);
  if (!(coefficient > 0)) {
    const fault = Number.isFinite(coefficient) ? "a field that does not fall from 10 to 100 m" : "no field";
    throw new InputError(
      `along the y axis the source has ${fault} at ${formatFrequency(frequencyHz)}, so it has no power law`,
    );
  }
  const riseDb = distanceConversionDb(field, frequencyHz, MEASUREMENT_DISTANCE_M, measurementDistanceM);
  return { coefficient, measurementDistanceM: MEASUREMENT_DISTANCE_M * 10 ** (-riseDb / (20 * coefficient)) };
}
