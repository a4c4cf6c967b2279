/**
 * The ground's three kernels on a grid of horizontal distances ρ and summed heights ζ:
 * (1/4π) ∫ F(λ) exp(−uζ) J0(λρ) λ/u dλ, with F = R_TE − α, k²W and uW as docs/solver.md defines them.
 * The whole grid shares one set of λ, so each panel of the path adds a matrix product to it.
 */
import { PANEL_BYTES, POINTS, besselOffAxis, besselOnAxis, putPoint } from "./bessel";
import { C, floatAt, putFloat } from "./complex";
import { Medium } from "./medium";
import { node, normalTable, weight } from "./rules";
import { exp } from "./waves";

/** A wave that has fallen by this many nepers is left out. */
const NEGLIGIBLE: f64 = 22;
/** A panel integrates this much phase to about 1e-8. */
const PANEL_RADIANS: f64 = 12;
/** The oscillating tail is faded out over this much phase, by a Gaussian edge that leaves an error near 1e-9. */
const FADE_RADIANS: f64 = 80;
const FADE_SPREAD: f64 = 6.5;

/** The problem at hand: rising distances and heights, and the sums, which are three for each ζ of each ρ. */
let rhos: usize = 0;
let zetas: usize = 0;
let zetaCount = 0;
let sums: usize = 0;
/** One panel's λ, its values of J0, and the rest of its integrands, in the order of the sums. */
let panel: usize = 0;
let values: usize = 0;
let spectra: usize = 0;
/** How many of the ζ the panel's waves still reach. */
let reached = 0;

function vertical(lambda: v128, k: v128): v128 {
  return C.sqrt(C.mul(C.sub(lambda, k), C.add(lambda, k)));
}

/** Everything in the integrand but J0, at one point of a panel. */
function putSpectrum(medium: Medium, point: i32, lambda: v128, length: v128): void {
  const k2 = medium.k * medium.k;
  const epsilon = C.of(medium.epsilonRe, medium.epsilonIm);
  const u = vertical(lambda, C.of(medium.k, 0));
  const u1 = vertical(lambda, C.of(medium.soilRe, medium.soilIm));
  const shared = C.div(C.sub(epsilon, C.of(1, 0)), C.add(u, u1));
  const measure = C.scale(C.div(C.mul(lambda, length), u), 0.25 / Math.PI);
  const w = C.mul(C.div(C.scale(shared, 2), C.add(C.mul(epsilon, u), u1)), measure);
  const h = C.mul(C.sub(C.div(C.scale(shared, k2), C.add(u, u1)), C.of(medium.alpha, 0)), measure);
  const c = C.mul(w, u);
  putPoint(panel, point, lambda);
  for (let z = 0; z < reached; z++) {
    const decay = exp(C.scale(u, -floatAt(zetas, z)));
    C.put(spectra, 3 * z * POINTS + point, C.mul(h, decay));
    C.put(spectra, (3 * z + 1) * POINTS + point, C.mul(C.scale(w, k2), decay));
    C.put(spectra, (3 * z + 2) * POINTS + point, C.mul(c, decay));
  }
}

/** The normal distribution function, by Taylor's series from the nearest node. */
function fadeAt(phase: f64): f64 {
  if (phase <= 0) return 1;
  if (phase > FADE_RADIANS) return 0;
  const argument = (FADE_RADIANS / 2 - phase) / FADE_SPREAD;
  const nearest = Math.floor((6.25 - argument) * 64 + 0.5);
  const z = 6.25 - nearest / 64;
  const d = argument - z;
  const known = C.at(normalTable(), <i32>nearest);
  return C.re(known) + C.im(known) * d * (1 - d * (z / 2 - d * (z * z - 1) * (1.0 / 6)));
}

/** Adds the spectra times ten real values to one ρ's sums. */
function addProducts(target: usize, values: usize, rotate: bool): void {
  const v0 = v128.load_splat<f64>(values);
  const v1 = v128.load_splat<f64>(values, 8);
  const v2 = v128.load_splat<f64>(values, 16);
  const v3 = v128.load_splat<f64>(values, 24);
  const v4 = v128.load_splat<f64>(values, 32);
  const v5 = v128.load_splat<f64>(values, 40);
  const v6 = v128.load_splat<f64>(values, 48);
  const v7 = v128.load_splat<f64>(values, 56);
  const v8 = v128.load_splat<f64>(values, 64);
  const v9 = v128.load_splat<f64>(values, 72);
  for (let at = spectra, end = target + 48 * reached; target < end; target += 16, at += 16 * POINTS) {
    let even = C.addLanes(f64x2.mul(v0, v128.load(at)), v2, v128.load(at, 32));
    let odd = C.addLanes(f64x2.mul(v1, v128.load(at, 16)), v3, v128.load(at, 48));
    even = C.addLanes(
      C.addLanes(C.addLanes(even, v4, v128.load(at, 64)), v6, v128.load(at, 96)),
      v8,
      v128.load(at, 128),
    );
    odd = C.addLanes(
      C.addLanes(C.addLanes(odd, v5, v128.load(at, 80)), v7, v128.load(at, 112)),
      v9,
      v128.load(at, 144),
    );
    const sum = C.add(even, odd);
    C.increase(target, 0, rotate ? v128.xor(C.swap(sum), f64x2(-0.0, 0)) : sum);
  }
}

