import type { Command } from "commander";
import { findJupyter, installKernel, openLab } from "../present/kernel/lab";
import { print } from "./terminal";

export function define(command: Command): void {
  command
    .argument("[jupyter-options...]", "passed on to Jupyter, such as --no-browser or --port=8890")
    .allowUnknownOption()
    .option("--install <dir>", 'only put the kernel in a Jupyter data folder, such as that of "jupyter --data-dir"')
    .addHelpText(
      "after",
      "\nIt opens ./notebooks in JupyterLab, or else in Jupyter Notebook, and installs nothing in either.",
    )
    .action(async (jupyterOptions: string[], options: { install?: string; json?: boolean }) => {
      if (options.install !== undefined) {
        const kernel = installKernel(options.install);
        return print(options, { kernel }, () => `Wrote the kernel to ${kernel}.`);
      }
      const jupyter = findJupyter();
      print(options, { jupyter }, () => `Starting ${jupyter.join(" ")}. Stop it with Ctrl-C.`);
      process.exitCode = await openLab(process.cwd(), jupyter, jupyterOptions);
    });
}
