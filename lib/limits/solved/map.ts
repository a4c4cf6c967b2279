/**
 * A source's field over its neighbourhood, at one frequency and for one antenna. It is known on rings about the z axis,
 * each as a Fourier series in bearing. Between rings the complex components are interpolated, and not their decibels,
 * since waves that nearly cancel are smooth only before they are added.
 */
import { SPEED_OF_LIGHT } from "../../base/constants";
import type { Antenna } from "../study";
import { countBelow } from "../uncertain";

/** The real and imaginary parts of the radial, tangential and vertical components. */
const PARTS = 6;
/** The root mean square of a ring's terms, at which whole numbers keep 0.001 dB. */
const RING_NORM = 1e4;
/** An order that is smaller than this in every part is noise of the solver. */
const NEGLIGIBLE_TERM = 0.1;
/** Rings that enter each interpolation. */
export const STENCIL = 6;
/** Fields fall as r⁻¹ to r⁻⁵. With the middle taken out, what is left varies slowly. */
const TREND = 2.5;
/** Stands in for an exact null, which has no decibels. */
const LEAST_POWER = 1e-80;

/** The field on one circle. */
export interface Ring {
  distanceM: number;
  /** Times `terms`, the field in A/m. */
  scale: number;
  /** The factors of 1, cos φ, sin φ, cos 2φ, …, each as the six parts of a complex vector. */
  terms: number[];
}

export interface FieldMap {
  frequencyHz: number;
  antenna: Antenna;
  /** The length within which the field stops changing towards the axis. */
  coreM: number;
  /** Ascending. */
  rings: Ring[];
}

/** A ring from the parts of the field at an odd number of equally spaced bearings, the first along x. */
export function toRing(distanceM: number, samples: number[][]): Ring {
  const count = samples.length;
  const size = Math.sqrt(samples.reduce((sum, parts) => sum + Math.hypot(...parts) ** 2, 0) / count);
  const terms = new Array<number>(PARTS * count).fill(0);
  if (size === 0) return { distanceM, scale: 0, terms: terms.slice(0, PARTS) };
  const scale = size / RING_NORM;
  samples.forEach((parts, i) => {
    const waves = harmonics((2 * Math.PI * i) / count, new Float64Array(count));
    for (let at = 0; at < terms.length; at++) {
      terms[at] += ((at < PARTS ? 1 : 2) * waves[Math.floor(at / PARTS)] * parts[at % PARTS]) / (count * scale);
    }
  });
  while (terms.length > PARTS && terms.slice(-2 * PARTS).every((term) => Math.abs(term) < NEGLIGIBLE_TERM)) {
    terms.length -= 2 * PARTS;
  }
  return { distanceM, scale, terms };
}

/** Fills `waves` with 1, cos φ, sin φ, cos 2φ, … */
function harmonics(bearingRad: number, waves: Float64Array, count = waves.length): Float64Array {
  waves[0] = 1;
  if (count === 1) return waves;
  const cos = (waves[1] = Math.cos(bearingRad));
  const sin = (waves[2] = Math.sin(bearingRad));
  for (let i = 3; i < count; i += 2) {
    waves[i] = waves[i - 2] * cos - waves[i - 1] * sin;
    waves[i + 1] = waves[i - 1] * cos + waves[i - 2] * sin;
  }
  return waves;
}

/** The sum of the squares of the parts `from` to `to` of a series of `count` waves. */
function power(terms: ArrayLike<number>, waves: Float64Array, count: number, from = 0, to = PARTS): number {
  let sum = 0;
  for (let part = from; part < to; part++) {
    let value = 0;
    for (let i = 0; i < count; i++) value += terms[PARTS * i + part] * waves[i];
    sum += value * value;
  }
  return sum;
}

const toDb = (powerA2PerM2: number): number => (10 / Math.LN10) * Math.log(powerA2PerM2 + LEAST_POWER) + 120;

/** The greatest level on a ring in dBµA/m: of the whole vector, and of any one component. */
export function ringMaxima({ scale, terms }: Ring): { total: number; greatest: number } {
  const waves = new Float64Array(terms.length / PARTS);
  const steps = 64 * waves.length;
  let [total, greatest] = [0, 0];
  for (let step = 0; step < steps; step++) {
    harmonics((2 * Math.PI * step) / steps, waves);
    const powers = [0, 2, 4].map((part) => power(terms, waves, waves.length, part, part + 2));
    total = Math.max(total, powers[0] + powers[1] + powers[2]);
    greatest = Math.max(greatest, ...powers);
  }
  return { total: toDb(total * scale ** 2), greatest: toDb(greatest * scale ** 2) };
}

