/** What a notebook can display, and how each item is saved in a notebook for any viewer to show. */
import { FIGURE_WIDTH_PX, type Figure, houseLayout, type Plot, PLOT_CONFIG } from "../plots/figure";
import { escapeHtml, scriptJson, svgDataUrl } from "./html";
import { addControls, type Controls } from "./live";
import { figureSvg } from "./svg";
import { type Table, tableHtml } from "./table";

export type ShownFigure = Figure & { controls?: Controls };

export type Item =
  | { kind: "figure"; figure: ShownFigure }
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
 * bundle needs no network and enters no notebook. Where it cannot be had, the picture stays. JupyterLab runs the script
 * in its place, and Notebook 6 elsewhere.
 */
const GO_LIVE = `(plot => {
const lab = document.getElementById("jupyter-config-data");
const base = lab ? JSON.parse(lab.textContent).baseUrl : document.body.dataset.baseUrl;
if (base === undefined) return;
const own = document.currentScript?.previousElementSibling;
window.wptPlotly ??= fetch(base + "kernelspecs/tslab/plotly.js").then(r => r.ok ? r.text() : Promise.reject())
.then(source => { window.PlotlyConfig = { MathJaxConfig: "local" }; new Function(source)(); return window.Plotly; });
window.wptPlotly.then(Plotly => (own?.id === "fig-" + plot.id ? own : document)
.querySelectorAll("#fig-" + plot.id + " > img").forEach(picture => {
const live = document.createElement("div");
picture.replaceWith(live);
Plotly.newPlot(live, plot.spec).then(() =>
plot.add?.(live, plot.controls, frame => Plotly.react(live, { ...plot.spec, ...frame })));
}), () => { window.wptPlotly = undefined; });
})`.replace(/\n/g, " ");

/** Under a picture, the values of the controls that it cannot have, and its readout. */
export function settingHtml({ controls, readout }: ShownFigure): string {
  const values = controls?.dials.map(({ label, options, start }) => `${label}: ${options[start]}`) ?? [];
  const text = [...values, readout].filter(Boolean).join(" · ");
  return text && `<p class="wpt-setting" style="font-size:0.85em;text-align:center">${escapeHtml(text)}</p>`;
}

/** An untrusted notebook in Jupyter Notebook 6 shows the plain text, so that loses its links and emphasis. */
export function markdownBundle(markdown: string): Bundle {
  const plain = markdown
    .replace(/\[([^\]]*)\]\([^)]*\)|\*\*|<a id="[^"]*"><\/a>/g, "$1")
    .replace(/^> (?=(Question\.|Finding\.|Rests on:) )/, "")
    .replace(/(?<!\n)\n(?![\n*-])/g, " ");
  return { "text/markdown": markdown, "text/plain": plain };
}

function captionBundle({ caption, paper }: Figure | Table, anchor = ""): Bundle {
  const text = paper ? `**The paper's ${paper}.** ${caption}` : caption;
  return markdownBundle(anchor + text);
}

/**
 * An <img> survives the sanitisers of untrusted notebooks, which drop both inline SVG and SVG outputs. Those run no
 * scripts either, so a notebook that we write to disk goes without what the controls need.
 */
export function figureBundles(figure: ShownFigure, svg: string, live = false): Bundle[] {
  const controls = live && figure.controls ? `, controls: ${scriptJson(figure.controls)}, add: ${addControls}` : "";
  const html = [
    `<div id="fig-${figure.id}" style="max-width:${FIGURE_WIDTH_PX}px">`,
    `<img alt="${escapeHtml(figure.alt)}" src="${svgDataUrl(svg)}">${settingHtml(figure)}`,
    "</div>",
    `<script>${GO_LIVE}({ id: "${figure.id}", spec:`,
    plotJson(figure),
    `${controls}})</script>`,
  ];
  return [{ "text/html": html.join("\n"), "image/svg+xml": svg, "text/plain": figure.alt }, captionBundle(figure)];
}

export function tableBundles(table: Table): Bundle[] {
  const size = `A table of ${table.rows.length} rows: ${table.columns.join(", ")}`;
  return [captionBundle(table, `<a id="tbl-${table.id}"></a>`), { "text/html": tableHtml(table), "text/plain": size }];
}

export async function drawnBundles(figure: ShownFigure): Promise<Bundle[]> {
  return figureBundles(figure, await figureSvg(figure), true);
}
