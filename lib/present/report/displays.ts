/** What a cell sent by tslab's own `display` or printed, as HTML. Of several forms, it takes the one that Jupyter would. */
import { stripVTControlCharacters } from "node:util";
import { escapeHtml, scriptJson, svgDataUrl } from "../display/html";
import type { Bundle } from "../display/outputs";

/** JupyterLab's order. Markdown and LaTeX are prose, which `outline` takes out. */
const TYPES = [
  /^text\/html$/,
  /^text\/markdown$/,
  /^text\/latex$/,
  /^image\/svg\+xml$/,
  /^image\/(png|jpeg|gif|webp|bmp|avif)$/,
  /^application\/pdf$/,
  /^(text|application)\/javascript$/,
  /^application\/json$/,
  /^(text\/plain|application\/vnd\.jupyter\.std(out|err))$/,
];

export function richestType(data: Bundle): string | undefined {
  const types = Object.keys(data);
  return TYPES.map((pattern) => types.find((type) => pattern.test(type))).find(Boolean);
}

/** As in a terminal, a carriage return goes back to the start of the line, and a backspace one place. */
function overtyped(line: string): string {
  if (!/[\r\b]/.test(line)) return line;
  const shown: string[] = [];
  let at = 0;
  for (const character of line) {
    if (character === "\r") at = 0;
    else if (character !== "\b") shown[at++] = character;
    else if (at > 0) shown.splice(--at, 1);
  }
  return shown.join("");
}

export function textHtml(text: string, error = false): string {
  const lines = stripVTControlCharacters(text).split("\n").map(overtyped);
  return `<pre class="output${error ? " error" : ""}">${escapeHtml(lines.join("\n").trimEnd())}</pre>`;
}

function imageHtml(type: string, data: Bundle, metadata: Record<string, Record<string, unknown>>): string {
  const url = type === "image/svg+xml" ? svgDataUrl(data[type]) : `data:${type};base64,${data[type]}`;
  const size = ["width", "height"].map((side) =>
    Number(metadata[type]?.[side]) > 0 ? ` ${side}="${Number(metadata[type][side])}"` : "",
  );
  const alt = escapeHtml(data["text/plain"] ?? "Output of the cell above");
  return `<p><img alt="${alt}"${size.join("")} src="${escapeHtml(url)}"></p>`;
}

/** The script gets the output's own `element`, as in Jupyter. */
function scriptHtml(source: string): string {
  const run = `new Function("element", ${scriptJson(source)})(document.currentScript.previousElementSibling)`;
  return `<div class="scroll"></div><script>${run}</script>`;
}

function pdfHtml(base64: string): string {
  const url = escapeHtml(`data:application/pdf;base64,${base64}`);
  return `<object type="application/pdf" aria-label="A PDF document" data="${url}"></object>
<p><a download="output.pdf" href="${url}">This cell’s PDF document</a></p>`;
}

function asText(value: unknown): string {
  return typeof value === "string" ? value : JSON.stringify(value, null, 2);
}

export interface DisplayContext {
  warn(message: string): void;
  /** Puts the pictures that HTML names by path inside it. */
  embedPictures(html: string): string;
}

/** HTML and JavaScript are the notebook author's code, and pass as they are. */
export function displayHtml(data: Bundle, metadata: object | undefined, context: DisplayContext): string {
  const type = richestType(data);
  if (type === undefined) {
    return Object.entries(data)
      .map(([unknown, value]) => {
        context.warn(`an output of type ${unknown} cannot be drawn, so the report has its source`);
        return `<details class="code"><summary>Output of type ${escapeHtml(unknown)}</summary>${textHtml(asText(value))}</details>`;
      })
      .join("");
  }
  const content = asText(data[type]);
  if (type === "text/html") return `<div class="scroll">${context.embedPictures(content)}</div>`;
  if (type.startsWith("image/")) return imageHtml(type, data, { ...metadata });
  if (type === "application/pdf") return pdfHtml(content);
  if (type.endsWith("/javascript")) return scriptHtml(content);
  return content === "" ? "" : textHtml(content, type.endsWith("stderr"));
}
