/** The limits across every band of every service. */
import { InputError, requireRange } from "../base/checks";
import type { FieldProfile } from "./profile";
import { logSpace } from "../base/numerics/spacing";
import { formatFrequency } from "../base/units";
import { limitBudget } from "./budget";
import { NOISE_RANGE_HZ } from "./noise";
import { limitRangeHz, profileInUse } from "./propagation";
import { remembered } from "./quantile/remembered";
import { serviceFrequenciesHz } from "./solved/frequencies";
import type { LimitStudy, Service } from "./study";
import type { Channel } from "./terms";

/** Both limits at one frequency, at the measurement distance. */
export interface LimitPoint {
  frequencyHz: number;
  propagationCoefficient: number;
  worstCaseDbuAPerM: number;
  statisticalDbuAPerM: number;
}

/** The limits across one band. */
export interface BandLimits {
  /** The edges of the part of the band that the models cover. */
  lowHz: number;
  highHz: number;
  /** Ascending, from edge to edge. */
  points: LimitPoint[];
  /** The harmonics of the charger's fundamental that fall in the band. */
  harmonics: (LimitPoint & { order: number })[];
}

/** The limits of a whole study. */
export interface Limits {
  measurementDistanceM: number;
  fundamentalHz: number;
  services: { name: string; bands: BandLimits[] }[];
  /** The parts of bands that have no limit, and why; any inputs that are not used; and the solver's notices. */
  notes: string[];
}

export function formatBand(lowHz: number, highHz: number): string {
  const [[low, lowUnit], high] = [formatFrequency(lowHz).split(" "), formatFrequency(highHz)];
  return high.endsWith(` ${lowUnit}`) ? `${low} to ${high}` : `${low} ${lowUnit} to ${high}`;
}

const ASK_FOR_LEVEL = "Below that, protect a wanted level: give a service with wantedLevel and protectionRatio";

/** With the field, a service that the noise model leaves wholly without a limit is a mistake. */
export function requireNoiseValues({ propagation, services }: LimitStudy): void {
  const [lowestHz] = NOISE_RANGE_HZ;
  const silent = services.find(
    ({ criterion, bandsHz }) => criterion.kind === "noise rise" && bandsHz.every(([, highHz]) => highHz <= lowestHz),
  );
  if (propagation !== "field" || !silent) return;
  throw new InputError(
    `services.${silent.name}.noise has no value: the noise model starts at ${formatFrequency(lowestHz)}. ${ASK_FOR_LEVEL}`,
  );
}

/** What a power law cannot take into account. */
function unusedKeys({ propagation, testSite, services }: LimitStudy): string[] {
  const names = services.filter(({ antenna }) => antenna).map(({ name }) => name);
  const why = `since propagation is not "field"`;
  if (propagation === "field") return [];
  return [
    ...(testSite ? [`testSite only converts masks and spectra and does not move the limit, ${why}.`] : []),
    ...(names.length > 0 ? [`The antenna of ${names.join(" and ")} is not used, ${why}.`] : []),
  ];
}

/** The service's bands, cut to where every model holds. Each cut adds a note. */
function coveredBands(
  study: LimitStudy,
  service: Service,
  field: FieldProfile | undefined,
  notes: string[],
): [number, number][] {
  const ranges: [string, number, number][] = [["limits are computed", ...limitRangeHz(study)]];
  if (field) ranges.push(["the field was simulated", field.frequenciesHz[0], field.frequenciesHz.at(-1)!]);
  if (service.criterion.kind === "noise rise") ranges.push(["the noise model holds", ...NOISE_RANGE_HZ]);
  return service.bandsHz.flatMap(([low, high]): [number, number][] => {
    for (const [model, from, to] of ranges) {
      const leaveOut = (a: number, b: number, advice = ""): number =>
        notes.push(
          `${service.name} has no limit from ${formatBand(a, b)}: ${model} from ${formatBand(from, to)}.${advice}`,
        );
      const needsLevel = study.propagation === "field" && from === NOISE_RANGE_HZ[0];
      if (low < from) leaveOut(low, Math.min(high, from), needsLevel ? ` ${ASK_FOR_LEVEL}.` : "");
      if (high > to) leaveOut(Math.max(low, to), high);
      [low, high] = [Math.max(low, from), Math.min(high, to)];
      if (low >= high) return [];
    }
    return [[low, high]];
  });
}

