/** The solver against the point dipole, whose Sommerfeld integrals have other kernels, another path and other code. */
import { dipoleField } from "../../field/dipole";
import { loopWires } from "../../field/geometry";
import { solve } from "../../field/solver";
import { fieldStrength, type Ground, type Vector } from "../../field/space";

export interface SmallLoopCheck {
  /** The plane of the loop. */
  loop: "horizontal" | "vertical";
  frequencyHz: number;
  pointM: Vector;
  /** The solver's |H| over the dipole's. */
  errorDb: number;
}

const RADIUS_M = 0.02;
const SIDES = 12;

/** Loops of 2 cm radius at (0, 0, `heightM`). Two opposite feeds keep their current even, so that they have no electric moment. */
export async function smallLoopChecks(setting: {
  ground: Ground;
  heightM: number;
  frequenciesHz: number[];
  pointsM: Vector[];
}): Promise<SmallLoopCheck[]> {
  const { ground, heightM, frequenciesHz, pointsM } = setting;
  const checks: SmallLoopCheck[] = [];
  for (const loop of ["horizontal", "vertical"] as const) {
    const turned = ([x, y, z]: Vector): Vector => (loop === "horizontal" ? [x, y, z] : [z, x, y]);
    const raised = ([x, y, z]: Vector): Vector => [x, y, z + heightM];
    const wires = loopWires({ centreM: [0, 0, 0], radiusM: RADIUS_M, sides: SIDES }, { radiusM: 2e-4 }).map((wire) => ({
      ...wire,
      fromM: raised(turned(wire.fromM)),
      toM: raised(turned(wire.toM)),
    }));
    const feeds = [0, SIDES / 2].map((wire) => ({ wire, currentA: [1, 0] as [number, number] }));
    const dipole = {
      kind: "magnetic" as const,
      moment: turned([0, 0, Math.PI * RADIUS_M ** 2]),
      positionM: raised([0, 0, 0]),
    };
    for (const { frequencyHz, fields } of (await solve({ ground, wires, feeds }, { frequenciesHz, pointsM }))
      .frequencies) {
      for (const { pointM, hAPerM } of fields) {
        const ratio = fieldStrength(hAPerM) / fieldStrength(dipoleField(dipole, ground, frequencyHz, pointM).hAPerM);
        checks.push({ loop, frequencyHz, pointM, errorDb: 20 * Math.log10(ratio) });
      }
    }
  }
  return checks;
}
