/** The claim of the paper's reference [5], that ferrite does not change the decay, at the fundamental. */
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../base/files";
import { editScenario } from "../../inputs/scenario/edit";
import { loadScenario } from "../../inputs/scenario/load";
import { padSummary, withoutFerrite } from "../pads";
import type { PadScenario } from "../pads/emission";
import { withMeshError } from "../simulation/mesh-error";
import type { RunOptions } from "../simulation/run";

/** Those of the notebook on real chargers, so that the two share their solves. Only the first frequency is read. */
const MESH_REFINEMENT = 0.75;
const FREQUENCIES_HZ = [85e3, 595e3, 1.87e6, 3.57e6];

/** For `scorecard`: how far x moves when the package's circular pads lose their ferrite, and the mesh's error in that. */
export async function ferriteClaim(run: RunOptions = {}): Promise<{ ferriteChange: number; ferriteError: number }> {
  const example = loadScenario(join(PACKAGE_ROOT, "data/chargers/circular.json"));
  const scenario = editScenario(example, { "charger.meshRefinement": MESH_REFINEMENT });
  const coefficient = async (meshed: PadScenario): Promise<number> =>
    (await padSummary(meshed, { frequenciesHz: FREQUENCIES_HZ, ...run })).frequencies[0].coefficient;
  const built = await withMeshError(scenario, coefficient, { coarser: true });
  const bare = await withMeshError(withoutFerrite(scenario), coefficient, { coarser: true });
  return { ferriteChange: built.value - bare.value, ferriteError: built.error + bare.error };
}
