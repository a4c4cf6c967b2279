/**
 * A source's field over its neighbourhood, at one frequency and for one antenna. It is known on rings about the z axis,
 * each as a Fourier series in bearing. Between rings the complex components are interpolated, and not their decibels,
 * since waves that nearly cancel are smooth only before they are added.
 */
import { SPEED_OF_LIGHT } from "../../base/constants";
import { remembered } from "../quantile/remembered";
import type { Antenna } from "../study";
import { countBelow } from "../uncertain";

/** The real and imaginary parts of the radial, tangential and vertical components. */
const PARTS = 6;
/** The root mean square of a ring's terms, at which whole numbers keep 0.001 dB. */
const RING_NORM = 1e4;
/** An order that is smaller than this in every part is noise of the solver. */
const NEGLIGIBLE_TERM = 0.1;
/** Terms are rounded to so many steps a unit, far within the solver's error. That halves their text in the cache. */
const TERM_STEPS = 1e4;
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
  const waves = waveTable([count, count, 0]);
  samples.forEach((parts, i) => {
    for (let wave = 0; wave < count; wave++) {
      const weight = ((wave === 0 ? 1 : 2) * waves[i * count + wave]) / (count * scale);
      for (let part = 0; part < PARTS; part++) terms[PARTS * wave + part] += weight * parts[part];
    }
  });
  while (terms.length > PARTS && terms.slice(-2 * PARTS).every((term) => Math.abs(term) < NEGLIGIBLE_TERM)) {
    terms.length -= 2 * PARTS;
  }
  return { distanceM, scale, terms: terms.map((term) => Math.round(term * TERM_STEPS) / TERM_STEPS + 0) };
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

/** The squared size of the component whose real part is `part`, from a series of the `count` waves at `first`. */
function power(terms: Float64Array, part: number, waves: Float64Array, first: number, count: number): number {
  let re = 0;
  let im = 0;
  for (let i = first, at = part; i < first + count; i++, at += PARTS) {
    re += terms[at] * waves[i];
    im += terms[at + 1] * waves[i];
  }
  return re * re + im * im;
}

const totalPower = (terms: Float64Array, waves: Float64Array, first: number, count: number): number =>
  power(terms, 0, waves, first, count) + power(terms, 2, waves, first, count) + power(terms, 4, waves, first, count);

/** One row of `count` waves for each of some equally spaced bearings, which start `shift` of a step from x. */
const waveTable = remembered(([bearings, count, shift]: [number, number, number]): Float64Array => {
  const table = new Float64Array(bearings * count);
  for (let i = 0; i < bearings; i++)
    harmonics((2 * Math.PI * (i + shift)) / bearings, table.subarray(i * count), count);
  return table;
});

const toDb = (powerA2PerM2: number): number => (10 / Math.LN10) * Math.log(powerA2PerM2 + LEAST_POWER) + 120;

/** The greatest level on a ring in dBµA/m: of the whole vector, and of any one component. */
export function ringMaxima({ scale, terms }: Ring): { total: number; greatest: number } {
  const [series, count] = [Float64Array.from(terms), terms.length / PARTS];
  const waves = waveTable([64 * count, count, 0]);
  let total = 0;
  let greatest = 0;
  for (let first = 0; first < waves.length; first += count) {
    let sum = 0;
    for (let part = 0; part < PARTS; part += 2) {
      const one = power(series, part, waves, first, count);
      sum += one;
      greatest = Math.max(greatest, one);
    }
    total = Math.max(total, sum);
  }
  return { total: toDb(total * scale ** 2), greatest: toDb(greatest * scale ** 2) };
}

/** A grid's bearings start a quarter step from x, which keeps mirror images from being sampled twice. */
const GRID_SHIFT = 0.25;

/** Six neighbouring rings, between which one interpolates. */
interface Stencil {
  /** The denominators of Lagrange's weights. */
  divisors: Float64Array;
  /** For each term, its value on each ring, less the trend and the phase of the wave through the air. */
  terms: Float64Array;
}

/** Reads a map anywhere. A distance outside its rings is read on the nearest, so callers check the reach. */
export class MapReader {
  readonly nearM: number;
  readonly farM: number;
  private readonly places: number[];
  /** By their first ring. Most are never needed. */
  private readonly stencils: (Stencil | undefined)[];
  private readonly weights = new Float64Array(STENCIL);
  private readonly terms: Float64Array;
  private readonly waves: Float64Array;
  private readonly grids = new WeakMap<number[], Float64Array>();
  /** The waves in `terms`, and the trend there. */
  private count = 0;
  private trendDb = 0;

