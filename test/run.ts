// Runs every *.test.ts: the integration suite if asked for by name, otherwise all the rest.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./helpers";

const integration = process.argv[2] === "integration";
const files = readdirSync(__dirname, { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".test.ts") && file.startsWith("integration") === integration)
  .sort()
  .map((file) => join(__dirname, file));

// The tests neither read nor fill the user's own result cache.
process.env.WPT_LIMITS_CACHE ??= scratchFolder();

// The integration tests share one report, which the first of them to need it builds, so they run one at a time.
if (integration) process.env.WPT_LIMITS_TEST_REPORT ??= join(scratchFolder(), "report");
const order = integration ? ["--test-concurrency=1"] : [];

const args = [require.resolve("tsx/cli"), "--test", "--test-reporter=spec", ...order, ...files];
process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1;
