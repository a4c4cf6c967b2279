import { loopWires, solve } from "../../../lib/field";

export const FREE_SPACE = { kind: "free-space" };
export const SOIL = { kind: "lossy", relativePermittivity: 15, conductivitySPerM: 1e-3 };
export const ONE_VOLT = [{ wire: 0, voltageV: [1, 0] }];

export const loop = (z, radiusM, sides = 24, style = {}) =>
  loopWires({ centreM: [0, 0, z], radiusM, sides }, { radiusM: radiusM / 100, ...style });

export async function solveAt(model, frequencyHz, options = {}) {
  return (await solve({ feeds: ONE_VOLT, ...model }, { frequenciesHz: [frequencyHz], ...options })).frequencies[0];
}

export const impedance = async (model, frequencyHz) => (await solveAt(model, frequencyHz)).feeds[0].impedanceOhm;

/** |a − b|/|b|, for complex numbers or complex vectors. */
export function difference(a, b) {
  const [left, right] = [a.flat(), b.flat()];
  return Math.hypot(...left.map((value, i) => value - right[i])) / Math.hypot(...right);
}