  constructor(private readonly map: FieldMap) {
    const { coreM, rings } = map;
    [this.nearM, this.farM] = [rings[0].distanceM, rings.at(-1)!.distanceM];
    this.places = rings.map(({ distanceM }) => Math.log(distanceM + coreM));
    this.stencils = rings.map(() => undefined);
    this.terms = new Float64Array(Math.max(...rings.map(({ terms }) => terms.length)));
    this.waves = new Float64Array(this.terms.length / PARTS);
  }

  private stencilAt(first: number): Stencil {
    const { frequencyHz, coreM } = this.map;
    const [rings, places] = [this.map.rings.slice(first, first + STENCIL), this.places.slice(first, first + STENCIL)];
    const divisors = new Float64Array(STENCIL).fill(1);
    const smooth = new Float64Array(STENCIL * Math.max(...rings.map(({ terms }) => terms.length)));
    for (let i = 0; i < STENCIL; i++) {
      for (let j = 0; j < STENCIL; j++) if (j !== i) divisors[i] *= places[i] - places[j];
      const { distanceM, scale, terms } = rings[i];
      const rangeM = Math.hypot(distanceM, coreM);
      const [size, phase] = [scale * rangeM ** TREND, (2 * Math.PI * frequencyHz * rangeM) / SPEED_OF_LIGHT];
      const [cos, sin] = [size * Math.cos(phase), size * Math.sin(phase)];
      for (let at = 0; at < terms.length; at += 2) {
        smooth[STENCIL * at + i] = terms[at] * cos - terms[at + 1] * sin;
        smooth[STENCIL * (at + 1) + i] = terms[at + 1] * cos + terms[at] * sin;
      }
    }
    return { divisors, terms: smooth };
  }

  /** Lagrange's interpolation between the rings around a distance. */
  private seek(wantedM: number): void {
    const { places, terms, weights } = this;
    const { coreM } = this.map;
    const distanceM = Math.min(Math.max(wantedM, this.nearM), this.farM);
    const place = Math.log(distanceM + coreM);
    const first = Math.min(Math.max(countBelow(places, place) - STENCIL / 2, 0), places.length - STENCIL);
    const { divisors, terms: known } = (this.stencils[first] ??= this.stencilAt(first));
    for (let i = 0, product = 1; i < STENCIL; product *= place - places[first + i++])
      weights[i] = product / divisors[i];
    for (let i = STENCIL - 1, product = 1; i >= 0; product *= place - places[first + i--]) weights[i] *= product;
    const { 0: a, 1: b, 2: c, 3: d, 4: e, 5: f } = weights;
    for (let term = 0, at = 0; at < known.length; term++, at += STENCIL) {
      const lower = a * known[at] + b * known[at + 1] + c * known[at + 2];
      terms[term] = lower + (d * known[at + 3] + e * known[at + 4] + f * known[at + 5]);
    }
    this.count = known.length / (STENCIL * PARTS);
    this.trendDb = ((10 * TREND) / Math.LN10) * Math.log(distanceM * distanceM + coreM * coreM);
  }

  /** In dBµA/m. */
  levelDb(distanceM: number, bearingRad: number): number {
    this.seek(distanceM);
    return toDb(totalPower(this.terms, harmonics(bearingRad, this.waves, this.count), 0, this.count)) - this.trendDb;
  }

  /** The levels with one row for each distance and one column for each of the equally spaced bearings. */
  grid(distancesM: number[], bearings: number): Float64Array {
    const known = this.grids.get(distancesM);
    if (known?.length === distancesM.length * bearings) return known;
    const width = this.waves.length;
    const waves = waveTable([bearings, width, GRID_SHIFT]);
    const levelsDb = new Float64Array(distancesM.length * bearings);
    for (let row = 0; row < distancesM.length; row++) {
      this.seek(distancesM[row]);
      const { terms, count, trendDb } = this;
      for (let i = 0; i < bearings; i++) {
        levelsDb[row * bearings + i] = toDb(totalPower(terms, waves, i * width, count)) - trendDb;
      }
    }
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
