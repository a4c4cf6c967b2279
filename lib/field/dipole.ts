/**
 * Full-wave fields of a point dipole. Both kinds share two vectors, F = (k² + ∇∇·)(m·G) and C = ∇ × (m·G), where m is
 * the moment and G = exp(−jkR)/4πR. A magnetic dipole has H = F and E = −jωμ₀·C, an electric one E = F/jωε₀ and H = C.
 */
import { ConvergenceError, InputError, requireRange } from "../base/checks";
import { add, exp, mul, scale, sub, type Complex } from "../base/numerics/complex";
import { formatFrequency } from "../base/units";
import { INTEGRALS, ringIntegrals } from "./dipole-spectrum";
import type { SpectralIntegral } from "./sommerfeld";
import { EPSILON0, MU0, SPEED_OF_LIGHT } from "../base/constants";
import {
  complexPermittivity,
  fieldStrength,
  requireAboveGround,
  requireFrequency,
  requireGround,
  requireVector,
} from "./space";
import type { ComplexVector, FieldSample, Ground, Vector } from "./space";

export interface Dipole {
  kind: "magnetic" | "electric";
  /** In A·m² for a magnetic dipole and A·m for an electric one. */
  moment: Vector;
  positionM: Vector;
}

/** [F, C]. */
type FieldPair = [ComplexVector, ComplexVector];

/** Over lossy ground, the largest horizontal distance and the largest sum of heights. */
const MAX_REACH_M = 2000;
/** The largest estimated error of F and of C, against their own norms. */
const TOLERANCE = 1e-5;
/** Where the ground cancels a field, an error this small against the uncancelled field is rounding, and passes too. */
const ROUNDING = 1e-10;

const eachAxis = (component: (axis: number) => Complex): ComplexVector => [component(0), component(1), component(2)];

function sum(a: FieldPair, b: FieldPair): FieldPair {
  return [eachAxis((i) => add(a[0][i], b[0][i])), eachAxis((i) => add(a[1][i], b[1][i]))];
}

function freeSpacePair(moment: Vector, positionM: Vector, k: number, pointM: Vector): FieldPair {
  const offset = pointM.map((value, i) => value - positionM[i]);
  const r = Math.hypot(...offset);
  const n = offset.map((value) => value / r);
  const green = scale(exp([0, -k * r]), 1 / (4 * Math.PI * r));
  const along = n[0] * moment[0] + n[1] * moment[1] + n[2] * moment[2];
  const cross = (i: number): number => moment[(i + 1) % 3] * n[(i + 2) % 3] - moment[(i + 2) % 3] * n[(i + 1) % 3];
  return [
    eachAxis((i) => {
      const near = (3 * along * n[i] - moment[i]) / (r * r);
      return mul(green, [near + k * k * (moment[i] - along * n[i]), near * k * r]);
    }),
    eachAxis((i) => mul(green, [cross(i) / r, cross(i) * k])),
  ];
}

function perfectImagePair({ kind, moment, positionM }: Dipole, k: number, pointM: Vector): FieldPair {
  const sign = kind === "magnetic" ? 1 : -1;
  const image: Vector = [sign * moment[0], sign * moment[1], -sign * moment[2]];
  return freeSpacePair(image, [positionM[0], positionM[1], -positionM[2]], k, pointM);
}

/** The integrals of the rings that have been met at one frequency, by their range and height. */
type Rings = Map<string, SpectralIntegral>;

/** What a lossy ground reflects beyond a perfect one, by a fine and by a coarse rule. */
function lossPairs(dipole: Dipole, permittivity: Complex, k: number, pointM: Vector, rings: Rings): FieldPair[] {
  const [dx, dy] = [pointM[0] - dipole.positionM[0], pointM[1] - dipole.positionM[1]];
  const rangeM = Math.hypot(dx, dy);
  const heightSumM = pointM[2] + dipole.positionM[2];
  requireRange("the horizontal distance from the dipole to pointM", rangeM, 0, MAX_REACH_M, "m over lossy ground");
  requireRange("the sum of the heights of the dipole and pointM", heightSumM, 0, MAX_REACH_M, "m over lossy ground");
  const [cos, sin] = rangeM > 0 ? [dx / rangeM, dy / rangeM] : [1, 0];
  const [mx, my, vertical] = dipole.moment;
  const [radial, azimuthal] = [mx * cos + my * sin, my * cos - mx * sin];
  // The ranges of one ring's points differ by rounding.
  const key = `${rangeM.toPrecision(14)} ${heightSumM}`;
  if (!rings.has(key)) rings.set(key, ringIntegrals(dipole.kind === "magnetic", permittivity, k, rangeM, heightSumM));
  const { fine, coarse } = rings.get(key)!;
  const cartesian = (outwards: Complex, around: Complex, up: Complex): ComplexVector => [
    sub(scale(outwards, cos), scale(around, sin)),
    add(scale(outwards, sin), scale(around, cos)),
    up,
  ];
  return [fine, coarse].map((values) => {
    const part = (name: (typeof INTEGRALS)[number], moment: number): Complex => {
      const at = 2 * INTEGRALS.indexOf(name);
      return [moment * values[at], moment * values[at + 1]];
    };
    return [
      cartesian(
        add(part("radialF/vertical", vertical), part("radialF/radial", radial)),
        part("azimuthalF/azimuthal", azimuthal),
        sub(part("verticalF/vertical", vertical), part("radialF/vertical", radial)),
      ),
      cartesian(
        part("radialC/azimuthal", azimuthal),
        add(part("azimuthalC/vertical", vertical), part("azimuthalC/radial", radial)),
        part("verticalC/azimuthal", azimuthal),
      ),
    ];
  });
}

