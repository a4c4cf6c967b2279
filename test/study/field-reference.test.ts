// The limit from the field, against an independent program. test/fixtures/README.md describes its values.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { editScenario } from "../../lib/inputs/scenario/edit";
import { limitBudget } from "../../lib/limits/budget";
import { comparisonField } from "../../lib/study/limits";
import { assertClose, ROOT } from "../helpers";
import { bandsAt, dipole, fieldScenario } from "./field-studies";

const rows = readFileSync(join(ROOT, "test/fixtures/location-factor-from-field.csv"), "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(","));

/**
 * The file is low in three rows, which share one field at the receivers. These are the levels of the first by a separate
 * integral along the real axis, sampled every 0.25 m, less the file's.
 */
const KNOWN_ERRORS_DB = [29.675 - 29.57, 38.8 - 38.5];

for (const [axis, moment] of Object.entries({ z: [0, 0, 1], x: [1, 0, 0] })) {
  test(`a dipole along ${axis} meets its 36 reference rows within 0.1 dB`, async () => {
    const own = rows.filter((row) => row[0] === axis);
    assert.equal(own.length, 36);
    const bands = bandsAt(...new Set(own.map((row) => Number(row[1]))));
    const base = fieldScenario({ dipole: dipole(moment), "services.Radio.bands": bands });
    const profile = { solved: await comparisonField(base) };
    for (const [, hz, ground, components, kind, heightM, ...levelsDb] of own) {
      const off = axis === "z" && hz === "14100000" && kind === "magnetic";
      ["80 %", "50 %"].forEach((confidence, i) => {
        const { study } = editScenario(base, {
          testSite: { ground, components },
          "services.Radio.antenna": { kind, height: `${heightM} m` },
          "confidence.reception": confidence,
        });
        const budget = limitBudget(study, { service: "Radio", frequencyHz: Number(hz) }, profile);
        const expectedDb = Number(levelsDb[i]) + (off ? KNOWN_ERRORS_DB[i] : 0);
        assertClose(budget.statisticalDbuAPerM, expectedDb, 0.1, [hz, ground, components, kind, confidence].join(" "));
      });
    }
  });
}