function addPanel(index: i32, fadeFrom: f64, onAxis: bool): void {
  const rho = floatAt(rhos, index);
  const target = sums + 48 * zetaCount * index;
  if (onAxis) {
    besselOnAxis(panel, rho, values);
    if (floatAt(panel, POINTS - 1) > fadeFrom) {
      for (let i = 0; i < POINTS; i++)
        putFloat(values, i, floatAt(values, i) * fadeAt((floatAt(panel, i) - fadeFrom) * rho));
    }
  } else {
    besselOffAxis(panel, rho, values);
    addProducts(target, values + 8 * POINTS, true);
  }
  addProducts(target, values, false);
}

/** Where the fade starts: beyond the soil's branch point, unless the wave through the soil has died away. */
function fadeStart(medium: Medium, index: i32, landing: f64): f64 {
  return -medium.soilIm * floatAt(rhos, index) < NEGLIGIBLE ? max(landing, medium.soilRe) : landing;
}

function fadeEnd(medium: Medium, index: i32, landing: f64): f64 {
  return fadeStart(medium, index, landing) + FADE_RADIANS / floatAt(rhos, index);
}

/** How long a panel may be that starts here. */
function panelWidth(medium: Medium, start: v128, rho: f64): f64 {
  const k = C.of(medium.k, 0);
  const u = vertical(start, k);
  const zeta = min(floatAt(zetas, zetaCount - 1), NEGLIGIBLE / Math.abs(C.re(u)));
  const zetaRate = (zeta * max(C.abs(start), Math.sqrt(medium.k / zeta))) / C.abs(u);
  const clearance = min(C.abs(C.sub(start, k)), C.abs(C.sub(start, C.of(medium.soilRe, medium.soilIm))));
  return min(0.7 * clearance, PANEL_RADIANS / (rho + 1.5 * zetaRate));
}

/** The path rises above the branch points and the surface-wave pole, but not so far that J0 grows, and then lands. */
function integrateBand(medium: Medium, first: i32, last: i32): void {
  const reach = 2 / floatAt(rhos, last);
  const lastObstacle = -medium.soilIm < min(reach, medium.soilRe / 4) ? medium.soilRe : medium.k;
  const lift = min(reach, lastObstacle / 2);
  const landing = lastObstacle + 2 * lift;
  const end = min(fadeEnd(medium, first, landing), Math.hypot(medium.k, NEGLIGIBLE / floatAt(zetas, 0)));
  let from = f64x2.splat(0);
  for (let leg = 0; leg < 4; leg++) {
    const to = C.of(
      leg == 0 ? lift : leg == 1 ? landing - lift : leg == 2 ? landing : max(landing, end),
      leg < 2 ? lift : 0,
    );
    const span = C.abs(C.sub(to, from));
    const heading = C.scale(C.sub(to, from), 1 / span);
    for (let done: f64 = 0; done < span;) {
      const start = C.addScaled(from, heading, done);
      if (C.re(start) > end) return;
      while (last > first && fadeEnd(medium, last, landing) < C.re(start)) last--;
      const width = panelWidth(medium, start, floatAt(rhos, last));
      const step = C.scale(heading, min(width, span - done));
      const rise = C.re(vertical(start, C.of(medium.k, 0)));
      reached = zetaCount;
      while (leg == 3 && reached > 1 && rise * floatAt(zetas, reached - 1) > 1.5 * NEGLIGIBLE) reached--;
      for (let i = 0; i < POINTS; i++) {
        putSpectrum(medium, i, C.addScaled(start, step, node(POINTS, i) + 0.5), C.scale(step, weight(POINTS, i)));
      }
      for (let index = first; index <= last; index++) addPanel(index, fadeStart(medium, index, landing), leg == 3);
      done += width;
    }
    from = to;
  }
}

/** Writes the three kernels at each ζ of each ρ to `target`. `scratch` holds 640 bytes, and 480 for each ζ. */
export function integrateGrid(
  medium: Medium,
  distances: usize,
  rhoCount: i32,
  heights: usize,
  heightCount: i32,
  target: usize,
  scratch: usize,
): void {
  rhos = distances;
  zetas = heights;
  zetaCount = heightCount;
  sums = target;
  panel = scratch;
  values = panel + PANEL_BYTES;
  spectra = values + 16 * POINTS;
  memory.fill(sums, 0, 48 * zetaCount * rhoCount);
  // Far distances need many more λ than near ones, so each band of distances gets a path of its own.
  const fastest = -medium.soilIm < medium.soilRe / 4 ? medium.soilRe : medium.k;
  for (let last = rhoCount - 1; last >= 0;) {
    const farthest = floatAt(rhos, last);
    let first = 0;
    if (fastest * farthest >= 200) while (floatAt(rhos, first) <= farthest / 4) first++;
    integrateBand(medium, first, last);
    last = first - 1;
  }
}
