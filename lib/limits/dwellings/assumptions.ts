/** The paper's assumptions about where receivers are and how the field falls, relaxed one at a time. */
import { mean } from "simple-statistics";
import { InputError, requireInteger, requirePositive } from "../../base/checks";
import { profileFieldDb, type FieldProfile } from "../profile";
import { meanAndDeviation } from "../../base/numerics/moments";
import { seededRandom, type Random } from "../../base/numerics/random";
import { discRadiusM, distanceMoments, neighbourOffsetsM, type DwellingModel } from "../../models/distance";
import { exactFactor, MEASUREMENT_DISTANCE_M, normalLevelDb, paperFactor, powerLawFactor } from "../../models/factor";
import type { FactorMoments, PowerLaw } from "../../models/factor";

/** What to relax, and how to sample it. */
export interface AssumptionOptions {
  /** The share of receivers to protect. */
  confidence: number;
  seed: number;
  /** For each assumption. Default 100,000. */
  trials?: number;
  /** Named lists of equally likely site areas. Only their spread is used: each is scaled to the model's own mean. */
  siteAreasM2?: Record<string, number[]>;
  /** A simulated field, to stand in for the power law. */
  field?: { profile: FieldProfile; frequencyHz: number };
}

/** The factor under one set of assumptions. */
export interface AssumptionResult extends FactorMoments {
  /** "paper" is the paper's method, and "exact" its model without approximation. Each of the rest changes "exact". */
  id: "paper" | "exact" | "poisson" | "site-areas" | "lots" | "field";
  label: string;
  /** The factor that a share `confidence` of receivers reach. */
  levelDb: number;
  /** What this step does to the level: "exact" against "paper", and the rest against "exact". */
  shiftDb: number;
  /** The share of receivers that the paper's level protects. For "paper" it is the share that the method promises. */
  protectedShare: number;
  /** The share at distances that were not simulated. They are not in the mean and the deviation. */
  outsideShare: number;
}

/** A receiver's distance. `rank`, in (0, 1), is spread evenly over the trials, and the rest is left to `random`. */
type Draw = (rank: number, random: Random) => number;

/** The centre of the receiver's lot, seen from the centre of the charger's. */
function lotCentre(model: DwellingModel): (rank: number, random: Random) => [number, number] {
  if (model.kind === "microscopic") {
    const offsets = neighbourOffsetsM(model);
    return (rank) => offsets[Math.floor(rank * offsets.length)];
  }
  const radiusM = discRadiusM(model);
  return (rank, random) => {
    const [distanceM, angle] = [radiusM * Math.sqrt(rank), 2 * Math.PI * random.uniform()];
    return [distanceM * Math.cos(angle), distanceM * Math.sin(angle)];
  };
}

function betweenCentres(model: DwellingModel): Draw {
  const centre = lotCentre(model);
  return (rank, random) => Math.hypot(...centre(rank, random));
}

/** Charger and receiver each lie anywhere on a square lot. */
function anywhereOnLots(model: DwellingModel): Draw {
  const [centre, sideM] = [lotCentre(model), Math.sqrt(model.siteAreaM2)];
  return (rank, random) => {
    const [x, y] = centre(rank, random);
    const shift = (): number => sideM * (random.uniform() - random.uniform());
    return Math.hypot(x + shift(), y + shift());
  };
}

/**
 * The nearest receiver (macroscopic), or one of the eight nearest (microscopic), in a Poisson field of the model's
 * density. The disc out to the k-th nearest has the area of k exponential steps.
 */
function poissonField(model: DwellingModel): Draw {
  if (model.kind === "macroscopic") {
    const radiusM = discRadiusM(model);
    return (rank) => radiusM * Math.sqrt(-Math.log1p(-rank));
  }
  // Two rows of lots share one road.
  const areaEachM2 = model.siteAreaM2 + (Math.sqrt(model.siteAreaM2) * model.roadWidthM) / 2;
  return (rank, random) => {
    let product = 1;
    for (let k = 0; k <= Math.floor(8 * rank); k++) product *= random.uniform();
    return Math.sqrt((-Math.log(product) * areaEachM2) / Math.PI);
  };
}

/** Each charger's whole neighbourhood has one site area, drawn from the list. */
function drawnSiteAreas(model: DwellingModel, siteAreasM2: number[]): Draw {
  if (!Array.isArray(siteAreasM2) || siteAreasM2.length === 0) {
    throw new InputError("siteAreasM2 must hold named lists of areas, none of them empty");
  }
  for (const areaM2 of siteAreasM2) requirePositive("each of siteAreasM2", areaM2);
  const scale = model.siteAreaM2 / mean(siteAreasM2);
  const draws: Draw[] = new Array(siteAreasM2.length);
  return (rank, random) => {
    const i = Math.floor(random.uniform() * draws.length);
    return (draws[i] ??= betweenCentres({ ...model, siteAreaM2: siteAreasM2[i] * scale }))(rank, random);
  };
}

