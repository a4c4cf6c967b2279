/** Compiles the solver's AssemblyScript to WebAssembly, unless the result is newer than all of its sources. */
import { execFileSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { KERNELS_FILE } from "../field/solver/workspace";
import { PACKAGE_ROOT } from "../files";

export function buildKernels(): void {
  const folder = join(PACKAGE_ROOT, "lib/field/solver/assembly");
  const changed = (file: string): number => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = [__filename, ...readdirSync(folder).map((name) => join(folder, name))];
  if (sources.every((source) => changed(source) < changed(KERNELS_FILE))) return;
  const options = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--use", "abort="];
  execFileSync(
    process.execPath,
    [require.resolve("assemblyscript/bin/asc.js"), "index.ts", ...options, "-o", KERNELS_FILE],
    {
      cwd: folder,
      stdio: "inherit",
    },
  );
}
