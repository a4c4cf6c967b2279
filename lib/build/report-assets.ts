/** Builds what the report's page carries inside it: its script, its style with the maths fonts, and plotly. */
import { buildSync, transformSync } from "esbuild";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PACKAGE_ROOT, writeAtomically } from "../files";
import { ASSETS } from "../report/assets";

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

export function buildReportAssets(): void {
  const source = join(PACKAGE_ROOT, "lib/report/browser");
  buildSync({ entryPoints: [join(source, "page.ts")], outfile: ASSETS.script, bundle: true, target: "es2020" });
  writeAtomically(ASSETS.style, mathsStyle() + readFileSync(join(source, "page.css"), "utf8"));
  minifyPlotly();
}
