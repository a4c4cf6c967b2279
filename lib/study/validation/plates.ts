/** The solver against the known static constants of a square plate. */
import { loopWires, squarePlate } from "../../field/geometry";
import { solve, staticCapacitanceF, type Plate } from "../../field/solver";
import { EPSILON0 } from "../../base/constants";

export interface PlateCheck {
  quantity: "capacitance" | "magnetic polarizability";
  /** Along each side. */
  cells: number;
  /** Capacitance over 4πε0·side, or polarizability over side³. */
  solved: number;
  known: number;
  relativeError: number;
}

/** −m/H for a plate at the centre of a loop so wide that its field is even. The moment is m = ½∫ r × J dA. */
async function polarizabilityM3(plate: Plate): Promise<number> {
  const wires = loopWires({ centreM: [0, 0, 0], radiusM: 40, sides: 12 }, { radiusM: 0.01 });
  const model = {
    ground: { kind: "free-space" } as const,
    wires,
    feeds: [{ wire: 0, currentA: [1, 0] as [number, number] }],
  };
  const [empty] = (await solve(model, { frequenciesHz: [9e3], pointsM: [[0, 0, 0]] })).frequencies;
  const [filled] = (await solve({ ...model, plates: [plate] }, { frequenciesHz: [9e3], currents: true })).frequencies;
  const moments = filled.currents!.cells.map(({ cornersM: [low, , high], currentAPerM: [jx, jy] }) => {
    const areaM2 = (high[0] - low[0]) * (high[1] - low[1]);
    return (areaM2 * ((low[0] + high[0]) * jy[0] - (low[1] + high[1]) * jx[0])) / 4;
  });
  return -moments.reduce((sum, moment) => sum + moment) / empty.fields[0].hAPerM[2][0];
}

/** Both constants, for a plate cut into each of the given numbers of cells along a side. */
export async function plateChecks(cellCounts: number[]): Promise<PlateCheck[]> {
  const checks: PlateCheck[] = [];
  for (const cells of cellCounts) {
    const plate = squarePlate([0, 0, 0], 1, cells);
    const add = (quantity: PlateCheck["quantity"], solved: number, known: number): number =>
      checks.push({ quantity, cells, solved, known, relativeError: solved / known - 1 });
    add("capacitance", staticCapacitanceF({ plates: [plate] }) / (4 * Math.PI * EPSILON0), 0.3668);
    add("magnetic polarizability", await polarizabilityM3(plate), 0.455);
  }
  return checks;
}
