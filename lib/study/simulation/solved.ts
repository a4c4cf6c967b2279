/** What a study asks of the solver when its limit comes from the field, or its levels are converted on a test site. */
import { InputError } from "../../base/checks";
import { parkedChargers } from "../../field/charger/parking";
import type { SourceSections } from "../../inputs/scenario/source-types";
import { requireNoiseValues } from "../../limits/curves";
import { requireReach } from "../../limits/location";
import { antennaOf, sameAntenna, sameGround, testSiteOf, type SolvedField } from "../../limits/solved/field";
import { ascendingSet, serviceFrequenciesHz } from "../../limits/solved/frequencies";
import type { Antenna, LimitStudy, TestSite } from "../../limits/study";
import { surveyAll, type Survey } from "./neighbourhood";
import { extentOf, reachOf, type Extent } from "./rings";
import type { RunOptions } from "./run";
import { sourceOf } from "./source";

/** Test readings at these come with every solve, so that a mask or a spectrum seldom needs one of its own. */
const USUAL_DISTANCES_M = [1, 3, 5, 10, 30, 300];

/** What to solve. */
export interface FieldOrder {
  maps: Survey["maps"];
  /** The test reading is taken at the maps' frequencies over each of `floors`. */
  site: { floors: TestSite["ground"][]; heightM: number; distanceM: number };
  /** Readings at other distances and frequencies, over the first of the floors. */
  conversion?: { distancesM: number[]; frequenciesHz: number[] };
}

/** The scenario's height, or else the paper's. */
export function receiverHeightM(scenario: SourceSections): number {
  return scenario.sweep?.heightM ?? 1.3;
}

/** The maps that a study's services need, with each of `others` as a further antenna. It checks their reach first. */
export function studyOrder(scenario: SourceSections, study: LimitStudy, others: Antenna[] = []): FieldOrder {
  requireNoiseValues(study);
  const extent = extentOf(sourceOf(scenario));
  const maps = (study.propagation === "field" ? study.services : []).flatMap((service) => {
    const own = antennaOf(service, receiverHeightM(scenario));
    const frequenciesHz = serviceFrequenciesHz(study, service);
    const [name, dwellings] = [`housing.${service.housing}`, study.housing[service.housing]];
    if (frequenciesHz.length > 0)
      requireReach(name, dwellings, study.confidence.reception, reachOf(extent, own.heightM));
    return frequenciesHz.flatMap((frequencyHz) => [own, ...others].map((antenna) => ({ frequencyHz, antenna })));
  });
  const { ground, heightM } = testSiteOf(study);
  requireOutside(extent, heightM, study.measurementDistanceM);
  return { maps, site: { floors: [ground], heightM, distanceM: study.measurementDistanceM } };
}

function requireOutside(extent: Extent, heightM: number, distanceM: number): void {
  const { nearM, farM } = reachOf(extent, heightM);
  const antenna = `the test antenna, ${distanceM} m from the z axis and ${heightM} m high,`;
  if (distanceM > farM) throw new InputError(`${antenna} is beyond the solver's reach of ${farM} m`);
  if (distanceM >= nearM) return;
  throw new InputError(
    `${antenna} is inside the charger, which reaches ${Number(nearM.toPrecision(3))} m from that axis; measure farther away`,
  );
}

/** The test reads the source as it is described, and receivers meet it in each of the ways that a car may park. */
export async function solveField(scenario: SourceSections, order: FieldOrder, run?: RunOptions): Promise<SolvedField> {
  const { site, conversion } = order;
  const source = sourceOf(scenario);
  const extent = extentOf(source);
  for (const distanceM of [site.distanceM, ...(conversion?.distancesM ?? [])]) {
    requireOutside(extent, site.heightM, distanceM);
  }
  const maps = order.maps.filter(
    (map, i, all) =>
      all.findIndex((m) => m.frequencyHz === map.frequencyHz && sameAntenna(m.antenna, map.antenna)) === i,
  );
  const usualM = USUAL_DISTANCES_M.filter((distanceM) => distanceM >= 1.5 * extent.radiusM + 0.5);
  const readings = (distancesM: number[], frequenciesHz: number[]): Survey["readings"] => ({
    heightM: site.heightM,
    distancesM: ascendingSet([site.distanceM, ...distancesM]),
    frequenciesHz: ascendingSet([...maps.map((map) => map.frequencyHz), ...frequenciesHz]),
  });
  const onFloor = (floor: TestSite["ground"], wanted: Survey["readings"]): Survey & { floor: TestSite["ground"] } => ({
    source: floor === "same" ? source : { ...source, ground: floor },
    maps: [],
    readings: wanted,
    floor,
  });

  const parked = scenario.charger ? parkedChargers(scenario.charger) : [];
  const variants = parked.length > 1 && maps.length > 0 ? parked : [];
  const floors = site.floors.filter((floor) => maps.length > 0 && !sameGround(floor, "same"));
  const tests = [
    // The solve over the soil is the same whatever the test site, so that the cache finds it.
    ...(maps.length > 0 ? [{ ...onFloor("same", readings(usualM, [])), maps: variants.length > 0 ? [] : maps }] : []),
    ...floors.map((floor) => onFloor(floor, readings(usualM, []))),
    ...(conversion
      ? [onFloor(site.floors[0], readings([...usualM, ...conversion.distancesM], conversion.frequenciesHz))]
      : []),
  ];
  const inUse = variants.map(({ charger }): Survey => ({ source: sourceOf({ ...scenario, charger }), maps }));
  const results = await surveyAll([...tests, ...inUse], run);
  return {
    heightM: receiverHeightM(scenario),
    variants:
      variants.length > 0
        ? variants.map(({ weight }, i) => ({ weight, maps: results[tests.length + i].maps }))
        : [{ weight: 1, maps: results[0]?.maps ?? [] }],
    readings: tests.map(({ floor, readings }, i) => ({ ground: floor, ...readings!, ...results[i].readings })),
    notices: [...new Set(results.flatMap(({ notices }) => notices))],
  };
}