function totalPair(dipole: Dipole, ground: Ground, frequencyHz: number, pointM: Vector, rings: Rings): FieldPair {
  const k = (2 * Math.PI * frequencyHz) / SPEED_OF_LIGHT;
  const direct = freeSpacePair(dipole.moment, dipole.positionM, k, pointM);
  if (ground.kind === "free-space") return direct;
  const image = perfectImagePair(dipole, k, pointM);
  const overPerfect = sum(direct, image);
  if (ground.kind === "perfect") return overPerfect;

  const [fine, coarse] = lossPairs(dipole, complexPermittivity(ground, frequencyHz), k, pointM, rings);
  const total = sum(overPerfect, fine);
  const [x, y, z] = dipole.positionM;
  // C vanishes along the moment, so its uncancelled size is taken from F, which vanishes in no direction.
  const imageDistanceM = Math.hypot(pointM[0] - x, pointM[1] - y, pointM[2] + z);
  const uncancelled = [1, 1 / (k + 1 / imageDistanceM)].map((factor) => factor * fieldStrength(image[0]));
  for (const part of [0, 1]) {
    const error = fieldStrength(eachAxis((i) => sub(fine[part][i], coarse[part][i])));
    if (!(error <= TOLERANCE * fieldStrength(total[part]) + ROUNDING * uncancelled[part])) {
      throw new ConvergenceError(
        `the Sommerfeld integral for the point [${pointM.join(", ")}] m at ${formatFrequency(frequencyHz)} did not ` +
          `converge: its estimated relative error is ${(error / fieldStrength(total[part])).toPrecision(2)}`,
      );
    }
  }
  return total;
}

function fieldAt(dipole: Dipole, ground: Ground, frequencyHz: number, pointM: Vector, rings: Rings): FieldSample {
  if (dipole?.kind !== "magnetic" && dipole?.kind !== "electric") {
    throw new InputError('dipole.kind must be "magnetic" or "electric"');
  }
  requireVector("dipole.moment", dipole.moment);
  requireGround("ground", ground);
  requireFrequency("frequencyHz", frequencyHz);
  requireAboveGround("dipole.positionM", dipole.positionM, ground);
  requireAboveGround("pointM", pointM, ground);
  if (Math.hypot(...pointM.map((value, i) => value - dipole.positionM[i])) < 1e-9) {
    throw new InputError(
      `pointM must be apart from the dipole, where the field is infinite; got [${pointM.join(", ")}]`,
    );
  }

  const [f, c] = totalPair(dipole, ground, frequencyHz, pointM, rings);
  const omega = 2 * Math.PI * frequencyHz;
  return dipole.kind === "magnetic"
    ? { pointM, eVPerM: eachAxis((i) => mul(c[i], [0, -omega * MU0])), hAPerM: f }
    : { pointM, eVPerM: eachAxis((i) => mul(f[i], [0, -1 / (omega * EPSILON0)])), hAPerM: c };
}

/**
 * E and H of a point dipole, in free space or on or above the ground, from 9 kHz to 30 MHz. Over lossy ground they come
 * from Sommerfeld's integrals, out to 2 km, and an integral that does not converge throws a `ConvergenceError`.
 */
export function dipoleField(dipole: Dipole, ground: Ground, frequencyHz: number, pointM: Vector): FieldSample {
  return fieldAt(dipole, ground, frequencyHz, pointM, new Map());
}

/** The same at many points. Those at one range and height share their integrals. */
export function dipoleFields(dipole: Dipole, ground: Ground, frequencyHz: number, pointsM: Vector[]): FieldSample[] {
  const rings: Rings = new Map();
  return pointsM.map((pointM) => fieldAt(dipole, ground, frequencyHz, pointM, rings));
}
