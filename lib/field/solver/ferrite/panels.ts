/**
 * Magnetic surface charge on a box. A panel is a unit of charge about one node, on one face. Along each side it is a
 * staircase on half cells with the moments of a triangle function, so that only even charges need be integrated.
 */
import type { Lines } from "./grid";
import { FACES, nodeOn, type MeshedBox } from "./surface";

/** An interval along one axis, or a point. */
export type Span = [number, number];

/** Indices with their weights. */
export type Blend = [number, number][];

export interface Profiles {
  /** The half cells, then the two ends. */
  spans: Span[];
  /** Of spans, with weights that sum to 1: one about each line, then the two ends. */
  blends: Blend[];
}

export interface Panels {
  count: number;
  axes: Profiles[];
  /** Panel i is the product of `axes[axis].blends[places[3i + axis]]`. */
  places: Int32Array;
  /** Of the box's unknowns: the mean of ψ over each panel. */
  means: Blend[];
}

/** The lines beside line i, each with its cell's share of their two widths. */
function beside(line: Lines[0], i: number): Blend {
  const others = [i - 1, i + 1].filter((j) => j >= 0 && j < line.length);
  const width = others.reduce((sum, j) => sum + Math.abs(line[j] - line[i]), 0);
  return others.map((j) => [j, Math.abs(line[j] - line[i]) / width]);
}

function profilesAlong(line: Lines[0]): Profiles {
  const halves = line.slice(1).flatMap((to, i): Span[] => [
    [line[i], (line[i] + to) / 2],
    [(line[i] + to) / 2, to],
  ]);
  const staircases = line.map((_, i) =>
    beside(line, i).flatMap(([j, share]): Blend => [
      [j > i ? 2 * i : 2 * i - 1, (5 / 6) * share],
      [j > i ? 2 * i + 1 : 2 * i - 2, share / 6],
    ]),
  );
  return {
    spans: [...halves, [0, 0], [line.at(-1)!, line.at(-1)!]],
    blends: [...staircases, [[halves.length, 1]], [[halves.length + 1, 1]]],
  };
}

/** Of lines: the mean under staircase i of a function that is straight between them. */
const meanAlong = (line: Lines[0], i: number): Blend => [
  [i, 2 / 3],
  ...beside(line, i).map(([j, share]): Blend[0] => [j, share / 3]),
];

export function panelsOf({ lines, unknownAt }: MeshedBox): Panels {
  const places: number[] = [];
  const means: Blend[] = [];
  for (const face of FACES) {
    for (const i of lines[face.u].keys()) {
      for (const j of lines[face.v].keys()) {
        const place = nodeOn(face, lines, i, j);
        place[face.normal] = lines[face.normal].length + Number(face.high);
        places.push(...place);
        const mean = meanAlong(lines[face.u], i).flatMap(([m, a]): Blend =>
          meanAlong(lines[face.v], j).map(([n, b]) => [unknownAt(nodeOn(face, lines, m, n)), a * b]),
        );
        means.push(mean.filter(([unknown]) => unknown >= 0));
      }
    }
  }
  return { count: means.length, axes: lines.map(profilesAlong), places: Int32Array.from(places), means };
}
