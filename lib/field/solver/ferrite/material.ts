/** A ferrite's permeability against frequency. */
import { div, type Complex } from "../../../base/numerics/complex";
import type { Ferrite, FieldModel } from "../model";

/** Keeps 1/(μ − 1) finite where a table comes down to 1. */
const LEAST_SUSCEPTIBILITY = 1e-9;

export function permeabilityAt({ relativePermeability, lossTangent = 0 }: Ferrite, frequencyHz: number): Complex {
  const rows = Array.isArray(relativePermeability) ? relativePermeability : [{ frequencyHz, relativePermeability }];
  const above = rows.find((row) => row.frequencyHz >= frequencyHz) ?? rows.at(-1)!;
  const below = rows.filter((row) => row.frequencyHz <= frequencyHz).at(-1) ?? rows[0];
  const share =
    above === below ? 0 : Math.log(frequencyHz / below.frequencyHz) / Math.log(above.frequencyHz / below.frequencyHz);
  const real = below.relativePermeability * (above.relativePermeability / below.relativePermeability) ** share;
  const tangent = (1 - share) * (below.lossTangent ?? lossTangent) + share * (above.lossTangent ?? lossTangent);
  return [real, -real * tangent];
}

/** A box of permeability 1 is air, and stays out of the mesh. */
export function isMagnetic({ relativePermeability, lossTangent = 0 }: Ferrite): boolean {
  if (!Array.isArray(relativePermeability)) return relativePermeability > 1 || lossTangent > 0;
  return relativePermeability.some((row) => row.relativePermeability > 1 || (row.lossTangent ?? lossTangent) > 0);
}

/** 1/(μ − 1). */
export function inverseSusceptibility(ferrite: Ferrite, frequencyHz: number): Complex {
  const [real, imaginary] = permeabilityAt(ferrite, frequencyHz);
  return div([1, 0], [Math.max(real - 1, LEAST_SUSCEPTIBILITY), imaginary]);
}

/** The factor of each of `FerriteBlock.boxes`. */
export function ferriteFactors({ ferrites = [] }: Pick<FieldModel, "ferrites">, frequencyHz: number): Complex[] {
  return ferrites.filter(isMagnetic).map((ferrite) => inverseSusceptibility(ferrite, frequencyHz));
}
