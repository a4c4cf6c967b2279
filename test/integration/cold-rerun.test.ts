import assert from "node:assert/strict";
import { test } from "node:test";
import { cli, scratchFolder } from "../helpers";
import { sharedReport } from "./helpers";

test("the project's report verifies from its folder", () => {
  const { status, stdout } = cli(["verify", sharedReport()], { cwd: scratchFolder() });
  assert.equal(status, 0, stdout);
});
