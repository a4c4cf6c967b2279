// An export is a promise to keep it, so none may come or go without the manual saying so.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as library from "../lib";
import { ROOT } from "./helpers";

test("the package exports exactly what docs/api.md lists", () => {
  const firstColumns = readFileSync(join(ROOT, "docs/api.md"), "utf8").match(/^\| `[^|]*/gm);
  const listed = firstColumns.join("").match(/(?<=`)\w+(?=`)/g);
  assert.deepEqual(Object.keys(library).sort(), ["ConvergenceError", "InputError", ...listed].sort());
});
