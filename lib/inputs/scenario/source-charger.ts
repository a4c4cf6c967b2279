/** The `charger` of a scenario. */
import { z } from "zod";
import { fundamentalOf } from "../../field/charger/coupling";
import { COIL_SHAPES, MESH_REFINEMENTS, type Charger, type ChargerCoil } from "../../field/charger/model";
import { MAX_PARKING_POINTS } from "../../field/charger/parking";
import type { Uncertain } from "../../limits/study";
import { uncertain } from "./distribution";
import { between, choice, count, POSITIVE, pure, quantity } from "./quantity";
import { components, ferriteMaterial, height, metal, size, toComponents, toFerriteMaterial } from "./source-parts";
import type { SourceSections } from "./source-types";

/** Leaves out what the file does not give. */
function given<T extends object>(entries: T): T {
  return Object.fromEntries(Object.entries(entries).filter(([, value]) => value !== undefined)) as T;
}

const plate = z.strictObject({ side: size, height }).transform((part) => ({ sideM: part.side, heightM: part.height }));

const layer = z.strictObject({ length: size, width: size, gap: size });

function toLayer({ length, width, gap }: z.output<typeof layer>): { lengthM: number; widthM: number; gapM: number } {
  return { lengthM: length, widthM: width, gapM: gap };
}

const ferrite = layer
  .extend({ thickness: size, ...ferriteMaterial.shape })
  .transform((part) => ({ ...toLayer(part), thicknessM: part.thickness, ...toFerriteMaterial(part) }));

const shield = layer
  .extend({ thickness: size.optional(), metal: metal.optional() })
  .transform((part) => ({ ...toLayer(part), thicknessM: part.thickness, conductor: part.metal }));

const coil = z.strictObject({
  shape: choice(COIL_SHAPES).optional(),
  radius: size.optional(),
  length: size.optional(),
  width: size.optional(),
  turns: count(1, 200),
  pitch: size,
  wireRadius: size,
  height,
  ferrite: ferrite.optional(),
  shield: shield.optional(),
  substrate: plate.optional(),
});

function checkOutline(part: z.output<typeof coil>, context: z.RefinementCtx): void {
  const { shape = "circular" } = part;
  const wanted = shape === "circular" ? ["radius"] : ["length", "width"];
  const has = `a coil whose shape is "${shape}" has a ${wanted.join(" and a ")}`;
  for (const key of ["radius", "length", "width"] as const) {
    if (wanted.includes(key) === (part[key] !== undefined)) continue;
    const message = `${part[key] === undefined ? "is missing" : "must be left out"}: ${has}`;
    context.addIssue({ code: "custom", path: [key], message });
  }
}

function toCoil(part: z.output<typeof coil>): ChargerCoil {
  const { shape, radius, length, width, turns, pitch, wireRadius, height, ferrite, shield, substrate } = part;
  return {
    radiusM: radius ?? length! / 2,
    ...{ turns, pitchM: pitch, wireRadiusM: wireRadius, heightM: height, substrate },
    ...given({ shape, halfWidthM: width && width / 2, ferrite, shield }),
  };
}

function varying(kind: "length" | "angle", most: number, text: string): z.ZodType<Uncertain> {
  const value = quantity(kind, between(-most, most, `from -${text} to ${text}`));
  return uncertain(value, ["normal", "uniform", "discrete"], quantity(kind, between(0, most, `from 0 to ${text}`)));
}

const shift = varying("length", 5, "5 m").optional();

const keys = z.strictObject({
  transmitter: coil.extend({ current: quantity("current", POSITIVE).optional() }).superRefine(checkOutline),
  receiver: coil.extend({ load: components }).superRefine(checkOutline),
  power: quantity("power", between(1e-6, 1e7, "from 0.000001 W to 10000 kW")).optional(),
  offset: z.strictObject({ x: shift, y: shift }).optional(),
  turn: varying("angle", 2 * Math.PI, "360 deg").optional(),
  parkingPoints: count(2, MAX_PARKING_POINTS).optional(),
  chassis: plate.optional(),
  cable: z
    .strictObject({ length: size, rise: height })
    .transform(({ length, rise }) => ({ lengthM: length, riseM: rise }))
    .optional(),
  wireMetal: metal,
  plateMetal: metal,
  meshRefinement: pure(between(...MESH_REFINEMENTS)).optional(),
});

function checkDrive({ transmitter, receiver, power }: z.output<typeof keys>, context: z.RefinementCtx): void {
  const refuse = (path: string, message: string): void =>
    context.addIssue({ code: "custom", path: path.split("."), message });
  if (power === undefined) {
    if (transmitter.current === undefined) refuse("transmitter.current", "is missing; give it, or charger.power");
    return;
  }
  if (transmitter.current !== undefined) refuse("transmitter.current", "must be left out: charger.power sets it");
  if (!receiver.load.resistance) refuse("receiver.load.resistance", "must be above 0, to take charger.power");
  if (receiver.load.capacitance !== undefined) {
    refuse("receiver.load.capacitance", "must be left out: with charger.power, both sides are tuned for you");
  }
}

export const charger: z.ZodType<Charger> = keys
  .superRefine(checkDrive)
  .transform(({ transmitter, receiver, power, offset, turn, ...rest }) => ({
    transmitter: { ...toCoil(transmitter), currentA: transmitter.current ?? 1 },
    receiver: { ...toCoil(receiver), load: toComponents(receiver.load) },
    ...given({ powerW: power, offset: offset && { xM: offset.x, yM: offset.y }, turnRad: turn }),
    ...rest,
  }));

/** The sections, with their charger told of the scenario's fundamental. */
export function withFundamental<T extends SourceSections>(sections: T, fundamentalHz: number | undefined): T {
  if (!sections.charger || fundamentalHz === undefined || fundamentalHz === fundamentalOf(sections.charger)) {
    return sections;
  }
  return { ...sections, charger: { ...sections.charger, fundamentalHz } };
}
