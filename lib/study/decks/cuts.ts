/** The strongest direction of a pattern, and the cuts through it. */
import type { Gain } from "../../field/far-field";
import type { GainPattern } from "./solve";

/** Gains that differ by rounding are equal, so that the peak of a round pattern is its first direction. */
const TIE_DB = 1e-6;

/** Nothing, if there is no radiation in any of the directions. */
export function peakOf(gains: Gain[]): Gain | undefined {
  let peak: Gain | undefined;
  for (const gain of gains) if ((gain.gainDbi ?? -Infinity) > (peak?.gainDbi ?? -Infinity) + TIE_DB) peak = gain;
  return peak;
}

const sameAngle = (a: number, b: number): boolean => Math.abs(Math.sin(((a - b) * Math.PI) / 360)) < 1e-9;

export interface Cuts {
  /** In the vertical plane of the peak, by rising θ. That is negative on the far side, and φ is the peak's. */
  vertical: Gain[];
  /** Around the vertical axis, at the peak's θ. */
  conical: Gain[];
}

/** Each cut is from the strongest of the patterns that vary its angle. A lone direction counts as a vertical cut. */
export function cutsOf(patterns: GainPattern[]): Cuts {
  function through(angle: "thetaDeg" | "phiDeg"): { gains: Gain[]; peak?: Gain } {
    const varied = patterns.filter(({ gains }) => gains.some((gain) => gain[angle] !== gains[0][angle]));
    // At the zenith every φ is one direction, which makes no cut.
    const isPole = ({ thetaDeg }: Gain): boolean => angle === "phiDeg" && thetaDeg % 180 === 0;
    const peak = peakOf(varied.flatMap(({ gains }) => gains.filter((gain) => !isPole(gain))));
    return { gains: varied.find(({ gains }) => gains.includes(peak!))?.gains ?? [], peak };
  }
  const [up, round] = [through("thetaDeg"), through("phiDeg")];
  const byTheta = new Map<number, Gain>();
  for (const [turn, sign] of [
    [180, -1],
    [0, 1],
  ]) {
    for (const gain of up.gains.filter(({ phiDeg }) => sameAngle(phiDeg, up.peak!.phiDeg + turn))) {
      byTheta.set(sign * gain.thetaDeg, { ...gain, thetaDeg: sign * gain.thetaDeg || 0, phiDeg: up.peak!.phiDeg });
    }
  }
  const vertical = [...byTheta.values()].sort((a, b) => a.thetaDeg - b.thetaDeg);
  const conical = round.gains.filter(({ thetaDeg }) => thetaDeg === round.peak!.thetaDeg);
  return { vertical: vertical.length + conical.length > 0 ? vertical : patterns[0].gains.slice(0, 1), conical };
}
