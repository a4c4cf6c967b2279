/** Gain against angle, from the currents on wires. Over a ground it is the sky wave: the direct ray and one reflected. */
import { MU0, SPEED_OF_LIGHT } from "../base/constants";
import { abs, add, div, exp, mul, scale, sqrt, sub, type Complex } from "../base/numerics/complex";
import type { RadialScreen, SegmentCurrent } from "./solver/model";
import { complexPermittivity, type Ground, type LossyGround } from "./space";

/** θ is from +z, and φ from +x towards +y. */
export interface Direction {
  thetaDeg: number;
  phiDeg: number;
}

/** Power gain over an isotropic radiator. Where there is no radiation it is `null`. */
export interface Gain extends Direction {
  gainDbi: number | null;
  /** Of the θ component alone. */
  verticalDbi: number | null;
  /** Of the φ component alone. */
  horizontalDbi: number | null;
}

/** A second ground, which lies lower beyond the line x = `distanceM` or outside the circle of that radius. */
export interface Cliff {
  shape: "straight" | "circular";
  distanceM: number;
  dropM: number;
  ground: LossyGround;
}

/** What reflects the far field. Each ray takes the surface at the point where it meets z = 0, as in NEC-2. */
export interface Terrain {
  ground: Ground;
  radials?: RadialScreen;
  cliff?: Cliff;
}

const RADIANS = Math.PI / 180;
const ONE: Complex = [1, 0];
/** Of the strongest field that the currents could give together. Below this there is only rounding. */
const ROUNDING = 1e-13;

export const isAboveHorizon = ({ thetaDeg }: Direction): boolean => Math.cos(thetaDeg * RADIANS) > -1e-9;

/** For each straight piece: its centre, its span, and the mean and the rise of its current. */
const STRIDE = 10;

function piecesOf(segments: SegmentCurrent[]): Float64Array {
  return Float64Array.from(
    segments.flatMap(({ fromM, toM, currentA, alongA = [currentA, currentA] }) => {
      const span = toM.map((to, axis) => (to - fromM[axis]) / (alongA.length - 1));
      return alongA.slice(1).flatMap((end, i) => {
        const centre = span.map((step, axis) => fromM[axis] + (i + 0.5) * step);
        return [...centre, ...span, ...scale(add(alongA[i], end), 0.5), ...sub(end, alongA[i])];
      });
    }),
  );
}

/** The factors on the θ and φ components of a perfect ground's image. `impedance` is the surface's, over η₀. */
function reflection(impedance: Complex, cosine: number): Complex[] {
  if (abs(impedance) === 0) return [ONE, ONE];
  const root = sqrt(sub(ONE, scale(mul(impedance, impedance), 1 - cosine ** 2)));
  const ratio = (a: Complex, b: Complex): Complex => (abs(add(a, b)) === 0 ? [0, 0] : div(sub(a, b), add(a, b)));
  return [ratio([cosine, 0], mul(impedance, root)), ratio(root, scale(impedance, cosine))];
}

/** The image's factors, by where its ray meets the surface. */
function reflector(
  { ground, radials, cliff }: Terrain,
  frequencyHz: number,
  cosine: number,
): (x: number, y: number) => Complex[] {
  const k = (2 * Math.PI * frequencyHz) / SPEED_OF_LIGHT;
  const impedanceOf = (of: Ground): Complex =>
    of.kind === "lossy" ? div(ONE, sqrt(complexPermittivity(of, frequencyHz))) : [0, 0];
  const soil = impedanceOf(ground);
  const near = reflection(soil, cosine);
  const beyond =
    cliff &&
    reflection(impedanceOf(cliff.ground), cosine).map((factor) => mul(factor, exp([0, -2 * k * cliff.dropM * cosine])));
  if (!radials && !cliff) return () => near;
  return (x, y) => {
    const rho = Math.hypot(x, y);
    if (radials && rho <= radials.lengthM) {
      // Wait's impedance of a wire grid, in parallel with the soil's. It is 0 where the wires touch.
      const solidM = radials.count * radials.radiusM;
      const grid: Complex = [0, ((k * (rho + solidM)) / radials.count) * Math.log(1 + rho / solidM)];
      return reflection(rho > 0 ? div(mul(grid, soil), add(grid, soil)) : grid, cosine);
    }
    return cliff && (cliff.shape === "straight" ? x : rho) >= cliff.distanceM ? beyond! : near;
  };
}

