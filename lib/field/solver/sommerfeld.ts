/**
 * The ground's three kernels on a grid of horizontal distances ρ and summed heights ζ:
 * (1/4π) ∫ F(λ) exp(−uζ) J0(λρ) λ/u dλ, with F = R_TE − α, k²W and uW as docs/solver.md defines them.
 * The whole grid shares one set of λ, so the integrals become a matrix product.
 */
import { besselJ01 } from "../../base/numerics/bessel";
import { abs, add, div, mul, scale, sqrt, sub, type Complex } from "../../base/numerics/complex";
import { gaussLegendre } from "../../base/numerics/gauss";
import { normalCdf, normalDensity } from "../../base/numerics/normal";
import type { Medium } from "./medium";
import { COMPLEX_BYTES, type Workspace } from "./workspace";

export type LossyMedium = Required<Medium>;

/** A wave that has fallen by this many nepers is left out. */
const NEGLIGIBLE = 22;
/** A 10-point panel integrates this much phase to about 1e-8. */
const PANEL_RADIANS = 12;
/** The oscillating tail is faded out over this much phase, by a Gaussian edge that leaves an error near 1e-9. */
const FADE_RADIANS = 80;
const FADE_SPREAD = 6.5;

interface Path {
  lambdas: Complex[];
  weights: Complex[];
  /** Where the fade starts, for each ρ. */
  fadeFrom: number[];
}

const vertical = (lambda: Complex, k: Complex): Complex => sqrt(mul(sub(lambda, k), add(lambda, k)));

/** Rises above the branch points and the surface-wave pole, but not so far that J0 grows, then follows the real axis. */
function integrationPath({ k, soil }: LossyMedium, rhos: number[], zetas: number[]): Path {
  const [farthest, lowest, highest] = [rhos.at(-1)!, zetas[0], zetas.at(-1)!];
  const [soilRe, soilLoss] = [soil.k[0], -soil.k[1]];
  const lastObstacle = soilLoss < Math.min(2 / farthest, soilRe / 4) ? soilRe : k;
  const lift = Math.min(2 / farthest, lastObstacle / 2);
  const landing = lastObstacle + 2 * lift;
  const fadeFrom = rhos.map((rho) => Math.max(landing, soilLoss * rho < NEGLIGIBLE ? soilRe : 0));
  const fadeTo = rhos.map((rho, i) => fadeFrom[i] + FADE_RADIANS / rho);
  const end = Math.min(fadeTo[0], Math.hypot(k, NEGLIGIBLE / lowest));
  const vertices: Complex[] = [
    [0, 0],
    [lift, lift],
    [landing - lift, lift],
    [landing, 0],
    [Math.max(landing, end), 0],
  ];

  const rule = gaussLegendre(10);
  const path: Path = { lambdas: [], weights: [], fadeFrom };
  let active = rhos.length - 1;
  for (let leg = 1; leg < vertices.length; leg++) {
    const span = abs(sub(vertices[leg], vertices[leg - 1]));
    const heading = scale(sub(vertices[leg], vertices[leg - 1]), 1 / span);
    for (let done = 0; done < span;) {
      const start = add(vertices[leg - 1], scale(heading, done));
      if (start[0] > end) return path;
      while (active > 0 && fadeTo[active] < start[0]) active--;
      const u = vertical(start, [k, 0]);
      const zeta = Math.min(highest, NEGLIGIBLE / Math.abs(u[0]));
      const zetaRate = (zeta * Math.max(abs(start), Math.sqrt(k / zeta))) / abs(u);
      const clearance = Math.min(abs(sub(start, [k, 0])), abs(sub(start, soil.k)));
      const width = Math.min(0.7 * clearance, PANEL_RADIANS / (rhos[active] + 1.5 * zetaRate));
      const used = Math.min(width, span - done);
      for (let i = 0; i < rule.nodes.length; i++) {
        path.lambdas.push(add(start, scale(heading, used * rule.nodes[i])));
        path.weights.push(scale(heading, used * rule.weights[i]));
      }
      done += width;
    }
  }
  return path;
}

