/** Builds dist/. It only transpiles, which is quick; `npm run typecheck` checks the types. */
import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../files";
import { buildExplorer } from "./explorer";
import { buildReportAssets } from "./report-assets";
import { buildKernels } from "./kernels";

execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), "--noCheck"], {
  cwd: PACKAGE_ROOT,
  stdio: "inherit",
});
chmodSync(join(PACKAGE_ROOT, "dist/cli/main.js"), 0o755);
buildReportAssets();
buildExplorer();
buildKernels();
