import type { Command } from "commander";
import { inTerminal } from "../present/kernel/console";
import { DEFAULT_TITLE } from "../present/report/page";
import { type ReportOptions, writeReport } from "../present/report/report";
import { timeoutOption } from "./run-options";
import { setOption } from "./set-option";
import { print } from "./terminal";

export function define(command: Command): void {
  command
    .option("--out <dir>", "where to write it: a new folder, an empty one or an earlier report", "report")
    .option("--scenario <file>", "the scenario that the notebooks use (default: data/scenario.json)")
    .addOption(setOption())
    .option("--pdf", "also write report.pdf, with your Chrome, Chromium or Edge")
    .option("--title <text>", "the report's title", DEFAULT_TITLE)
    .addOption(timeoutOption())
    .addHelpText(
      "after",
      "\nIt runs every notebook in ./notebooks, and changes none. It needs neither Python nor Jupyter.",
    )
    .action((options: ReportOptions & { timeout: number; json?: boolean }) =>
      inTerminal(async (run) => {
        const scenario = options.scenario ?? (process.env.WPT_LIMITS_SCENARIO || undefined);
        const made = await writeReport(
          process.cwd(),
          { ...options, scenario },
          { ...run, cellTimeoutS: options.timeout },
        );
        for (const warning of made.warnings) console.error(`warning: ${warning}`);
        const written = [made.html, made.pdf].filter(Boolean).join(" and ");
        print(
          options,
          made,
          () => `Wrote ${written} (notebooks: ${made.notebooks}, figures: ${made.figures}, tables: ${made.tables}).`,
        );
      }),
    );
}
