import type { Command } from "commander";
import { requireRange } from "../base/checks";
import { DEFAULT_TOLERANCE } from "../present/report/compare";
import { inTerminal } from "../present/kernel/console";
import { type Verdict, verifyReport } from "../present/report/verify";
import { timeoutOption } from "./run-options";
import { numberOption, print } from "./terminal";

const MAX_LISTED_PER_FILE = 10;

function describe({ verified, tolerance, sameCode, problems, differences }: Verdict): string {
  const lines = [...problems];
  const counts = new Map<string, number>();
  for (const { where, saved, rerun } of differences) {
    const file = where.split(", ")[0];
    counts.set(file, (counts.get(file) ?? 0) + 1);
    if ((counts.get(file) ?? 0) <= MAX_LISTED_PER_FILE)
      lines.push(`${where}: ${saved} in the report, ${rerun} on rerun`);
  }
  for (const [file, count] of counts) {
    if (count > MAX_LISTED_PER_FILE) lines.push(`${file}: ${count - MAX_LISTED_PER_FILE} more, which --json lists`);
  }
  if (!sameCode) lines.push("Note: the report was made by another build of wpt-limits. Its manifest says which.");
  const within = `a tolerance of ${tolerance.relative.toExponential()} relative plus ${tolerance.absolute} absolute`;
  const verdict = verified
    ? `Verified: every file is unchanged, and the rerun gives every number within ${within}.`
    : `NOT verified. Problems: ${problems.length}. Differences beyond ${within}: ${differences.length}.`;
  return [...lines, verdict].join("\n");
}

export function define(command: Command): void {
  command
    .argument("<dir>", "a folder written by the report command")
    .option("--tolerance <relative>", "how far two numbers may differ", numberOption, DEFAULT_TOLERANCE.relative)
    .addOption(timeoutOption())
    .addHelpText(
      "after",
      "\nIt runs the code in the folder's notebooks, so use it on reports that you trust. It exits with 1 if anything differs.",
    )
    .action((folder: string, options: { tolerance: number; timeout: number; json?: boolean }) =>
      inTerminal(async (run) => {
        requireRange("--tolerance", options.tolerance, 0, 1);
        const tolerance = { ...DEFAULT_TOLERANCE, relative: options.tolerance };
        const verdict = await verifyReport(folder, tolerance, { ...run, cellTimeoutS: options.timeout });
        print(options, verdict, () => describe(verdict));
        if (!verdict.verified) process.exitCode = 1;
      }),
    );
}
