import assert from "node:assert/strict";
import { test } from "node:test";
import { dwellingPlanFigure, factorDistributionFigure } from "../../../lib/present/plots/paper/location";
import { measuredFactorFigure, neighbourhoodMapFigure } from "../../../lib/present/plots/paper/neighbours";
import { assumptionsFigure } from "../../../lib/present/plots/paper/results";
import { generateStreetPlan, measureNeighbours } from "../../../lib/limits/neighbours";
import { assertClose } from "../../helpers";

const lots = { siteAreaM2: 100, roadWidthM: 0 };
const law = { coefficient: 2.8 };
const town = (rows) =>
  measureNeighbours(generateStreetPlan({ ...lots, rows, lotsPerRow: rows, irregularity: 0, seed: 1 }));

test("the plans are drawn from their parameters", () => {
  const disc = dwellingPlanFigure({ kind: "macroscopic", siteAreaM2: 100 * Math.PI, penetration: 0.04 });
  assert.equal(Math.max(...disc.data[0].x), 50);
  const street = dwellingPlanFigure({ kind: "microscopic", siteAreaM2: 400, roadWidthM: 7 });
  assert.deepEqual([Math.min(...street.data.at(-1).y), Math.max(...street.data.at(-1).y)], [-27, 20]);
});

test("each drawn density has unit area, less the 0.5 % of tail that is cut off", () => {
  const { data } = factorDistributionFigure({ kind: "macroscopic", siteAreaM2: 279, penetration: 0.01 }, law);
  for (const { x, y } of data.slice(0, 2)) {
    const area = x.slice(1).reduce((sum, at, i) => sum + ((at - x[i]) * (y[i] + y[i + 1])) / 2, 0);
    assertClose(area, 1, 0.0051);
  }
});

test("a small map shows every building, and a large one a grid of their means", async () => {
  const [edge, sources] = neighbourhoodMapFigure(await town(10), "Town").data;
  assert.deepEqual([edge.x.length, sources.x.length], [100 - 36, 36]);
  const { rows } = neighbourhoodMapFigure(await town(120), "Town");
  assert.equal(rows.length, 70 ** 2);
  assertClose(rows[35 * 70 + 35]["Mean distance (m)"], 5 * (1 + Math.SQRT2), 1e-9);
});

test("assumptions are ordered by their largest effect, and users' names stay text", async () => {
  const results = [
    ["paper", 0],
    ["exact", -2],
    ["poisson", 1],
    ["field", 5],
  ].map(([id, shiftDb]) => ({ id, label: id, shiftDb }));
  const figure = assumptionsFigure([{ name: "<b>A</b>", results }]);
  assert.deepEqual(figure.layout.yaxis.categoryarray, ["field", "exact", "poisson"]);
  const measured = measuredFactorFigure([{ name: "<b>A</b>", ...(await town(10)) }], lots, law, 0.8);
  for (const { data } of [figure, measured]) assert.doesNotMatch(data[0].name, /</);
});
