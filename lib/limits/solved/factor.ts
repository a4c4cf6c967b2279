/** The location factor as the field defines it: 20·log₁₀(test reading / field at the receiver), for one drive. */
import { mean } from "simple-statistics";
import { InputError } from "../../base/checks";
import { formatFrequency } from "../../base/units";
import type { FactorField } from "../quantile/location";
import type { LimitStudy, Service } from "../study";
import { antennaOf, around, describeAntenna, describeFloor, readingsAt, sameAntenna, testSiteOf } from "./field";
import type { SolvedField } from "./field";
import { WIDEST_STEP } from "./frequencies";
import { readerOf } from "./map";

const BEARINGS = 36;

function unsolved(what: string): InputError {
  return new InputError(
    `propagation is "field", and the profile has no ${what}; take it from limitProfile of the same scenario`,
  );
}

type Test = Pick<LimitStudy, "testSite" | "measurementDistanceM">;

function readingDb(study: Test, solved: SolvedField, frequencyHz: number): number {
  const [site, distanceM] = [testSiteOf(study), study.measurementDistanceM];
  const table = readingsAt(solved, site, [distanceM]).find(({ frequenciesHz }) => frequenciesHz.includes(frequencyHz));
  if (!table) throw unsolved(`test reading at ${distanceM} m, ${site.heightM} m over ${describeFloor(site.ground)}`);
  return table[site.components][table.frequenciesHz.indexOf(frequencyHz)][table.distancesM.indexOf(distanceM)];
}

/** The factor of a service's receivers at one frequency, wherever they are. */
export function solvedFactor(
  study: Test,
  service: Pick<Service, "antenna">,
  frequencyHz: number,
  solved: SolvedField | undefined,
): FactorField {
  if (!solved) throw unsolved("solved field");
  const antenna = antennaOf(service, solved.heightM);
  const maps = solved.variants.map((variant) => variant.maps.filter((map) => sameAntenna(map.antenna, antenna)));
  const solvedHz = (maps[0] ?? []).map((map) => map.frequencyHz);
  const nodes = around(solvedHz, frequencyHz, WIDEST_STEP);
  if (nodes.length === 0) throw unsolved(`field at ${formatFrequency(frequencyHz)} for ${describeAntenna(antenna)}`);

  const testDb = nodes.reduce((sum, [i, share]) => sum + share * readingDb(study, solved, solvedHz[i]), 0);
  const shares = nodes.map(([, share]) => share);
  const readers = maps.map((list) => nodes.map(([i]) => readerOf(list[i])));
  return {
    weights: solved.variants.map(({ weight }) => weight),
    nearM: Math.max(...readers.map(([reader]) => reader.nearM)),
    farM: Math.min(...readers.map(([reader]) => reader.farM)),
    round: false,
    factorDb(variant, distanceM, bearingRad) {
      let factorDb = testDb;
      for (let i = 0; i < shares.length; i++)
        factorDb -= shares[i] * readers[variant][i].levelDb(distanceM, bearingRad);
      return factorDb;
    },
    grid(variant, distancesM, bearings) {
      const factorsDb = new Float64Array(distancesM.length * bearings).fill(testDb);
      readers[variant].forEach((reader, i) => {
        const levelsDb = reader.grid(distancesM, bearings);
        for (let at = 0; at < factorsDb.length; at++) factorsDb[at] -= shares[i] * levelsDb[at];
      });
      return factorsDb;
    },
  };
}

/** The factor at one distance, averaged in decibels over the bearings and the variants. */
export function meanFactorDb(field: FactorField, distanceM: number): number {
  return field.weights.reduce((sum, weight, i) => sum + weight * mean([...field.grid(i, [distanceM], BEARINGS)]), 0);
}
