/** The scenario's charger with one assumption changed at a time, and what each change does to the paper's claims. */
import type { Charger, ChargerCoil } from "../field/charger";
import type { Dipole } from "../field/dipole";
import type { SourceSections } from "../scenario/source-types";
import { claimsRequest, fieldClaims, fieldMeasures, firstFallHz, type FieldClaims, type FieldMeasures } from "./claims";
import { receiverHeightM } from "./profile";
import { simulateAll, type SimulationOptions } from "./run";

interface Variant {
  id: string;
  label: string;
  /** "default" is the scenario's own source, and "reference" the bare dipole. */
  role: "default" | "reference" | "variant";
  /** Which kind of assumption a variant changes. */
  topic?: "turns" | "plates" | "feed" | "dimensions";
}

export interface VariantClaims extends Variant {
  claims: FieldClaims;
  /** The lowest frequency at which the feed's reactance turns from inductive to capacitive. */
  selfResonanceHz: number | null;
  sweep: FieldMeasures[];
}

/** The simplest stand-in for a charger: a vertical magnetic dipole of 1 A·m², 0.25 m above the ground. */
export const BARE_DIPOLE: Dipole = { kind: "magnetic", moment: [0, 0, 1], positionM: [0, 0, 0.25] };

/** Each is relative to the charger that is given, so that it suits a user's charger too. */
function chargerVariants(charger: Charger): [Variant["topic"], string, string, Charger][] {
  const { transmitter, receiver, chassis } = charger;
  const coils = (change: (coil: ChargerCoil) => Partial<ChargerCoil>): Charger => ({
    ...charger,
    transmitter: { ...transmitter, ...change(transmitter) },
    receiver: { ...receiver, ...change(receiver) },
  });
  const wound = (coil: ChargerCoil, factor: number): Partial<ChargerCoil> => ({
    pitchM: coil.pitchM * factor,
    wireRadiusM: coil.wireRadiusM * factor,
  });
  const raised = <T extends { heightM: number }>(part: T): T => ({ ...part, heightM: part.heightM + 0.1 });
  const lengthM = (chassis?.sideM ?? 0) / 2 + 2;

  const doubled = coils((coil) => ({ turns: 2 * coil.turns, ...wound(coil, 0.5) }));
  const smaller = coils((coil) => ({ radiusM: 0.75 * coil.radiusM, ...wound(coil, 0.75) }));
  const wider = coils(({ substrate }) => ({ substrate: substrate && { ...substrate, sideM: 1.5 * substrate.sideM } }));
  const higher: Charger = {
    ...charger,
    receiver: { ...raised(receiver), substrate: receiver.substrate && raised(receiver.substrate) },
    chassis: chassis && raised(chassis),
  };
  return [
    ["turns", "one-turn", "One turn", coils(() => ({ turns: 1 }))],
    ["turns", "half-turns", "Half the turns", coils(({ turns }) => ({ turns: Math.ceil(turns / 2) }))],
    ["turns", "double-turns", "Twice the turns", doubled],
    ["plates", "no-chassis", "No chassis", { ...charger, chassis: undefined }],
    ["plates", "no-plates", "No plates", { ...coils(() => ({ substrate: undefined })), chassis: undefined }],
    ["feed", "flat-cable", "Unbalanced, flat cable", { ...charger, cable: { lengthM, riseM: 0 } }],
    ["feed", "rising-cable", "Unbalanced, rising cable", { ...charger, cable: { lengthM, riseM: 1.2 } }],
    ["dimensions", "smaller-coils", "Coils 25 % smaller", smaller],
    ["dimensions", "wider-substrates", "Substrates 50 % wider", wider],
    ["dimensions", "higher-car", "Car 0.1 m higher", higher],
  ];
}

/**
 * The paper's field claims as measured for the scenario's own source (first), for the bare dipole (second) and, if the
 * source is a charger, for its variants.
 */
export async function fieldClaimsByVariant(
  scenario: SourceSections,
  options?: SimulationOptions,
): Promise<VariantClaims[]> {
  const { ground, charger } = scenario;
  const cases: [Variant, SourceSections][] = [
    [{ id: "default", label: charger ? "Charger" : "Scenario's source", role: "default" }, scenario],
    [
      { id: "bare-dipole", label: "Bare dipole", role: "reference" },
      { ground, dipole: BARE_DIPOLE },
    ],
  ];
  for (const [topic, id, label, variant] of charger ? chargerVariants(charger) : []) {
    cases.push([
      { id, label, role: "variant", topic },
      { ground, charger: variant },
    ]);
  }
  const sources = cases.map(([, source]) => source);
  const runs = await simulateAll(sources, claimsRequest(receiverHeightM(scenario)), options);
  return cases.map(([variant], i) => {
    const sweep = runs[i].map(fieldMeasures);
    const selfResonanceHz = firstFallHz(sweep, ({ impedanceOhm }) => impedanceOhm?.[1] ?? 0);
    return { ...variant, claims: fieldClaims(sweep), selfResonanceHz, sweep };
  });
}