/** ∫ I e^(jk r̂·r) dl along θ̂ and φ̂, with the image's part. */
function moments(
  pieces: Float64Array,
  { thetaDeg, phiDeg }: Direction,
  terrain: Terrain,
  frequencyHz: number,
): Complex[] {
  const k = (2 * Math.PI * frequencyHz) / SPEED_OF_LIGHT;
  const [sinTheta, cosTheta] = [Math.sin(thetaDeg * RADIANS), Math.cos(thetaDeg * RADIANS)];
  const [sinPhi, cosPhi] = [Math.sin(phiDeg * RADIANS), Math.cos(phiDeg * RADIANS)];
  const reflect = terrain.ground.kind === "free-space" ? undefined : reflector(terrain, frequencyHz, cosTheta);
  const tangent = sinTheta / Math.max(cosTheta, 1e-16);
  let [thetaRe, thetaIm, phiRe, phiIm] = [0, 0, 0, 0];
  for (let side = 1; side >= (reflect ? -1 : 1); side -= 2) {
    const direct = [ONE, ONE];
    for (let i = 0; i < pieces.length; i += STRIDE) {
      const x = pieces[i];
      const y = pieces[i + 1];
      const z = pieces[i + 2];
      const outward = pieces[i + 3] * cosPhi + pieces[i + 4] * sinPhi;
      const up = side * pieces[i + 5];
      const phase = k * (sinTheta * (x * cosPhi + y * sinPhi) + cosTheta * side * z);
      // The integrals of e^(jus) and of s·e^(jus)/j for s from −½ to ½. A piece is below λ/32, so u is below 0.2.
      const u = k * (sinTheta * outward + cosTheta * up);
      const even = 1 - (u * u) / 24 + (u * u * u * u) / 1920;
      const odd = (u / 12) * (1 - (u * u) / 40);
      const a = even * pieces[i + 6] - odd * pieces[i + 9];
      const b = even * pieces[i + 7] + odd * pieces[i + 8];
      const cos = Math.cos(phase);
      const sin = Math.sin(phase);
      const re = side * (a * cos - b * sin);
      const im = side * (a * sin + b * cos);
      const factors = side > 0 ? direct : reflect!(x + z * tangent * cosPhi, y + z * tangent * sinPhi);
      const alongTheta = cosTheta * outward - sinTheta * up;
      const alongPhi = pieces[i + 4] * cosPhi - pieces[i + 3] * sinPhi;
      thetaRe += alongTheta * (re * factors[0][0] - im * factors[0][1]);
      thetaIm += alongTheta * (re * factors[0][1] + im * factors[0][0]);
      phiRe += alongPhi * (re * factors[1][0] - im * factors[1][1]);
      phiIm += alongPhi * (re * factors[1][1] + im * factors[1][0]);
    }
  }
  return [
    [thetaRe, thetaIm],
    [phiRe, phiIm],
  ];
}

/** The gain is 4π·U/P = η₀k²|N|²/(8πP), for the moment N across the ray and an input power P that is above 0. */
export function gainPattern(
  source: { frequencyHz: number; inputPowerW: number; segments: SegmentCurrent[] },
  directions: Direction[],
  terrain: Terrain,
): Gain[] {
  const { frequencyHz, inputPowerW, segments } = source;
  const pieces = piecesOf(segments);
  let mostAM = 0;
  for (let i = 0; i < pieces.length; i += STRIDE) {
    mostAM += Math.hypot(...pieces.subarray(i + 3, i + 6)) * Math.hypot(pieces[i + 6], pieces[i + 7]);
  }
  const perMoment = (MU0 * (2 * Math.PI * frequencyHz) ** 2) / (SPEED_OF_LIGHT * 8 * Math.PI * inputPowerW);
  const dbi = (momentAM: number): number | null =>
    momentAM > ROUNDING * mostAM ? 10 * Math.log10(perMoment * momentAM ** 2) : null;
  return directions.map((direction) => {
    const [vertical, horizontal] = moments(pieces, direction, terrain, frequencyHz).map(abs);
    return {
      ...direction,
      gainDbi: dbi(Math.hypot(vertical, horizontal)),
      verticalDbi: dbi(vertical),
      horizontalDbi: dbi(horizontal),
    };
  });
}
