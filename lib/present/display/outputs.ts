/** What a notebook can display, and how each item is saved in a notebook for any viewer to show. */
import { FIGURE_WIDTH_PX, type Figure, houseLayout, type Plot, PLOT_CONFIG } from "../plots/figure";
import { escapeHtml, scriptJson, svgDataUrl } from "./html";
import { figureSvg } from "./svg";
import { type Table, tableHtml } from "./table";

export type Item =
  | { kind: "figure"; figure: Figure }
  | { kind: "table"; table: Table }
  | { kind: "published"; name: string; value: unknown }
  | { kind: "progress"; text: string };

/** Content by MIME type. A viewer shows the richest that it can. */
export type Bundle = Record<string, string>;

/**
 * Our own runner sets this variable, and the kernel then sends it bare items under `ITEM_MIME`. The runner gets the
 * data whole, and plotly loads once for all the notebooks.
 */
export const RUNNER_VARIABLE = "WPT_LIMITS_RUNNER";
export const ITEM_MIME = "application/vnd.wpt-limits.item";

/** More than any screen resolves, and half the bytes. */
const PLOTTED_DIGITS = 7;

/** The argument of `Plotly.newPlot`, for a <script>. */
export function plotJson({ data, layout }: Plot): string {
  return scriptJson({ data, layout: houseLayout(layout, data), config: PLOT_CONFIG }, PLOTTED_DIGITS);
}

/**
 * Swaps the picture for a live plot. Jupyter serves the kernel's folder, where `wpt-limits lab` puts plotly, so the
 * bundle needs no network and enters no notebook. Where it cannot be had, the picture stays.
 */
const GO_LIVE = `(plot => {
const lab = document.getElementById("jupyter-config-data");
const base = lab ? JSON.parse(lab.textContent).baseUrl : document.body.dataset.baseUrl;
if (base === undefined) return;
window.wptPlotly ??= fetch(base + "kernelspecs/tslab/plotly.js").then(r => r.ok ? r.text() : Promise.reject())
.then(source => { window.PlotlyConfig = { MathJaxConfig: "local" }; new Function(source)(); return window.Plotly; });
window.wptPlotly.then(Plotly => document.querySelectorAll("#fig-" + plot.id + " > img").forEach(picture => {
const live = document.createElement("div");
picture.replaceWith(live);
Plotly.newPlot(live, plot.spec);
}), () => { window.wptPlotly = undefined; });
})`.replace(/\n/g, " ");

/** An untrusted notebook in Jupyter Notebook 6 shows the plain text, so that loses its links and emphasis. */
export function markdownBundle(markdown: string): Bundle {
  const plain = markdown
    .replace(/\[([^\]]*)\]\([^)]*\)|\*\*|<a id="[^"]*"><\/a>/g, "$1")
    .replace(/(?<!\n)\n(?![\n*-])/g, " ");
  return { "text/markdown": markdown, "text/plain": plain };
}

function captionBundle({ caption, paper }: Figure | Table, anchor = ""): Bundle {
  const text = paper ? `**The paper's ${paper}.** ${caption}` : caption;
  return markdownBundle(anchor + text);
}

/** An <img> survives the sanitisers of untrusted notebooks, which drop both inline SVG and SVG outputs. */
export function figureBundles(figure: Figure, svg: string): Bundle[] {
  const html = [
    `<div id="fig-${figure.id}" style="max-width:${FIGURE_WIDTH_PX}px">`,
    `<img alt="${escapeHtml(figure.alt)}" src="${svgDataUrl(svg)}">`,
    "</div>",
    `<script>${GO_LIVE}({ id: "${figure.id}", spec:`,
    plotJson(figure),
    "})</script>",
  ];
  return [{ "text/html": html.join("\n"), "image/svg+xml": svg, "text/plain": figure.alt }, captionBundle(figure)];
}

export function tableBundles(table: Table): Bundle[] {
  const size = `A table of ${table.rows.length} rows: ${table.columns.join(", ")}`;
  return [captionBundle(table, `<a id="tbl-${table.id}"></a>`), { "text/html": tableHtml(table), "text/plain": size }];
}

export async function drawnBundles(figure: Figure): Promise<Bundle[]> {
  return figureBundles(figure, await figureSvg(figure));
}
