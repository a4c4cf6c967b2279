/** Opening the notebooks in the user's Jupyter, with our kernel and without installing anything into it. */
import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { InputError } from "../../base/checks";
import { writeAtomically } from "../../base/files";
import { ASSETS } from "../report/assets";
import { KERNEL_MAIN } from "./kernel";
import { findNotebooks } from "./notebook";
import { findProgram } from "./programs";

const HOW_TO_GET_JUPYTER = `Jupyter was not found. Install it in one of these ways, and run this command again:
  pipx install jupyterlab                  (any system with Python; or: python3 -m pip install --user jupyterlab)
  conda install -c conda-forge jupyterlab
  sudo apt install jupyter-notebook        (Debian, Ubuntu)
  brew install jupyterlab                  (macOS)
"wpt-limits report" runs the notebooks without Jupyter.`;

/** In order of preference. pipx installs `jupyter-lab` with no `jupyter`, and pip may put neither on PATH. */
const LAUNCHERS = [
  ["jupyter-lab"],
  ["jupyter", "lab"],
  ["jupyter-notebook"],
  ["jupyter", "notebook"],
  ...["python3", "python"].flatMap((python) => [
    [python, "-m", "jupyterlab"],
    [python, "-m", "notebook"],
  ]),
];

export function findJupyter(): string[] {
  for (const [name, ...args] of LAUNCHERS) {
    const program = findProgram([name]);
    if (program && spawnSync(program, [...args, "--version"], { timeout: 60_000 }).status === 0)
      return [program, ...args];
  }
  throw new InputError(HOW_TO_GET_JUPYTER);
}

/** Describes the kernel in a Jupyter data folder. Jupyter serves the kernel's files, so live figures get plotly from it. */
export function installKernel(dataFolder: string): string {
  const folder = join(dataFolder, "kernels/tslab");
  const argv = [process.execPath, KERNEL_MAIN, "{connection_file}"];
  const spec = { argv, display_name: "TypeScript (wpt-limits)", language: "typescript" };
  writeAtomically(join(folder, "kernel.json"), `${JSON.stringify(spec, null, 2)}\n`);
  writeAtomically(join(folder, "plotly.js"), readFileSync(ASSETS.plotly));
  return folder;
}

/** Runs Jupyter on the study until the user stops it, and gives its exit code. */
export async function openLab(study: string, [program, ...args]: string[], extraArgs: string[]): Promise<number> {
  const [first] = findNotebooks(join(study, "notebooks"));
  const dataFolder = mkdtempSync(join(tmpdir(), "wpt-limits-jupyter-"));
  try {
    installKernel(dataFolder);
    const JUPYTER_PATH = [dataFolder, process.env.JUPYTER_PATH].filter(Boolean).join(delimiter);
    // Given a notebook, Jupyter opens a browser even if told not to.
    const opened = extraArgs.includes("--no-browser") ? [] : [first];
    const jupyter = spawn(program, [...args, `--notebook-dir=${study}`, ...extraArgs, ...opened], {
      env: { ...process.env, JUPYTER_PATH },
      stdio: ["inherit", process.stderr, "inherit"],
    });
    // A terminal sends Ctrl-C to Jupyter too, which asks before it stops. We outlast it, to tidy up.
    process.on("SIGINT", () => process.stdin.isTTY || jupyter.kill());
    for (const signal of ["SIGTERM", "SIGHUP"]) process.on(signal, () => jupyter.kill());
    return await new Promise((resolve, reject) => jupyter.on("error", reject).on("exit", (code) => resolve(code ?? 1)));
  } finally {
    rmSync(dataFolder, { recursive: true, force: true });
  }
}
