/** Wires that touch, cross or run into each other. */
import { InputError } from "../../base/checks";
import { distance, distanceToShape, dot, nearestPoint, pointOn, reach, shifted } from "./element";
import { junctions, segmentsOf, type Element, type Structure } from "./mesh";
import type { Wire } from "./model";
import { where, wireName } from "./names";

interface Touch {
  /** Both wires, what they do, and where. */
  text: string;
  kind: "touch" | "overlap" | "coincide";
}

/** The greatest distance between the axes of two nearly parallel segments, along the stretch that they share. */
function spacing(a: Element, b: Element): number {
  const rate = dot(a.sides[0], b.sides[0]) / b.lengths[0] ** 2;
  if (Math.abs(rate) * b.lengths[0] < 0.95 * a.lengths[0]) return Infinity;
  const middle = dot(shifted(a.centre, b.centre, -1), b.sides[0]) / b.lengths[0] ** 2;
  const [from, to] = [-0.5, 0.5].map((end) => Math.max(-0.5, Math.min(0.5, (end - middle) / rate)));
  if (Math.abs(to - from) * a.lengths[0] <= 0.01 * Math.min(a.lengths[0], b.lengths[0])) return Infinity;
  return Math.max(...[from, to].map((xi) => distanceToShape(pointOn(a, xi, 0), b)));
}

function namesOf(wires: Wire[], a: Element, b: Element): string {
  const [first, second] = [Math.min(a.part, b.part), Math.max(a.part, b.part)].map((part) => wireName(wires, part));
  return first === second ? `two parts of ${first}` : `${first} and ${second}`;
}

export function* touches(wires: Wire[]): Generator<Touch> {
  const segments = segmentsOf(wires).sort(
    (a, b) => a.centre[0] - reach(a) - a.radius - (b.centre[0] - reach(b) - b.radius),
  );
  const endsOf = new Map(segments.map((segment): [Element, number[]] => [segment, []]));
  junctions(segments).forEach((group, junction) => group.forEach(({ element }) => endsOf.get(element)!.push(junction)));
  const extents = segments.map((segment) => reach(segment) + segment.radius);
  for (const [i, a] of segments.entries()) {
    for (let j = i + 1; j < segments.length && segments[j].centre[0] - extents[j] <= a.centre[0] + extents[i]; j++) {
      const b = segments[j];
      if (a.part === b.part || distance(a.centre, b.centre) > extents[i] + extents[j]) continue;
      if (distanceToShape(a.centre, b) > extents[i] + b.radius) continue;
      const apart = spacing(a, b) / (a.radius + b.radius);
      if (apart < 0.99) {
        // Along one line, nothing decides how the two share the current.
        const kind = apart < 0.05 ? "coincide" : "overlap";
        yield { text: `${namesOf(wires, a, b)} overlap near ${where(a.centre)}`, kind };
      } else if (!endsOf.get(a)!.some((junction) => endsOf.get(b)!.includes(junction))) {
        const point = nearestPoint(a, b);
        if (distanceToShape(point, b) >= Math.min(a.radius, b.radius) / 2) continue;
        yield { text: `${namesOf(wires, a, b)} touch at ${where(point)}`, kind: "touch" };
      }
    }
  }
}

export function requireWiresApart({ wires = [], touchingWires }: Structure): void {
  for (const { text, kind } of touches(wires)) {
    if (touchingWires === "insulated" && kind !== "coincide") continue;
    throw new InputError(
      kind === "touch" ? `${text}, where their segments' ends do not meet; wires join only there` : text,
    );
  }
}