/** The worst-case and statistical limits of a study. `profile` is needed where its propagation is "field" or "simulated". */
export function computeLimits(study: LimitStudy, profile?: FieldProfile): Limits {
  const { measurementDistanceM, fundamentalHz } = study;
  requireRange("fundamentalHz", fundamentalHz, 9e3, 30e6, "Hz");
  requireNoiseValues(study);
  const field = profileInUse(study, profile);
  // Between simulated frequencies a limit is a straight line in log f, so these points give all of it.
  const gridHz = field?.frequenciesHz ?? [...logSpace(150e3, 10e6, 20), ...logSpace(10e6, 30e6, 6).slice(1)];
  const notes = unusedKeys(study);

  const services = study.services.map((service) => {
    // The low harmonics are points of their bands too.
    const point = remembered((frequencyHz: number): LimitPoint => {
      const budget = limitBudget(study, { service: service.name, frequencyHz }, profile);
      const { propagationCoefficient, worstCaseDbuAPerM, statisticalDbuAPerM } = budget;
      return { frequencyHz, propagationCoefficient, worstCaseDbuAPerM, statisticalDbuAPerM };
    });
    const bendsHz = study.propagation === "field" ? serviceFrequenciesHz(study, service) : gridHz;
    const bands = coveredBands(study, service, field, notes).map(([lowHz, highHz]): BandLimits => {
      const points = [lowHz, ...bendsHz.filter((f) => f > lowHz && f < highHz), highHz].map(point);
      const harmonics: BandLimits["harmonics"] = [];
      for (let order = Math.floor(lowHz / fundamentalHz); order * fundamentalHz <= highHz; order++) {
        if (order * fundamentalHz >= lowHz) harmonics.push({ order, ...point(order * fundamentalHz) });
      }
      return { lowHz, highHz, points, harmonics };
    });
    return { name: service.name, bands };
  });
  if (services.every(({ bands }) => bands.length === 0))
    throw new InputError(`no band has a limit. ${notes.join(" ")}`);
  if (study.propagation === "field") notes.push(...profile!.solved!.notices);
  return { measurementDistanceM, fundamentalHz, services, notes };
}

/** The point where the statistical limit is lowest. Of equals, it is the first. */
export function strictestPoint(points: LimitPoint[]): LimitPoint {
  return points.reduce((best, point) => (point.statisticalDbuAPerM < best.statisticalDbuAPerM ? point : best));
}

/** The services that have a limit at a frequency. */
function channelsAt(limits: Limits, frequencyHz: number): Channel[] {
  return limits.services
    .filter(({ bands }) => bands.some(({ lowHz, highHz }) => lowHz <= frequencyHz && frequencyHz <= highHz))
    .map(({ name }) => ({ service: name, frequencyHz }));
}

/** Every service at each of `frequenciesHz`, or without them each service at the harmonic where its limit is lowest. */
export function channelsToExamine(limits: Limits, frequenciesHz?: number[]): Channel[] {
  if (!frequenciesHz) {
    const covered = limits.services.filter(({ bands }) => bands.length > 0);
    return covered.map(({ name, bands }) => {
      const harmonics = bands.flatMap((band) => band.harmonics);
      const { frequencyHz } = strictestPoint(harmonics.length > 0 ? harmonics : bands.flatMap((band) => band.points));
      return { service: name, frequencyHz };
    });
  }
  return frequenciesHz.flatMap((frequencyHz) => {
    const channels = channelsAt(limits, frequencyHz);
    if (channels.length > 0) return channels;
    const gap = ({ lowHz, highHz }: BandLimits): number => Math.max(lowHz - frequencyHz, frequencyHz - highHz);
    const nearest = limits.services.flatMap(({ bands }) => bands).reduce((a, b) => (gap(b) < gap(a) ? b : a));
    const hint = `the nearest band is ${formatBand(nearest.lowHz, nearest.highHz)}`;
    const advice = frequencyHz < NOISE_RANGE_HZ[0] ? limits.notes.find((note) => note.includes(ASK_FOR_LEVEL)) : "";
    throw new InputError(
      `no service has a limit at ${formatFrequency(frequencyHz)}; ${hint}${advice ? `. ${advice}` : ""}`,
    );
  });
}
