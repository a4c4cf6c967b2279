/** What `limit` says of its source: the pads' inductances, and the mesh's error in the limits. */
import { formatFrequency } from "../base/units";
import type { PadCoupling } from "../field/charger";
import { requireStudy } from "../inputs/scenario/parse";
import type { Scenario } from "../inputs/scenario/types";
import { formatBand, type Limits } from "../limits/curves";
import type { Overlay } from "../limits/margins";
import { scenarioLimits } from "../study/limits";
import { refinableFigures, refine, refinedScenario } from "../study/simulation/mesh-error";
import { padCoupling } from "../study/simulation/pads";
import { describeVerdict, verdictOf, wantsMeshError, type MeshOptions, type MeshVerdict } from "./mesh-options";
import { describePads } from "./pads-text";
import { withTerminalProgress } from "./progress";
import { formatTable } from "./terminal";

/** The largest error of a band's statistical limit, and where it is. */
interface BandError {
  service: string;
  lowHz: number;
  highHz: number;
  frequencyHz: number;
  errorDb: number;
}

/** Keys of the command's JSON. */
export interface LimitAccuracy {
  pads?: PadCoupling;
  meshError?: MeshVerdict & { bands: BandError[] };
}

function bandErrors(value: Limits, other: Limits, factor: number): BandError[] {
  return value.services.flatMap(({ name: service, bands }, s) =>
    bands.map(({ lowHz, highHz, points, harmonics }, b) => {
      const theirs = other.services[s].bands[b];
      const levels = new Map(
        [...theirs.points, ...theirs.harmonics].map((p) => [p.frequencyHz, p.statisticalDbuAPerM]),
      );
      const errors = [...points, ...harmonics]
        .filter(({ frequencyHz }) => levels.has(frequencyHz))
        .map(({ frequencyHz, statisticalDbuAPerM }) => ({
          frequencyHz,
          errorDb: factor * Math.abs(statisticalDbuAPerM - levels.get(frequencyHz)!),
        }));
      return { service, lowHz, highHz, ...errors.reduce((a, b) => (b.errorDb > a.errorDb ? b : a)) };
    }),
  );
}

const largest = (bands: BandError[]): number => Math.max(...bands.map(({ errorDb }) => errorDb));

async function onMesh(scenario: Scenario, options: MeshOptions): Promise<[Scenario, LimitAccuracy["meshError"]]> {
  if (!wantsMeshError(options)) return [scenario, undefined];
  let solved = 0;
  const limits = refinableFigures(scenario, (meshed) =>
    withTerminalProgress(`Solving on mesh ${++solved}`, (run) => scenarioLimits(meshed, run)),
  );
  const estimate = await refine({ ...limits, errorOf: bandErrors, largest }, options);
  const { error, refinements } = estimate;
  const verdict = verdictOf(estimate, error && largest(error), options);
  return [refinedScenario(scenario, refinements), { ...verdict, bands: error ?? [] }];
}

/** The scenario on the mesh that the options lead to, which the cache then holds, and what there is to say of it. */
export async function limitAccuracy(
  given: Scenario,
  options: MeshOptions,
  overlay?: Overlay,
): Promise<{ scenario: Scenario; accuracy: LimitAccuracy }> {
  const [scenario, meshError] = await onMesh(given, options);
  const { charger, ground } = scenario;
  const { propagation } = requireStudy(scenario);
  const solved = charger && ground && (["simulated", "field"].includes(String(propagation)) || charger.powerW);
  void overlay;
  return { scenario, accuracy: { pads: solved ? await padCoupling(charger, ground) : undefined, meshError } };
}

export function describeLimitAccuracy({ pads, meshError }: LimitAccuracy): string[] {
  if (!meshError) return describePads(pads);
  const rows = meshError.bands.map(({ service, lowHz, highHz, frequencyHz, errorDb }) => [
    service,
    formatBand(lowHz, highHz),
    errorDb.toFixed(3),
    formatFrequency(frequencyHz),
  ]);
  const table = formatTable([["Service", "Band", "Error (dB)", "At"], ...rows]);
  return [
    ...describePads(pads),
    ...(rows.length > 0 ? [`Estimated error of the mesh in the statistical limit, at its largest\n${table}`] : []),
    describeVerdict(meshError),
  ];
}
