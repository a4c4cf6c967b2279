/** A user's limit mask or measured spectrum, set against the computed limits. */
import { InputError, requireFinite, requirePositive } from "../base/checks";
import type { FieldProfile } from "./profile";
import { formatFrequency } from "../base/units";
import { limitBudget } from "./budget";
import { channelsAt, computeLimits, formatBand, type Limits } from "./curves";
import { distanceConversionDb } from "./propagation";
import type { LimitStudy } from "./study";
import { countBelow } from "./uncertain";

/** A magnetic field at one frequency. */
export interface LevelPoint {
  frequencyHz: number;
  levelDbuAPerM: number;
}

/** A limit mask or a measured spectrum. */
export interface Overlay {
  name: string;
  /**
   * A spectrum has a level at its points only. A mask joins its points by straight lines in log f; they ascend, and
   * two at one frequency make a step.
   */
  kind: "spectrum" | "mask";
  /** Where the levels were measured, or where the mask applies. */
  distanceM: number;
  points: LevelPoint[];
  /** The frequencies of a mask's points after which it stops, until its next point. */
  gapsAfterHz?: number[];
}

/** One point of an overlay, against the limits there. */
export interface Margin extends LevelPoint {
  /** The level at the study's measurement distance. Null where the field was not simulated. */
  convertedDbuAPerM: number | null;
  /** The service whose statistical limit is lowest here. This and what follows are null outside every band. */
  service: string | null;
  statisticalDbuAPerM: number | null;
  /** The statistical limit less the converted level: negative where the level is over it. */
  marginDb: number | null;
  /** The same for the lowest worst-case limit here. */
  worstCaseMarginDb: number | null;
}

/** An overlay against the limits. */
export interface Margins extends Omit<Overlay, "points"> {
  /** Ascending in frequency. */
  points: Margin[];
  /** The point of least margin, if any lies in a band. */
  least: Margin | null;
  notes: string[];
}

function requireOverlay({ kind, distanceM, points }: Overlay): void {
  if (kind !== "mask" && kind !== "spectrum") throw new InputError('kind must be "mask" or "spectrum"');
  requirePositive("distanceM", distanceM);
  if (points.length < (kind === "mask" ? 2 : 1))
    throw new InputError(`a ${kind} needs more points than ${points.length}`);
  points.forEach(({ frequencyHz, levelDbuAPerM }, i) => {
    requirePositive(`points[${i}].frequencyHz`, frequencyHz);
    requireFinite(`points[${i}].levelDbuAPerM`, levelDbuAPerM);
    if (kind === "mask" && i > 0 && frequencyHz < points[i - 1].frequencyHz) {
      throw new InputError(
        `a mask's frequencies must ascend, but ${formatFrequency(frequencyHz)} follows a higher one`,
      );
    }
  });
}

/** The mask at its corners, and between them wherever a limit or the conversion bends or a harmonic falls. */
function sampleMask({ points: corners, gapsAfterHz }: Overlay, limits: Limits, profile?: FieldProfile): LevelPoint[] {
  const cornersHz = corners.map((corner) => corner.frequencyHz);
  const inBands = limits.services.flatMap(({ bands }) => bands.flatMap((band) => [...band.points, ...band.harmonics]));
  const wantedHz = new Set([...inBands.map((point) => point.frequencyHz), ...(profile?.frequenciesHz ?? [])]);
  const between = [...wantedHz].flatMap((frequencyHz): LevelPoint[] => {
    const above = countBelow(cornersHz, frequencyHz);
    if (above === 0 || above === corners.length || cornersHz[above] === frequencyHz) return [];
    const [a, b] = [corners[above - 1], corners[above]];
    if (gapsAfterHz?.includes(a.frequencyHz)) return [];
    const along = Math.log(frequencyHz / a.frequencyHz) / Math.log(b.frequencyHz / a.frequencyHz);
    return [{ frequencyHz, levelDbuAPerM: a.levelDbuAPerM + along * (b.levelDbuAPerM - a.levelDbuAPerM) }];
  });
  return [...corners, ...between];
}

/** The margin at each frequency. `profile` converts between distances, whatever the study's propagation. */
export function computeMargins(study: LimitStudy, overlay: Overlay, profile?: FieldProfile): Margins {
  requireOverlay(overlay);
  const { name, kind, distanceM, gapsAfterHz } = overlay;
  const toM = study.measurementDistanceM;
  const field = distanceM === toM ? undefined : profile;
  if (distanceM !== toM && !field) {
    throw new InputError(`converting from ${distanceM} m to ${toM} m needs the simulated field of a source`);
  }
  const [lowHz, highHz] = field ? [field.frequenciesHz[0], field.frequenciesHz.at(-1)!] : [0, Infinity];
  const limits = computeLimits(study, profile);

  function margin({ frequencyHz, levelDbuAPerM }: LevelPoint): Margin {
    const blank = { service: null, statisticalDbuAPerM: null, marginDb: null, worstCaseMarginDb: null };
    if (frequencyHz < lowHz || frequencyHz > highHz)
      return { frequencyHz, levelDbuAPerM, convertedDbuAPerM: null, ...blank };
    const converted = levelDbuAPerM + (field ? distanceConversionDb(field, frequencyHz, distanceM, toM) : 0);
    const point = { frequencyHz, levelDbuAPerM, convertedDbuAPerM: converted };
    const budgets = channelsAt(limits, frequencyHz).map((channel) => limitBudget(study, channel, profile));
    if (budgets.length === 0) return { ...point, ...blank };
    const { service, statisticalDbuAPerM } = budgets.sort((a, b) => a.statisticalDbuAPerM - b.statisticalDbuAPerM)[0];
    const worstCaseMarginDb = Math.min(...budgets.map((budget) => budget.worstCaseDbuAPerM)) - converted;
    return { ...point, service, statisticalDbuAPerM, marginDb: statisticalDbuAPerM - converted, worstCaseMarginDb };
  }

  const levels = kind === "mask" ? sampleMask(overlay, limits, field) : overlay.points;
  const points = levels.map(margin).sort((a, b) => a.frequencyHz - b.frequencyHz);
  const compared = points.filter((point) => point.marginDb !== null);
  const least = compared.length > 0 ? compared.reduce((a, b) => (b.marginDb! < a.marginDb! ? b : a)) : null;

  const unconverted = points.filter((point) => point.convertedDbuAPerM === null).length;
  const outside = points.length - compared.length - unconverted;
  const some = (count: number): string => `${count} of ${points.length} points`;
  const notes = [
    ...(outside > 0 ? [`Outside every band, with no margin: ${some(outside)}.`] : []),
    ...(unconverted > 0
      ? [`Outside the simulated ${formatBand(lowHz, highHz)}, not converted: ${some(unconverted)}.`]
      : []),
  ];
  return { name, kind, distanceM, ...(gapsAfterHz && { gapsAfterHz }), points, least, notes };
}
