/** The cards that follow the geometry: ground, sources, loads, frequencies and field points. */
import { formatFrequency } from "../../base/units";
import type { Feed, Load } from "../../field/solver/model";
import { SOLVER_LIMITS } from "../../field/solver/validate";
import type { Ground, Vector } from "../../field/space";
import { refuse, type Card } from "./cards";
import type { Segment } from "./geometry";

export type Notify = (card: Card, text: string) => void;

const BAND_HZ = [9e3, 30e6];
/** A step that is written to a few digits may carry a sweep this far, relatively, past the band's edge. */
const STEP_ROUNDING = 1e-4;
const RADIANS = Math.PI / 180;

/** GN. */
export function readGround(card: Card, fields: number[], notify: Notify): Ground {
  const [type, radials, , , relativePermittivity, conductivitySPerM, ...secondMedium] = fields;
  if (type === -1) return { kind: "free-space" };
  if (radials !== 0) refuse(card, "asks for a screen of radial wires, which is not supported");
  if (type === 1) return { kind: "perfect" };
  if (type !== 0 && type !== 2) refuse(card, `type must be -1, 0, 1 or 2; got ${type}`);
  if (secondMedium.some(Boolean)) refuse(card, "asks for a second ground medium, which is not supported");
  if (!(relativePermittivity >= 1 && relativePermittivity <= 100)) {
    refuse(card, `needs a relative permittivity from 1 to 100 in field 5; got ${relativePermittivity}`);
  }
  if (!(conductivitySPerM >= 0 && conductivitySPerM <= 1e8)) {
    refuse(card, `needs a conductivity from 0 to 1e8 S/m in field 6; got ${conductivitySPerM}`);
  }
  if (type === 0) notify(card, "0 is solved like GN 2, by Sommerfeld integrals and not by reflection coefficients");
  return { kind: "lossy", relativePermittivity, conductivitySPerM };
}

/** The indices of segments `from` to `to` among those with a tag, or among all for tag 0. By default, every one. */
function addressed(card: Card, segments: Segment[], tag: number, from = 1, to?: number): number[] {
  const indices = [...segments.keys()].filter((i) => tag === 0 || segments[i].tag === tag);
  if (indices.length === 0) refuse(card, `names tag ${tag}, which no wire has`);
  for (const number of [from, to ?? from]) {
    if (number >= 1 && number <= indices.length) continue;
    refuse(card, `names segment ${number}, but ${tag ? `tag ${tag}` : "the model"} has 1 to ${indices.length}`);
  }
  if (to !== undefined && to < from) refuse(card, `names segments ${from} to ${to}, which is backwards`);
  return indices.slice(from - 1, to);
}

/** EX. */
export function readFeed(card: Card, fields: number[], segments: Segment[], notify: Notify): Feed {
  const [type, tag, number, , re, im] = fields;
  if (type !== 0) refuse(card, `type ${type} is not supported; only EX 0, a voltage source, is`);
  const [wire] = addressed(card, segments, tag, number, number);
  if (re !== 0 || im !== 0) return { wire, voltageV: [re, im] };
  notify(card, "gives no voltage, so it is 1 V, as in NEC-2");
  return { wire, voltageV: [1, 0] };
}

