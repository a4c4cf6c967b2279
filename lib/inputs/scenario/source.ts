/** The top-level keys that describe the source. */
import { z } from "zod";
import type { Structure } from "../../field/charger";
import type { Dipole } from "../../field/dipole";
import { GROUND_NAMES, namedGround } from "../../field/grounds";
import type { Feed, Ferrite, Load } from "../../field/solver/model";
import type { Ground } from "../../field/space";
import { logSpace } from "../../base/numerics/spacing";
import { isObject } from "./json";
import { between, choice, count, list, oneOf, pure, quantity, vector } from "./quantity";
import { charger } from "./source-charger";
import {
  components,
  ferriteMaterial,
  frequency,
  height,
  metal,
  size,
  toComponents,
  toFerriteMaterial,
} from "./source-parts";
import type { Sweep } from "./source-types";

const MAX_PARTS = 6000;
const MAX_FREQUENCIES = 1000;
const MAX_POINTS = 200;

const position = vector("length");
const index = count(0, MAX_PARTS);

const groundConstants = z
  .strictObject({
    relativePermittivity: pure(between(1, 100)),
    conductivity: quantity("conductivity", between(0, 1e8, "from 0 to 100 MS/m")),
  })
  .transform(({ conductivity, ...rest }): Ground => ({ kind: "lossy", ...rest, conductivitySPerM: conductivity }));

export const groundSchema = oneOf((raw) =>
  isObject(raw) ? groundConstants : choice(GROUND_NAMES).transform(namedGround),
);

const dipole = oneOf(
  (raw) =>
    z
      .strictObject({
        kind: choice(["magnetic", "electric"]),
        moment: vector(isObject(raw) && raw.kind === "electric" ? "electricMoment" : "magneticMoment").refine(
          (moment) => moment.some((part) => part !== 0),
          "must not be zero",
        ),
        position,
      })
      .transform(({ kind, moment, position }): Dipole => ({ kind, moment, positionM: position })),
  [{ kind: "magnetic" }, { kind: "electric" }],
);

const part = z.strictObject({ metal: metal.optional(), label: z.string().max(100).optional() });

const wire = part
  .extend({ from: position, to: position, radius: size, segments: count(1, MAX_PARTS).optional() })
  .transform(({ from, to, radius, metal, ...rest }) => ({
    fromM: from,
    toM: to,
    radiusM: radius,
    conductor: metal,
    ...rest,
  }));

const plate = part
  .extend({
    corner: position,
    sideA: position,
    sideB: position,
    cells: z.tuple([count(1, MAX_PARTS), count(1, MAX_PARTS)], "must be two whole numbers, such as [8, 8]"),
    thickness: size.optional(),
  })
  .transform(({ corner, sideA, sideB, thickness, metal, ...rest }) => ({
    cornerM: corner,
    sideAM: sideA,
    sideBM: sideB,
    thicknessM: thickness,
    conductor: metal,
    ...rest,
  }));

const ferrite = ferriteMaterial
  .extend({
    corner: position,
    size: position.refine((sides) => sides.every((side) => side > 0), "must be three lengths above 0"),
    turn: quantity("angle").optional(),
    meshRefinement: pure(between(0.5, 8)).optional(),
    label: part.shape.label,
  })
  .transform((box): Ferrite => ({
    cornerM: box.corner,
    sizeM: box.size,
    turnRad: box.turn,
    ...toFerriteMaterial(box),
    meshRefinement: box.meshRefinement,
    label: box.label,
  }));

const address = { wire: index, segment: index.optional() };

const feed = z
  .strictObject({
    ...address,
    voltage: quantity("voltage").optional(),
    current: quantity("current").optional(),
    phase: quantity("angle").optional(),
  })
  .refine(({ voltage, current }) => (voltage === undefined) !== (current === undefined), {
    error: 'must have either "voltage" or "current"',
  })
  .transform(({ voltage, current, phase = 0, ...where }): Feed => {
    const phasor = (amplitude: number): [number, number] => [amplitude * Math.cos(phase), amplitude * Math.sin(phase)];
    return voltage === undefined ? { ...where, currentA: phasor(current!) } : { ...where, voltageV: phasor(voltage) };
  });

const load = components
  .extend({ ...address, circuit: choice(["series", "parallel"]).optional() })
  .transform(({ wire, segment, circuit, ...parts }): Load => ({ wire, segment, circuit, ...toComponents(parts) }));

const structure: z.ZodType<Structure> = z.strictObject({
  wires: list(wire, MAX_PARTS),
  plates: z.array(plate).max(MAX_PARTS).optional(),
  ferrites: z.array(ferrite).max(MAX_PARTS).optional(),
  feeds: list(feed, MAX_PARTS),
  loads: z.array(load).max(MAX_PARTS).optional(),
});

const frequencyRange = z
  .strictObject({ from: frequency, to: frequency, count: count(2, MAX_FREQUENCIES) })
  .refine(({ from, to }) => from < to, 'must have "from" below "to"')
  .transform(({ from, to, count }) => logSpace(from, to, count));

const sweep = z
  .strictObject({
    frequencies: oneOf((raw) => (isObject(raw) ? frequencyRange : list(frequency, MAX_FREQUENCIES))).optional(),
    height: height.optional(),
    points: list(position, MAX_POINTS).optional(),
  })
  .transform(({ frequencies, height, points }): Sweep => ({
    frequenciesHz: frequencies && [...new Set(frequencies)].sort((a, b) => a - b),
    heightM: height,
    pointsM: points,
  }));

export const sourceShape = {
  ground: groundSchema.optional(),
  charger: charger.optional(),
  dipole: dipole.optional(),
  structure: structure.optional(),
  sweep: sweep.optional(),
};
