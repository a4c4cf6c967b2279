import assert from "node:assert/strict";
import { test } from "node:test";
import { patternFigure } from "../../../lib/present/plots/paper/pattern";
import { attenuationFigure } from "../../../lib/present/plots/paper/propagation";
import { structureFigure, wireCurrentFigure } from "../../../lib/present/plots/field/structure";
import { assertClose } from "../../helpers";

const segment = (fromM, toM, currentA) => ({ fromM, toM, currentA });
const SEGMENTS = [
  segment([0, 0, 1], [2, 0, 1], [3, 4]),
  segment([2, 0, 1], [2, 4, 1], [0, -2]),
  segment([9, 9, 1], [9, 9, 2], [1, 0]),
];

test("the wire's current is drawn against length, along the first unbroken run", () => {
  const [{ x, y }] = wireCurrentFigure([{ frequencyHz: 1e6, currents: { segments: SEGMENTS, cells: [] } }]).data;
  assert.deepEqual(
    [x, y],
    [
      [1, 4],
      [5, 2],
    ],
  );
});

test("a structure is drawn with or without plates, and an upright plate is seen face on", () => {
  const figure = (cells) => structureFigure({ frequencyHz: 1e6, currents: { segments: SEGMENTS, cells } });
  assert.deepEqual(figure([]).still.data[0].x, [0, 2, 2, null, 9, 9, null]);
  const cell = {
    plate: 0,
    cornersM: [
      [5, 0, 1],
      [5, 2, 1],
      [5, 2, 5],
      [5, 0, 5],
    ],
    currentAPerM: [
      [0, 0],
      [0, 6],
      [8, 0],
    ],
  };
  const { data, still } = figure([cell]);
  assert.deepEqual(data[1].intensity, [20, 20]);
  const face = still.data.find(({ fill }) => fill);
  assert.deepEqual(
    [face.x, face.y],
    [
      [-1, 1, 1, -1, -1, null],
      [-2, -2, 2, 2, -2, null],
    ],
  );
  assert.throws(() => structureFigure({ frequencyHz: 1e6 }), /currents: true/);
});

test("a pattern's cuts run from +y over the zenith to −y, and round the ring, against the maximum", () => {
  const fieldDb = [
    [50, 49, 48, 47],
    [46, 45, 44, 43],
    [0, 0, 0, 0],
  ];
  const pattern = {
    frequencyHz: 1e6,
    radiusM: 10,
    elevationsDeg: [0, 7.5, 90],
    azimuthsDeg: [0, 90, 180, 270],
    fieldDb,
  };
  const [vertical, ring] = patternFigure([pattern]).still.data;
  assert.deepEqual(
    [vertical.theta, vertical.r],
    [
      [0, 7.5, 90, 90, 172.5, 180],
      [-1, -5, -30, -30, -7, -3],
    ],
  );
  assert.deepEqual(ring.r, [-4, -5, -6, -7, -4]);
});

test("attenuation is drawn from 1 to 100 m, against the level at 10 m", () => {
  const profile = { frequenciesHz: [1e6], distancesM: [1, 10, 100, 1000], fieldDb: [[90, 40, -20, -50]] };
  const [simulated, paper] = attenuationFigure(profile, [1e6]).data;
  assert.deepEqual(
    [simulated.x, simulated.y],
    [
      [1, 10, 100],
      [50, 0, -60],
    ],
  );
  assertClose(paper.y[1], -56, 1e-12);
});
