/** Builds dist/, unless it is up to date. It only transpiles, which is quick; `npm run typecheck` checks the types. */
import { buildSync, transformSync } from "esbuild";
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { writeAtomically } from "./lib/base/files";
import { sha256 } from "./lib/base/input-log";
import { BUNDLED, bundleOf, bytecodeOf, compileBundle } from "./lib/cli/bundles";
import { KERNELS_FILE } from "./lib/field/solver/workspace";
import { packageFile } from "./lib/present/kernel/packages";
import { ASSETS } from "./lib/present/report/assets";
import { codeFingerprint } from "./lib/study/cache/fingerprint";

const [LIB, DIST] = [join(__dirname, "lib"), join(__dirname, "dist")];
/** Holds the `state` after the last build. */
const STAMP = join(__dirname, "node_modules/.cache/wpt-limits-build");

const changed = (file: string): number => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(script: string, args: string[], cwd = __dirname): void {
  execFileSync(process.execPath, [require.resolve(script), ...args], { cwd, stdio: "inherit" });
}

/** The compiler leaves the output of a moved source behind, where it could hide a folder of the same name. */
function removeOrphans(): void {
  if (!existsSync(DIST)) return;
  for (const file of readdirSync(DIST, { recursive: true, encoding: "utf8" })) {
    const stem = /^(?!assets)(.*?)(\.js|\.d\.ts)$/.exec(file)?.[1];
    if (stem && !existsSync(join(LIB, `${stem}.ts`))) rmSync(join(DIST, file));
  }
}

function mathsStyle(): string {
  const path = require.resolve("katex/dist/katex.min.css");
  return readFileSync(path, "utf8").replace(/src:url\((fonts\/[^)]+\.woff2)\)[^}]*/g, (_, font: string) => {
    const base64 = readFileSync(join(dirname(path), font), "base64");
    return `src:url(data:font/woff2;base64,${base64}) format("woff2")`;
  });
}

/** Minifying halves the report, and takes seconds, so it is done once for each version. */
function minifyPlotly(): void {
  const source = readFileSync(require.resolve("plotly.js-dist"), "utf8");
  const banner = source.slice(0, source.indexOf("*/") + 2);
  if (existsSync(ASSETS.plotly) && readFileSync(ASSETS.plotly, "utf8").startsWith(banner)) return;
  writeAtomically(ASSETS.plotly, transformSync(source, { minify: true, banner, legalComments: "inline" }).code);
}

/** The script of the report's page, and its style with the maths fonts. */
function buildPage(): void {
  const source = join(LIB, "present/report/browser");
  buildSync({ entryPoints: [join(source, "page.ts")], outfile: ASSETS.script, bundle: true, target: "es2020" });
  writeAtomically(ASSETS.style, mathsStyle() + readFileSync(join(source, "page.css"), "utf8"));
}

/** The explorer, with the library code that it runs, as one script. */
function buildExplorer(): void {
  const source = join(LIB, "present/explorer/browser");
  const css = readFileSync(join(source, "style.css"), "utf8");
  const style = transformSync(css, { loader: "css", minify: true, supported: { nesting: false } }).code;
  buildSync({
    entryPoints: [join(source, "main.ts")],
    outfile: ASSETS.explorer,
    bundle: true,
    minify: true,
    target: "es2020",
    globalName: "WptExplorer",
    define: { EXPLORER_STYLE: JSON.stringify(style) },
  });
}

/** What no bundle takes in: the errors' classes, which main.js must know, and `import()`, which only a module may call. */
function unbundledFiles(): string[] {
  return readdirSync(DIST, { recursive: true, encoding: "utf8" })
    .filter((file) => /^(?!assets).*\.js$/.test(file))
    .map((file) => join(DIST, file))
    .filter((path) => /base.(checks|files)\.js$/.test(path) || /\bimport\(/.test(readFileSync(path, "utf8")));
}

/** Packages stay outside too, but for zod with its hundred files, which every run of `limit` needs. */
function bundleCommand(command: string): void {
  const taken = command === "limit" ? ["zod"] : [];
  const packages = Object.keys(packageFile(__dirname).dependencies).filter((name) => !taken.includes(name));
  const licence = (name: string): string => readFileSync(join(dirname(require.resolve(name)), "LICENSE"), "utf8");
  // Old bytecode must not outlive its source, as V8 would compare only their lengths.
  const folder = dirname(bundleOf(command));
  const old = readdirSync(folder).filter((name) => name.startsWith(`${basename(bundleOf(command))}.`));
  for (const name of old) rmSync(join(folder, name));
  buildSync({
    entryPoints: [join(DIST, `cli/${command}.js`)],
    outfile: bundleOf(command),
    bundle: true,
    platform: "node",
    external: [...packages, ...unbundledFiles()],
    footer: { js: taken.map((name) => `/* This file includes ${name}.\n\n${licence(name)}*/`).join("\n") },
    absWorkingDir: DIST,
  });
  // Otherwise a function has no bytecode until its first call.
  setFlagsFromString("--no-lazy");
  const script = compileBundle(command);
  setFlagsFromString("--lazy");
  writeAtomically(bytecodeOf(command), script.createCachedData());
}

/** Compiles the solver's AssemblyScript to WebAssembly, unless the result is newer than all of its sources. */
function buildKernels(): void {
  const folder = join(LIB, "field/solver/assembly");
  const sources = [__filename, ...readdirSync(folder).map((name) => join(folder, name))];
  if (sources.every((source) => changed(source) < changed(KERNELS_FILE))) return;
  const options = ["-O3", "--enable", "simd,threads", "--runtime", "stub", "--noAssert", "--use", "abort="];
  options.push("--importMemory", "--sharedMemory", "--initialMemory", "1", "--maximumMemory", "65536");
  // The warning is for vectors that are passed to JavaScript, and none is.
  options.push("--disableWarning", "112");
  run("assemblyscript/bin/asc.js", ["index.ts", ...options, "-o", KERNELS_FILE], folder);
}

/** Changes with anything that the build reads or writes. */
function state(): string {
  const settings = [__filename, "tsconfig.json", "package.json", "node_modules/.package-lock.json"];
  const built = existsSync(DIST) ? readdirSync(DIST, { recursive: true }).sort() + codeFingerprint([DIST]) : "";
  const times = settings.map((file) => changed(resolve(__dirname, file)));
  return sha256(process.version + times + codeFingerprint([LIB]) + built);
}

if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== state()) {
  removeOrphans();
  run("typescript/bin/tsc", ["--noCheck"]);
  chmodSync(join(DIST, "cli/main.js"), 0o755);
  // Kernels that `lab --install` of 0.1.0 registered with Jupyter start this path.
  writeAtomically(join(DIST, "report/kernel-main.js"), 'require("../present/kernel/kernel-main");\n');
  buildPage();
  BUNDLED.forEach(bundleCommand);
  minifyPlotly();
  buildExplorer();
  buildKernels();
  writeAtomically(STAMP, state());
}
