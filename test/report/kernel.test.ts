import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { runNotebooks } from "../../lib/report/run";
import { code, makeStudy, notebook } from "./study";

function run(...cells) {
  const study = makeStudy({ "a.ipynb": notebook(...cells.map((cell) => code(cell))) });
  return runNotebooks([join(study, "a.ipynb")]);
}

test("a cell can use an earlier cell's names in shorthand and in patterns", async () => {
  const [{ results }] = await run(
    "const side = 12; const lot = { width: 5 }; let depth = 0;",
    "const { width: w } = lot; ({ depth = 7 } = {} as { depth?: number }); console.log({ side, w, inner: { lot } });",
    "console.log(depth, w, [1].map((side) => ({ side })));",
  );
  assert.deepEqual(
    results.flat().map(({ text }) => text),
    ["{ side: 12, w: 5, inner: { lot: { width: 5 } } }\n", "7 5 [ { side: 1 } ]\n"],
  );
});

test("a type error is placed in the cell as it was written", async () => {
  await assert.rejects(run("const a = 1; [{ a }, absent];"), /1:22 - Cannot find name 'absent'/);
});