/** The fall of a simulated field from the measurement distance: −∞ nearer than it was simulated, and +∞ farther. */
function simulatedFactor(field: NonNullable<AssumptionOptions["field"]>, law: PowerLaw): (distanceM: number) => number {
  const { profile, frequencyHz } = field;
  const measuredDb = profileFieldDb(profile, frequencyHz, law.measurementDistanceM ?? MEASUREMENT_DISTANCE_M);
  const { distancesM } = profile;
  const fallsDb = distancesM.map((distanceM) => measuredDb - profileFieldDb(profile, frequencyHz, distanceM));
  // The interpolation of `profileFieldDb`, without its checks on every trial.
  return (distanceM) => {
    if (distanceM < distancesM[0]) return -Infinity;
    const i = distancesM.findIndex((entryM, at) => at > 0 && entryM >= distanceM);
    if (i < 0) return Infinity;
    const along = Math.log(distanceM / distancesM[i - 1]) / Math.log(distancesM[i] / distancesM[i - 1]);
    return fallsDb[i - 1] + along * (fallsDb[i] - fallsDb[i - 1]);
  };
}

/**
 * The paper's method, its model's exact answer, and then that answer with one assumption changed at a time.
 * Site areas and the field are changed only if they are given.
 *
 * The field is never extrapolated. A receiver nearer than the simulation reaches counts as unprotected, and one beyond
 * it as protected. If the level itself falls among such receivers, that is an error.
 */
export function relaxAssumptions(model: DwellingModel, law: PowerLaw, options: AssumptionOptions): AssumptionResult[] {
  const { confidence, seed, trials = 100_000, siteAreasM2 = {}, field } = options;
  requireInteger("trials", trials, 1000, 1e7);
  const paper = paperFactor(distanceMoments(model), law);
  const exact = exactFactor(model, law);
  const paperLevelDb = normalLevelDb(paper, confidence);
  const exactLevelDb = exact.quantile(1 - confidence);
  const powerLaw = powerLawFactor(law);

  const sample = (id: AssumptionResult["id"], label: string, draw: Draw, factorAt = powerLaw): AssumptionResult => {
    const random = seededRandom(seed);
    const factorsDb = new Float64Array(trials);
    for (let i = 0; i < trials; i++) factorsDb[i] = factorAt(draw((i + 0.5) / trials, random));
    factorsDb.sort();
    const levelDb = factorsDb[Math.ceil((1 - confidence) * trials) - 1];
    if (!Number.isFinite(levelDb)) {
      throw new InputError("the level falls among receivers outside the simulated distances; simulate a wider range");
    }
    const insideDb = factorsDb.subarray(
      factorsDb.findIndex(Number.isFinite),
      factorsDb.findLastIndex(Number.isFinite) + 1,
    );
    const [meanDb, stdDb] = meanAndDeviation(insideDb);
    return {
      id,
      label,
      meanDb,
      stdDb,
      levelDb,
      shiftDb: levelDb - exactLevelDb,
      protectedShare: factorsDb.reduce((count, factorDb) => count + Number(factorDb >= paperLevelDb), 0) / trials,
      outsideShare: (trials - insideDb.length) / trials,
    };
  };
  const closedForm = ({ meanDb, stdDb }: FactorMoments, levelDb: number) =>
    ({ meanDb, stdDb, levelDb, shiftDb: levelDb - paperLevelDb, outsideShare: 0 }) as const;

  const results: AssumptionResult[] = [
    { id: "paper", label: "Paper's method", ...closedForm(paper, paperLevelDb), protectedShare: confidence },
    {
      id: "exact",
      label: "Exact distribution",
      ...closedForm(exact, exactLevelDb),
      protectedShare: exact.shareAtLeast(paperLevelDb),
    },
    sample("poisson", "Receivers as a Poisson field", poissonField(model)),
  ];
  for (const [name, areasM2] of Object.entries(siteAreasM2)) {
    results.push(sample("site-areas", `Site areas of ${name}`, drawnSiteAreas(model, areasM2)));
  }
  results.push(sample("lots", "Anywhere on the lots", anywhereOnLots(model)));
  if (field) results.push(sample("field", "Simulated field", betweenCentres(model), simulatedFactor(field, law)));
  return results;
}

/** The step that moves the level most, up or down. */
export function largestShift(results: AssumptionResult[]): AssumptionResult {
  if (results.length === 0) throw new InputError("results must not be empty");
  return results.reduce((largest, result) => (Math.abs(result.shiftDb) > Math.abs(largest.shiftDb) ? result : largest));
}
