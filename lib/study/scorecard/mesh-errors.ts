import type { SourceSections } from "../../inputs/scenario/source-types";
import { refinableFigures, refine } from "../simulation/mesh-error";
import type { SimulationOptions } from "../simulation/run";
import { sourceClaims } from "../simulation/variants";
import { fieldValues, type Values } from "./recompute";

/** A claim that has no number on one of the meshes has no error either. */
function errorOf(values: Values, others: Values, factor: number): Record<string, number> {
  const errors = Object.keys(values).map((id) => [id, factor * Math.abs((values[id] ?? NaN) - (others[id] ?? NaN))]);
  return Object.fromEntries(errors.filter(([, error]) => Number.isFinite(error)));
}

/**
 * The mesh's error in the scenario's value for each field claim, by its id in data/paper.json. It is empty if the
 * solver can take no second mesh.
 */
export async function claimMeshErrors(
  scenario: SourceSections,
  options?: SimulationOptions,
): Promise<Record<string, number>> {
  const meshes = refinableFigures(scenario, async (meshed) => fieldValues(await sourceClaims(meshed, options)));
  const { error } = await refine({ ...meshes, errorOf }, { coarser: true });
  return error ?? {};
}
