import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, scratchFolder } from "../helpers";

/** Times a whole process with an empty result cache. GNU time reports the peak memory. */
export function measure(command, args, options = {}) {
  const folder = scratchFolder();
  const log = join(folder, "time");
  const env = { ...process.env, WPT_LIMITS_CACHE: join(folder, "cache") };
  const settings = { cwd: ROOT, env, encoding: "utf8" as const, maxBuffer: 1e9, ...options };
  const start = performance.now();
  const run = spawnSync("time", ["-f", "%M", "-o", log, command, ...args], settings);
  const seconds = (performance.now() - start) / 1000;
  if (run.error) throw new Error("the benchmark needs GNU time (Debian: apt-get install time)");
  if (run.status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${run.stderr}`);
  return { seconds, peakMB: (Number(readFileSync(log, "utf8")) * 1024) / 1e6, stdout: run.stdout };
}

/** Of an odd number of runs, the one with the middle time. */
export function middleOf(runs, run) {
  return Array.from({ length: runs }, run).sort((a, b) => a.seconds - b.seconds)[runs >> 1];
}

export const verdict = (target, met) => `${target}: ${met ? "met" : "MISSED"}`;
