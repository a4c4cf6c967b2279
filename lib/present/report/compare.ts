/** Comparing saved results with new ones: numbers within a tolerance, and all else exactly. */
import { joined, type Notebook, type Output } from "../kernel/notebook";

export interface Difference {
  where: string;
  saved: string;
  rerun: string;
}

export interface Tolerance {
  relative: number;
  absolute: number;
}

/**
 * The runs are deterministic, so only rounding can differ between machines. Notebooks keep seven digits of what they
 * plot, whose last is worth up to 1e-6. The absolute part is for what is zero but for rounding.
 */
export const DEFAULT_TOLERANCE: Tolerance = { relative: 1e-5, absolute: 1e-12 };

/** A colour such as #0072B2 is text. */
const NUMBER = /((?<![#\w])[-−]?\d+(?:\.\d+)?(?:e[-−+]?\d+)?)/i;
const CONTEXT_CHARACTERS = 30;

function excerpts(saved: string, rerun: string): [string, string] {
  let at = 0;
  while (at < saved.length && saved[at] === rerun[at]) at++;
  const cut = (text: string): string =>
    JSON.stringify(text.slice(Math.max(0, at - CONTEXT_CHARACTERS), at + CONTEXT_CHARACTERS));
  return [cut(saved), cut(rerun)];
}

function compareLine(where: string, savedLine: string, rerunLine: string, tolerance: Tolerance): Difference[] {
  if (savedLine === rerunLine) return [];
  // Words are at the even places, and numbers at the odd.
  const [saved, rerun] = [savedLine, rerunLine].map((line) => line.split(NUMBER));
  if (saved.length !== rerun.length || saved.some((part, at) => at % 2 === 0 && part !== rerun[at])) {
    const [before, after] = excerpts(savedLine, rerunLine);
    return [{ where, saved: before, rerun: after }];
  }
  return saved.flatMap((part, at) => {
    if (at % 2 === 0) return [];
    const [a, b] = [part, rerun[at]].map((text) => Number(text.replace(/−/g, "-")));
    if (Math.abs(a - b) <= tolerance.absolute + tolerance.relative * Math.max(Math.abs(a), Math.abs(b))) return [];
    const before = saved
      .slice(Math.max(0, at - CONTEXT_CHARACTERS), at)
      .join("")
      .replace(/<[^>]*>/g, " ")
      .trim()
      .slice(-CONTEXT_CHARACTERS);
    return [{ where: before ? `${where}, after "${before}"` : where, saved: part, rerun: rerun[at] }];
  });
}

export function compareText(name: string, savedText: string, rerunText: string, tolerance: Tolerance): Difference[] {
  const [saved, rerun] = [savedText, rerunText].map((text) =>
    text
      .replace(/^\ufeff/, "")
      .trimEnd()
      .split(/\r?\n/),
  );
  if (saved.length !== rerun.length) {
    return [{ where: name, saved: `${saved.length} lines`, rerun: `${rerun.length} lines` }];
  }
  const where = (at: number): string => (saved.length > 1 ? `${name}, line ${at + 1}` : name);
  return saved.flatMap((line, at) => compareLine(where(at), line, rerun[at], tolerance));
}

/** Without what is machinery, and differs between versions: a figure's script, but for its data, and cells' styles. */
function substance(html: string): string {
  return html
    .replace(/<script>\(plot => .*\n(.*)\n[^]*<\/script>$/, "$1")
    .replace(/(<t[dh](?: scope="col")?) style="text-align:[^"]*"/g, "$1")
    .replace(/<td>(-?Infinity|NaN)</g, "<td>–<");
}

/**
 * An output's richest form. Of a figure that is its plotted data and the words of its picture: the picture's
 * coordinates follow from the data, and are rounded too coarsely to compare.
 */
function outputText(output: Output): string {
  if (output.output_type === "stream") return joined(output.text);
  if (output.output_type === "error") return `${output.ename}: ${output.evalue}`;
  const text = (type: string): string => joined(output.data?.[type] ?? "");
  const richest =
    substance(text("text/html")) || text("text/markdown") || text("text/plain") || JSON.stringify(output.data);
  const words = text("image/svg+xml").replace(/(<[^>]*>)+/g, " ");
  return `${richest.replace(/base64,[\w+/=]+/g, "")}${words}`;
}

/** Jupyter keeps an empty output where a progress line was. */
function isShown(output: Output): boolean {
  return output.output_type !== "display_data" || Object.keys(output.data).length > 0;
}

export function compareOutputs(name: string, saved: Notebook, rerun: Notebook, tolerance: Tolerance): Difference[] {
  return saved.cells.flatMap((cell, index) => {
    const where = `${name}, cell ${index + 1}`;
    const [before, after] = [cell, rerun.cells[index]].map(({ outputs = [] }) =>
      outputs.filter(isShown).map(outputText),
    );
    if (before.length !== after.length) {
      return [{ where, saved: `${before.length} outputs`, rerun: `${after.length} outputs` }];
    }
    return before.flatMap((text, at) => compareText(where, text, after[at], tolerance));
  });
}
