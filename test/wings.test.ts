// The layout of lib/: the lint rule that keeps it, and the entry of the paper's models.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join, relative, sep } from "node:path";
import { test } from "node:test";
import { ESLint } from "eslint";
import { code, makeStudy, notebook } from "./present/report/study";
import { cli, ROOT } from "./helpers";

const eslint = new ESLint({ cwd: ROOT });

for (const [file, line, fault] of [
  ["models/factor.ts", 'import "../field/space";', /higher wing/],
  ["models/distance.ts", 'export type { PowerLaw } from "./factor";', /circle.*distance.ts → models\/factor.ts/],
  ["models/factor.ts", 'import "node:fs";', /no I\/O/],
  ["field/space.ts", 'import "nodejs-polars";', /plain data/],
  ["present/plots/figure.ts", 'import "../display/html";', /how it is displayed/],
  ["stray.ts", "export {};", /belongs to one of/],
]) {
  test(`the linter refuses ${line} in ${file}`, async () => {
    const [{ messages }] = await eslint.lintText(line, { filePath: join(ROOT, "lib", file) });
    assert.match(messages.map(({ message }) => message).join(), fault);
  });
}

test("wpt-limits/models loads only its own wing, base and simple-statistics", () => {
  const script = 'require("wpt-limits/models"); console.log(JSON.stringify(Object.keys(require.cache)))';
  const loaded = JSON.parse(execFileSync(process.execPath, ["-e", script], { cwd: ROOT, encoding: "utf8" }));
  const folders = loaded.map((file) => relative(ROOT, file).split(sep).slice(0, 2).join("/"));
  assert.deepEqual([...new Set(folders)].sort(), ["dist/base", "dist/models", "node_modules/simple-statistics"]);
});

test("a notebook imports wpt-limits/models, with its types", () => {
  const cell = (area) => `import { discRadiusM } from "wpt-limits/models";
    if (discRadiusM({ siteAreaM2: ${area}, penetration: 1 }).toFixed(6) !== "1.000000") throw new Error("wrong radius");`;
  const run = (area) => cli(["report"], { cwd: makeStudy({ "notebooks/01.ipynb": notebook(code(cell(area))) }) });
  const { status, stderr } = run("Math.PI");
  assert.equal(status, 0, stderr);
  assert.match(run('"large"').stderr, /not assignable to type 'number'/);
});
