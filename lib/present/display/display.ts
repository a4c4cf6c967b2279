/** What notebooks call to show their results. It reaches into tslab for its writer, so tslab's version is pinned. */
import { randomUUID } from "node:crypto";
import { InputError } from "../../base/checks";
import { type Figure, plainMarkdown } from "../plots/figure";
import {
  type Bundle,
  drawnBundles,
  type Item,
  ITEM_MIME,
  markdownBundle,
  RUNNER_VARIABLE,
  tableBundles,
} from "./outputs";
import { shortNumber, type TableOptions, type TableSource, toGrid } from "./table";

type Writer = (content: { data: Bundle; metadata: object; transient: object }, update: boolean) => void;

/** The writer of the kernel that runs us, which may be another copy of tslab than our own. */
function kernelWriter(): Writer | undefined {
  const loaded = Object.keys(require.cache).filter((path) => /[\\/]tslab[\\/]dist[\\/]jupyter\.js$/.test(path));
  return (
    loaded.map((path) => require.cache[path]?.exports.lastWriteDisplayData as Writer | null).find(Boolean) ?? undefined
  );
}

/** Outside a kernel, the plain text goes to standard output. */
function send(data: Bundle): void {
  const write = kernelWriter();
  if (write) write({ data, metadata: {}, transient: {} }, false);
  else console.log(data["text/plain"]);
}

/** Hands `item` to our own runner. False if something else runs the notebook. */
function sendToRunner(item: Item): boolean {
  if (!process.env[RUNNER_VARIABLE] || !kernelWriter()) return false;
  const plain = (_: string, value: unknown): unknown =>
    ArrayBuffer.isView(value) ? [...(value as Float64Array)] : value;
  send({ [ITEM_MIME]: JSON.stringify(item, plain) });
  return true;
}

function requireLabels(what: string, { id, caption }: { id: string; caption: string }): void {
  if (typeof id !== "string" || !/^[a-z0-9]+(-[a-z0-9]+)*$/.test(id)) {
    throw new InputError(`a ${what}'s id must be lower-case words joined by hyphens; got ${JSON.stringify(id)}`);
  }
  if (!caption) throw new InputError(`${what} "${id}" needs a caption`);
}

/** Shows a figure with its caption: interactive where scripts run, and as SVG elsewhere. */
export async function show(figure: Figure): Promise<void> {
  requireLabels("figure", figure);
  if (!figure.alt) throw new InputError(`figure "${figure.id}" needs alt text`);
  if (!sendToRunner({ kind: "figure", figure })) (await drawnBundles(figure)).forEach(send);
}

/** Shows a polars data frame, or an array of row objects, as a table with a caption. */
export function showTable(source: TableSource, options: TableOptions): void {
  requireLabels("table", options);
  const table = { ...options, ...toGrid(source) };
  if (!sendToRunner({ kind: "table", table })) tableBundles(table).forEach(send);
}

export interface Markup {
  markup: string;
}

function interpolate(value: string | number | Markup): string {
  if (typeof value === "string") return plainMarkdown(value);
  if (typeof value === "number" && Number.isFinite(value)) return shortNumber(value);
  if (typeof (value as Markup | undefined)?.markup === "string") return (value as Markup).markup;
  throw new InputError(`md takes text, finite numbers and md.markup(…); got ${value}`);
}

/**
 * Shows Markdown with computed values in it: md`The mean is $\mu = ${meanDb}$ dB.` Backslashes need no doubling.
 * A string is shown as it is, and a number to four significant digits.
 */
export function md(strings: TemplateStringsArray, ...values: (string | number | Markup)[]): void {
  const parts = strings.raw.map((part, at) => (at ? interpolate(values[at - 1]) : "") + part.replace(/\\`/g, "`"));
  send(markdownBundle(parts.join("").trim()));
}

/** Marks a string as Markdown, so that `md` does not escape it. */
md.markup = (markup: string): Markup => ({ markup });

/** A line of the report's opening page. */
export interface Headline {
  kind: "reproduced" | "not reproduced" | "new";
  /** One short sentence of Markdown. */
  text: string;
  /** Where the evidence is: "fig-ID" or "tbl-ID". */
  see?: string;
}

export const HEADLINE_KINDS: Headline["kind"][] = ["reproduced", "not reproduced", "new"];

/** Hands data to the report, and shows nothing: lines for its opening page, its key figure's id, the explorer's inputs. */
export function publish(name: "headline", value: Headline | Headline[]): void;
export function publish(name: "keyFigure", value: string): void;
export function publish(name: "explorer", value: object): void;
export function publish(name: string, value: unknown): void {
  for (const { kind, text } of name === "headline" ? ([value].flat() as Headline[]) : []) {
    if (!HEADLINE_KINDS.includes(kind) || typeof text !== "string") {
      throw new InputError(`a headline has a text and a kind (${HEADLINE_KINDS.join(", ")}); got kind "${kind}"`);
    }
  }
  sendToRunner({ kind: "published", name, value });
}

export interface ProgressOptions {
  onProgress: (done: number, total: number) => void;
  /** Aborted when the user interrupts the kernel. */
  signal: AbortSignal;
}

const PROGRESS_INTERVAL_MS = 250;

/** Runs a long task with a progress line, which is gone when the task ends. */
export async function withProgress<T>(label: string, task: (options: ProgressOptions) => Promise<T>): Promise<T> {
  const transient = { display_id: randomUUID() };
  const write = kernelWriter();
  let shown = false;
  let lastMs = -Infinity;
  const onProgress = (done: number, total: number): void => {
    if (performance.now() - lastMs < PROGRESS_INTERVAL_MS) return;
    lastMs = performance.now();
    const text = `${label}: ${Math.floor((100 * done) / total)} %`;
    if (sendToRunner({ kind: "progress", text })) return;
    write?.({ data: { "text/plain": text }, metadata: {}, transient }, shown);
    shown = true;
  };

  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new Error(`${label}: interrupted`));
  // Outside a kernel, a listener would keep Ctrl-C from ending the process.
  if (write) process.on("SIGINT", interrupt);
  try {
    return await task({ onProgress, signal: controller.signal });
  } finally {
    process.off("SIGINT", interrupt);
    if (shown) write?.({ data: {}, metadata: {}, transient }, true);
  }
}
