/** Reciprocity and power on random structures. */
import { requireInteger } from "../../base/checks";
import { loopWires, pathWires, squarePlate } from "../../field/geometry";
import { namedGround } from "../../field/grounds";
import { solve, type FieldModel } from "../../field/solver";
import { MU0 } from "../../base/constants";
import { fieldStrength, type Vector } from "../../field/space";
import { abs, mul, sub, type Complex } from "../../base/numerics/complex";
import { seededRandom, type Random } from "../../base/numerics/random";

export interface ReciprocityCheck {
  ground: string;
  frequencyHz: number;
  /** The difference between transmitting and receiving, over the largest response that the field's strength allows. */
  relativeError: number;
  /** The real input power, when 1 V drives the structure. */
  inputPowerW: number;
}

const GROUNDS = ["free space", "metal", "sea", "medium dry", "very dry"] as const;
const PROBE = { radiusM: 0.01, sides: 8 };

/** A crooked loop with a branch, under a plate. Nothing in it has loss, so only radiation and the ground take power. */
function randomStructure(random: Random): Pick<FieldModel, "wires" | "plates"> {
  const between = (low: number, high: number): number => low + (high - low) * random.uniform();
  const corners = Array.from({ length: 6 }, (_, i): Vector => {
    const [radius, angle] = [between(0.2, 0.6), ((i + between(0, 0.6)) * Math.PI) / 3];
    return [radius * Math.cos(angle), radius * Math.sin(angle), between(0.1, 0.6)];
  });
  const tip: Vector = [2 * corners[3][0], 2 * corners[3][1], between(0.1, 0.6)];
  const style = { radiusM: between(0.001, 0.004) };
  const wires = [...pathWires([...corners, corners[0]], style), ...pathWires([corners[3], tip], style)];
  return {
    wires: wires.map((wire) => ({ ...wire, segments: 4 })),
    plates: [squarePlate([between(-0.3, 0.3), between(-0.3, 0.3), between(0.7, 0.9)], between(0.4, 1), 4)],
  };
}

/**
 * The matrix is symmetric by construction, so its symmetry would prove nothing. Instead the structure transmits, and
 * the field code gives H at a point; then a tiny loop transmits from that point, and the matrix gives the current in
 * the structure's shorted feed. Reciprocity says that I = −jωμ0·m·H for 1 V.
 */
export async function reciprocityChecks(count: number, seed: number): Promise<ReciprocityCheck[]> {
  requireInteger("count", count, 1, 10_000);
  const random = seededRandom(seed);
  const checks: ReciprocityCheck[] = [];
  for (let i = 0; i < count; i++) {
    const name = GROUNDS[i % GROUNDS.length];
    const model = { ground: namedGround(name), ...randomStructure(random) };
    const frequencyHz = 9e3 * (30e6 / 9e3) ** random.uniform();
    const frequenciesHz = [frequencyHz];
    const centreM: Vector = [2 + 3 * random.uniform(), random.normal(), 0.5 + random.uniform()];
    const sending = await solve(
      { ...model, feeds: [{ wire: 0, voltageV: [1, 0] }] },
      { frequenciesHz, pointsM: [centreM] },
    );
    const first = model.wires!.length;
    const receiving = await solve(
      {
        ...model,
        wires: [...model.wires!, ...loopWires({ centreM, ...PROBE }, { radiusM: 1e-4 })],
        feeds: [
          { wire: 0, voltageV: [0, 0] },
          { wire: first, currentA: [1, 0] },
          { wire: first + PROBE.sides / 2, currentA: [1, 0] },
        ],
      },
      { frequenciesHz },
    );
    const [{ fields, inputPowerW }] = sending.frequencies;
    const coupling: Complex = [0, -2 * Math.PI * frequencyHz * MU0 * Math.PI * PROBE.radiusM ** 2];
    const difference = sub(receiving.frequencies[0].feeds[0].currentA, mul(coupling, fields[0].hAPerM[2]));
    const relativeError = abs(difference) / (abs(coupling) * fieldStrength(fields[0].hAPerM));
    checks.push({ ground: name, frequencyHz, relativeError, inputPowerW });
  }
  return checks;
}