/** The bearing of column `index` of a grid. The quarter step keeps mirror images from being sampled twice. */
const gridBearingRad = (index: number, bearings: number): number => (2 * Math.PI * (index + 0.25)) / bearings;

/** Reads a map anywhere. A distance outside its rings is read on the nearest, so callers check the reach. */
export class MapReader {
  readonly nearM: number;
  readonly farM: number;
  private readonly coreM: number;
  private readonly places: number[];
  /** Each ring's terms, less the trend and the phase of the wave through the air. */
  private readonly smooth: Float64Array[];
  private readonly terms: Float64Array;
  private readonly waves: Float64Array;
  private readonly grids = new WeakMap<number[], Float64Array>();
  /** The waves in `terms`, and the trend there. */
  private count = 0;
  private trendDb = 0;

  constructor({ frequencyHz, coreM, rings }: FieldMap) {
    [this.nearM, this.farM, this.coreM] = [rings[0].distanceM, rings.at(-1)!.distanceM, coreM];
    this.places = rings.map(({ distanceM }) => Math.log(distanceM + coreM));
    this.smooth = rings.map(({ distanceM, scale, terms }) => {
      const rangeM = Math.hypot(distanceM, coreM);
      const [size, phase] = [scale * rangeM ** TREND, (2 * Math.PI * frequencyHz * rangeM) / SPEED_OF_LIGHT];
      const [cos, sin] = [size * Math.cos(phase), size * Math.sin(phase)];
      return Float64Array.from(terms, (term, i) => term * cos + (i % 2 ? terms[i - 1] : -terms[i + 1]) * sin);
    });
    this.terms = new Float64Array(Math.max(...rings.map(({ terms }) => terms.length)));
    this.waves = new Float64Array(this.terms.length / PARTS);
  }

  /** Lagrange's interpolation between the rings around a distance. */
  private seek(wantedM: number): void {
    const { places, terms, coreM } = this;
    const distanceM = Math.min(Math.max(wantedM, this.nearM), this.farM);
    const place = Math.log(distanceM + coreM);
    const first = Math.min(Math.max(countBelow(places, place) - STENCIL / 2, 0), places.length - STENCIL);
    let used = 0;
    for (let i = first; i < first + STENCIL; i++) {
      let above = 1;
      let below = 1;
      for (let j = first; j < first + STENCIL; j++) {
        if (j === i) continue;
        above *= place - places[j];
        below *= places[i] - places[j];
      }
      const weight = above / below;
      const ring = this.smooth[i];
      while (used < ring.length) terms[used++] = 0;
      for (let at = 0; at < ring.length; at++) terms[at] += weight * ring[at];
    }
    this.count = used / PARTS;
    this.trendDb = ((10 * TREND) / Math.LN10) * Math.log(distanceM * distanceM + coreM * coreM);
  }

  /** In dBµA/m. */
  levelDb(distanceM: number, bearingRad: number): number {
    this.seek(distanceM);
    return toDb(power(this.terms, harmonics(bearingRad, this.waves, this.count), this.count)) - this.trendDb;
  }

  /** The levels with one row for each distance and one column for each of the equally spaced bearings. */
  grid(distancesM: number[], bearings: number): Float64Array {
    const known = this.grids.get(distancesM);
    if (known?.length === distancesM.length * bearings) return known;
    const waves = Array.from({ length: bearings }, (_, i) =>
      harmonics(gridBearingRad(i, bearings), this.waves).slice(),
    );
    const levelsDb = new Float64Array(distancesM.length * bearings);
    distancesM.forEach((distanceM, row) => {
      this.seek(distanceM);
      for (let i = 0; i < bearings; i++) {
        levelsDb[row * bearings + i] = toDb(power(this.terms, waves[i], this.count)) - this.trendDb;
      }
    });
    this.grids.set(distancesM, levelsDb);
    return levelsDb;
  }
}

const readers = new WeakMap<FieldMap, MapReader>();

/** One reader for each map, since a limit reads it at many frequencies. */
export function readerOf(map: FieldMap): MapReader {
  if (!readers.has(map)) readers.set(map, new MapReader(map));
  return readers.get(map)!;
}
