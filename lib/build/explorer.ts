/** Bundles the explorer, with the library code that it runs, into one script for the report's page. */
import { buildSync, transformSync } from "esbuild";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../files";
import { ASSETS } from "../report/assets";

export function buildExplorer(): void {
  const source = join(PACKAGE_ROOT, "lib/explorer/browser");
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