/** LD 0 to 5. A conductivity goes into the segments themselves, and gives no loads. */
export function readLoads(card: Card, fields: number[], segments: Segment[], notify: Notify): Load[] {
  const [type, tag, from, to, ...values] = fields;
  if (type < 0 || type > 5) refuse(card, `type ${type} is not supported; the types are -1 to 5`);
  const wires = from || to ? addressed(card, segments, tag, from, to || from) : addressed(card, segments, tag);
  if (values.slice(0, type === 4 ? 1 : 3).some((value) => value < 0)) refuse(card, "has a negative component");
  if (type === 4) return wires.map((wire) => ({ wire, resistanceOhm: values[0], reactanceOhm: values[1] }));
  if (type === 5) {
    const conductor = { conductivitySPerM: values[0], relativePermeability: values[1] || 1 };
    if (!(values[0] >= 1 && values[0] <= 1e12)) refuse(card, `5 needs from 1 to 1e12 S/m; got ${values[0]}`);
    if (conductor.relativePermeability !== 1) notify(card, "5 takes field 6 as a permeability, which NEC-2 ignores");
    for (const { wire } of wires.map((i) => segments[i])) {
      if (wire.conductor) refuse(card, `5 gives a second conductivity to ${wire.label}`);
      wire.conductor = conductor;
    }
    return [];
  }
  const circuit = type % 2 === 0 ? "series" : "parallel";
  if (!values.slice(0, 3).some(Boolean)) return circuit === "series" ? [] : refuse(card, "has no component");
  return wires.map((wire) => {
    const { fromM, toM } = segments[wire].wire;
    const factor = type < 2 ? 1 : Math.hypot(...toM.map((value, axis) => value - fromM[axis]));
    const [resistanceOhm, inductanceH, capacitanceF] = values.map((value) => value * factor || undefined);
    return { wire, circuit, resistanceOhm, inductanceH, capacitanceF };
  });
}

/** FR. */
export function readFrequencies(card: Card, [type, count, , , firstMHz, step]: number[], notify: Notify): number[] {
  if (type !== 0 && type !== 1) refuse(card, `type must be 0 (add the step) or 1 (multiply by it); got ${type}`);
  const limit = SOLVER_LIMITS.frequencies;
  if (count < 0 || count > limit) refuse(card, `asks for ${count} frequencies; it may ask for 1 to ${limit}`);
  return Array.from({ length: count || 1 }, (_, i) => {
    const askedHz = Number((1e6 * (type === 0 ? firstMHz + i * step : firstMHz * step ** i)).toPrecision(12));
    const withinHz = Math.min(Math.max(askedHz, BAND_HZ[0]), BAND_HZ[1]);
    if (!(Math.abs(askedHz / withinHz - 1) <= (i > 0 ? STEP_ROUNDING : 0))) {
      refuse(card, `asks for ${askedHz / 1e6} MHz; frequencies must be from 9 kHz to 30 MHz`);
    }
    if (withinHz !== askedHz)
      notify(card, `steps to ${askedHz / 1e6} MHz, which is taken as ${formatFrequency(withinHz)}`);
    return withinHz;
  });
}

/** NE and NH. The first coordinate changes fastest. */
export function readPoints(card: Card, fields: number[], notify: Notify): Vector[] {
  const [type, counts, start, step] = [fields[0], fields.slice(1, 4), fields.slice(4, 7), fields.slice(7)];
  if (type !== 0 && type !== 1) refuse(card, `type must be 0 (x, y, z) or 1 (r, φ, θ); got ${type}`);
  if (counts.some((count) => count < 0)) refuse(card, "has a negative number of points");
  const total = counts[0] * counts[1] * counts[2];
  const limit = SOLVER_LIMITS.fieldSamples;
  if (total > limit) refuse(card, `asks for ${total} points, and the limit is ${limit}`);
  if (total === 0) notify(card, "asks for no points, since one of its three counts is 0");
  return Array.from({ length: total }, (_, i) => {
    const steps = [i, i / counts[0], i / (counts[0] * counts[1])].map((n, axis) => Math.floor(n) % counts[axis]);
    const [a, b, c] = steps.map((n, axis) => start[axis] + n * step[axis]);
    const across = a * Math.sin(c * RADIANS);
    const point =
      type === 0
        ? [a, b, c]
        : [across * Math.cos(b * RADIANS), across * Math.sin(b * RADIANS), a * Math.cos(c * RADIANS)];
    if (!point.every((value) => Math.abs(value) <= SOLVER_LIMITS.pointsM)) {
      refuse(card, `has a point more than ${SOLVER_LIMITS.pointsM} m from the origin along an axis`);
    }
    // To a picometre, so that rounding puts no point of the surface below it.
    return point.map((value) => Math.round(value * 1e12) / 1e12 || 0) as Vector;
  });
}
