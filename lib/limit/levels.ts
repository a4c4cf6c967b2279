/** Field strengths in decibels. */
import { MU0, SPEED_OF_LIGHT } from "../field/space";

/** dBµV/m less dBµA/m in a plane wave, 51.52 dB. It holds for a wanted signal and for noise, but not near a charger. */
export const PLANE_WAVE_DB = 20 * Math.log10(MU0 * SPEED_OF_LIGHT);
