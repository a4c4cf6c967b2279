/** The solver against the closed forms for circular loops in free space. */
import { loopWires } from "../../field/geometry";
import { solve, type Wire } from "../../field/solver";
import { MU0, SPEED_OF_LIGHT } from "../../base/constants";

export interface LoopCheck {
  quantity: "inductance" | "radiation resistance" | "mutual inductance";
  frequencyHz: number;
  /** In henries or ohms. */
  solved: number;
  closedForm: number;
  relativeError: number;
}

export interface LoopPair {
  radiusM: number;
  wireRadiusM: number;
  /** Between the two coaxial loops whose mutual inductance is checked. */
  spacingM: number;
  sides: number;
}

/** Maxwell's formula for equal coaxial circles, with its elliptic integrals by the arithmetic–geometric mean. */
function mutualInductanceH(radiusM: number, spacingM: number): number {
  const modulus = (2 * radiusM) / Math.hypot(2 * radiusM, spacingM);
  let [a, b, sum] = [1, Math.sqrt(1 - modulus ** 2), 0];
  for (let n = 0; n < 12; n++) {
    sum += 2 ** n * ((a - b) / 2) ** 2;
    [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
  }
  // (2/k − k)·K − (2/k)·E, where K = π/2a and E = K·(1 − k²/2 − sum).
  return (MU0 * radiusM * Math.PI * sum) / (a * modulus);
}

/** The closed forms assume an even current, so they hold while the loop is small against the wavelength. */
export async function loopChecks(loops: LoopPair, frequenciesHz: number[]): Promise<LoopCheck[]> {
  const { radiusM, wireRadiusM, spacingM, sides } = loops;
  const loopAt = (z: number): Wire[] => loopWires({ centreM: [0, 0, z], radiusM, sides }, { radiusM: wireRadiusM });
  const ground = { kind: "free-space" } as const;
  const single = await solve({ ground, wires: loopAt(0), feeds: [{ wire: 0, voltageV: [1, 0] }] }, { frequenciesHz });
  const pair = await solve(
    {
      ground,
      wires: [...loopAt(0), ...loopAt(spacingM)],
      feeds: [
        { wire: 0, currentA: [1, 0] },
        { wire: sides, currentA: [0, 0] },
      ],
    },
    { frequenciesHz },
  );
  return frequenciesHz.flatMap((frequencyHz, i) => {
    const omega = 2 * Math.PI * frequencyHz;
    const [resistanceOhm, reactanceOhm] = single.frequencies[i].feeds[0].impedanceOhm;
    const check = (quantity: LoopCheck["quantity"], solved: number, closedForm: number): LoopCheck => ({
      quantity,
      frequencyHz,
      solved,
      closedForm,
      relativeError: solved / closedForm - 1,
    });
    return [
      check("inductance", reactanceOhm / omega, MU0 * radiusM * (Math.log((8 * radiusM) / wireRadiusM) - 2)),
      check(
        "radiation resistance",
        resistanceOhm,
        (Math.PI / 6) * MU0 * SPEED_OF_LIGHT * ((omega * radiusM) / SPEED_OF_LIGHT) ** 4,
      ),
      check(
        "mutual inductance",
        pair.frequencies[i].feeds[1].voltageV[1] / omega,
        mutualInductanceH(radiusM, spacingM),
      ),
    ];
  });
}
