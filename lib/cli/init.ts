/** `wpt-limits init`: starts a study of the user's own. */
import type { Command } from "commander";
import { initStudy, type NewStudy } from "../present/kernel/init";
import { print } from "./terminal";

function readable({ folder, created, kept, linked }: NewStudy): string {
  return [
    `Created ${created.length} ${created.length === 1 ? "file" : "files"} in ${folder}.`,
    ...(kept.length > 0 ? [`Kept as they were: ${kept.join(", ")}.`] : []),
    ...(linked ? ["Linked node_modules/wpt-limits to this installation."] : []),
    "",
    "In that folder:",
    "  npx wpt-limits lab       opens the notebooks; start with 11-your-own-study.ipynb",
    "  npx wpt-limits report    runs them and writes report/index.html",
  ].join("\n");
}

export function define(command: Command): void {
  command
    .argument("<dir>", "the study's folder, new or not")
    .addHelpText("after", "\nIt copies the notebooks, the data and the scenario there, and overwrites nothing.")
    .action((folder: string, options: { json?: boolean }) => {
      const study = initStudy(folder);
      print(options, study, () => readable(study));
    });
}
