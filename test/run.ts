// Runs every *.test.ts: the integration suite if asked for by name, otherwise all the rest.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";

const integration = process.argv[2] === "integration";
const files = readdirSync(__dirname, { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".test.ts") && file.startsWith("integration") === integration)
  .sort()
  .map((file) => join(__dirname, file));

const args = [require.resolve("tsx/cli"), "--test", "--test-reporter=spec", ...files];
process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1;