/** Everything in the integrand but J0: one row of λ for each ζ and kernel. */
function fillSpectra(
  spectra: Float64Array,
  { k, soil }: LossyMedium,
  alpha: number,
  path: Path,
  zetas: number[],
): void {
  const count = path.lambdas.length;
  const contrast = sub(soil.epsilon, [1, 0]);
  const kernels = new Float64Array(6);
  for (let i = 0; i < count; i++) {
    const u = vertical(path.lambdas[i], [k, 0]);
    const u1 = vertical(path.lambdas[i], soil.k);
    const shared = div(contrast, add(u, u1));
    const w = div(scale(shared, 2), add(mul(soil.epsilon, u), u1));
    const reflection = div(scale(shared, k * k), add(u, u1));
    const measure = scale(div(mul(path.lambdas[i], path.weights[i]), u), 1 / (4 * Math.PI));
    kernels.set(mul(sub(reflection, [alpha, 0]), measure), 0);
    kernels.set(mul(scale(w, k * k), measure), 2);
    kernels.set(mul(mul(w, u), measure), 4);
    for (let z = 0; z < zetas.length; z++) {
      const size = u[0] * zetas[z] > 2 * NEGLIGIBLE ? 0 : Math.exp(-u[0] * zetas[z]);
      const re = size && u[1] ? size * Math.cos(u[1] * zetas[z]) : size;
      const im = size && u[1] ? -size * Math.sin(u[1] * zetas[z]) : 0;
      for (let kernel = 0; kernel < 3; kernel++) {
        const at = 2 * ((3 * z + kernel) * count + i);
        spectra[at] = kernels[2 * kernel] * re - kernels[2 * kernel + 1] * im;
        spectra[at + 1] = kernels[2 * kernel] * im + kernels[2 * kernel + 1] * re;
      }
    }
  }
}

const FADE_NODES_PER_RADIAN = 8;
const FADE_ARGUMENTS = Float64Array.from(
  { length: FADE_RADIANS * FADE_NODES_PER_RADIAN + 1 },
  (_, i) => (FADE_RADIANS / 2 - i / FADE_NODES_PER_RADIAN) / FADE_SPREAD,
);
const FADE_VALUES = FADE_ARGUMENTS.map(normalCdf);
const FADE_SLOPES = FADE_ARGUMENTS.map(normalDensity);

/** The normal distribution function, by Taylor's series from the nearest node. */
function fadeAt(phase: number): number {
  const node = Math.round(phase * FADE_NODES_PER_RADIAN);
  const z = FADE_ARGUMENTS[node];
  const d = (FADE_RADIANS / 2 - phase) / FADE_SPREAD - z;
  return FADE_VALUES[node] + FADE_SLOPES[node] * d * (1 - d * (z / 2 - (d * (z * z - 1)) / 6));
}

const bessel = new Float64Array(4);

/** J0(λρ) times the fade, up to where the fade ends. Returns how many values that is. */
function fillBessel(values: Float64Array, { lambdas }: Path, rho: number, fadeFrom: number): number {
  for (let i = 0; i < lambdas.length; i++) {
    const phase = (lambdas[i][0] - fadeFrom) * rho;
    if (phase > FADE_RADIANS) return i;
    const fade = phase > 0 ? fadeAt(phase) : 1;
    besselJ01(lambdas[i][0] * rho, lambdas[i][1] * rho, bessel);
    values[2 * i] = fade * bessel[0];
    values[2 * i + 1] = fade * bessel[1];
  }
  return lambdas.length;
}

function integrateBand(
  space: Workspace,
  medium: LossyMedium,
  alpha: number,
  rhos: number[],
  zetas: number[],
): Float64Array[] {
  const release = space.mark();
  const path = integrationPath(medium, rhos, zetas);
  const [count, rows] = [path.lambdas.length, 3 * zetas.length];
  const [spectra, values, sums] = [rows * count, count, rows].map((size) => space.allocate(size * COMPLEX_BYTES));
  fillSpectra(space.floats(spectra, 2 * rows * count), medium, alpha, path, zetas);
  const results = rhos.map((rho, i) => {
    const used = fillBessel(space.floats(values, 2 * count), path, rho, path.fadeFrom[i]);
    space.kernels.multiplyRows(spectra, rows, count, used, values, sums);
    return space.floats(sums, 2 * rows).slice();
  });
  release();
  return results;
}

/** `rhos` and `zetas` ascend. For each ρ, returns the three complex kernels at each ζ in turn. */
export function sommerfeldGrid(
  space: Workspace,
  medium: LossyMedium,
  alpha: number,
  rhos: number[],
  zetas: number[],
): Float64Array[] {
  // Far distances need many more λ than near ones, so each band of distances gets a path of its own.
  const fastest = -medium.soil.k[1] < medium.soil.k[0] / 4 ? medium.soil.k[0] : medium.k;
  const split = rhos.findIndex((rho) => rho > rhos.at(-1)! / 4);
  if (split <= 0 || fastest * rhos.at(-1)! < 200) return integrateBand(space, medium, alpha, rhos, zetas);
  return [
    ...sommerfeldGrid(space, medium, alpha, rhos.slice(0, split), zetas),
    ...integrateBand(space, medium, alpha, rhos.slice(split), zetas),
  ];
}
