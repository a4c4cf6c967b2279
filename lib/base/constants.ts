/** Physical constants, in SI units. */
export const SPEED_OF_LIGHT = 299_792_458;
export const MU0 = 4e-7 * Math.PI;
export const EPSILON0 = 1 / (MU0 * SPEED_OF_LIGHT ** 2);

/** dBµV/m less dBµA/m in a plane wave, 51.52 dB. It holds for a wanted signal and for noise, but not near a charger. */
export const PLANE_WAVE_DB = 20 * Math.log10(MU0 * SPEED_OF_LIGHT);
