/** A charger's inductances, and its tuning. Both come from one solve of the two coils as a two-port. */
import type { Complex } from "../../base/numerics/complex";
import type { Charger, PadCoupling } from "../../field/charger";
import { couplingFrom, fundamentalOf, twoPortModel, withDrive } from "../../field/charger/coupling";
import { namedGround, type GroundName } from "../../field/grounds";
import { solve } from "../../field/solver/solve";
import type { Ground } from "../../field/space";

const MOST_REMEMBERED = 256;

/** A charger is tuned before each of its sweeps, so its two-port is kept. */
const admittances = new Map<string, Complex[][]>();

/** As `padCoupling`, without the cache on disk. */
export async function solvePads(
  charger: Charger,
  ground: GroundName | Ground,
  { signal }: { signal?: AbortSignal } = {},
): Promise<PadCoupling> {
  const [model, frequenciesHz] = [twoPortModel(charger, namedGround(ground)), [fundamentalOf(charger)]];
  const key = JSON.stringify([model, frequenciesHz]);
  if (!admittances.has(key)) {
    const { frequencies } = await solve(model, { frequenciesHz, signal });
    if (admittances.size >= MOST_REMEMBERED) admittances.clear();
    admittances.set(key, frequencies[0].admittanceS);
  }
  return couplingFrom(charger, admittances.get(key)!);
}

/** The charger with the current and the capacitors that deliver its `powerW`. One without a power is returned as it is. */
export async function tunedCharger(
  charger: Charger,
  ground: GroundName | Ground,
  options?: { signal?: AbortSignal },
): Promise<Charger> {
  return charger.powerW === undefined
    ? charger
    : withDrive(charger, (await solvePads(charger, ground, options)).drive!);
}
