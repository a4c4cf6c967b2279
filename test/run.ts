// Runs every *.test.ts outside integration/, or else those whose paths start with an argument: `npm test -- cli field`.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, sep } from "node:path";
import { scratchFolder } from "./helpers";
import { sharedReport } from "./shared-report";

const starts = process.argv.slice(2);
const isChosen = (file) => (starts.length ? starts.some((s) => file.startsWith(s)) : !file.startsWith("integration/"));
const files = readdirSync(__dirname, { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".test.ts") && isChosen(file.replaceAll(sep, "/")))
  .sort()
  .map((file) => join(__dirname, file));
if (files.length === 0) throw new Error(`no test's path starts with ${starts.join(" or ")}`);

// The tests share a result cache, and neither read nor fill the user's own.
process.env.WPT_LIMITS_CACHE ??= scratchFolder();

// The report comes first: it takes every core, and leaves its solves in the cache for the tests.
if (files.some((file) => /\bshared(Report|Summary)\b/.test(readFileSync(file, "utf8")))) {
  const startMs = performance.now();
  sharedReport();
  console.log(`The project's report is ready, after ${Math.round((performance.now() - startMs) / 1000)} s.`);
}

const options = ["--test", "--test-reporter=spec", `--test-concurrency=${availableParallelism()}`];
const args = [require.resolve("tsx/cli"), ...options, ...files];
process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1;
