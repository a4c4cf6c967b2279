/** Runs notebooks, each in a new kernel, and collects what they display. */
import { availableParallelism } from "node:os";
import { basename, dirname } from "node:path";
import { type Bundle, figureBundles, type Item, ITEM_MIME, type ShownFigure, tableBundles } from "../display/outputs";
import { figureSvg } from "../display/svg";
import type { Table } from "../display/table";
import { Kernel, type Message } from "./kernel";
import { joined, type Notebook, type NotebookCell, type Output, readNotebook, toLines } from "./notebook";

/** A notebook failed, hung or was interrupted. The message names the notebook and the cell. */
export class RunError extends Error {
  override name = "RunError";
}

export type Result =
  | { kind: "figure"; figure: ShownFigure; svg: string }
  | { kind: "table"; table: Table }
  | { kind: "published"; name: string; value: unknown }
  | { kind: "stream"; name: string; text: string }
  | { kind: "display"; data: Bundle; displayId?: string };

export interface NotebookRun {
  /** The file's name, such as "01-introduction.ipynb". */
  name: string;
  /** With the outputs of this run. */
  notebook: Notebook;
  /** What each cell displayed or published, in the order of the cells. */
  results: Result[][];
}

export interface RunOptions {
  /** Added to the kernels' environment. */
  env?: NodeJS.ProcessEnv;
  cellTimeoutS?: number;
  signal?: AbortSignal;
  onProgress?: (name: string, text: string) => void;
  onDone?: (name: string, seconds: number) => void;
}

export const DEFAULT_CELL_TIMEOUT_S = 300;
const START_TIMEOUT_S = 120;
const MAX_KERNELS = 4;
const MAX_CELL_OUTPUT_CHARACTERS = 200e6;

/** `work`, unless the time runs out or the signal comes first. */
function within<T>(seconds: number, signal: AbortSignal | undefined, work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout;
  let abort: () => void;
  return new Promise<T>((resolve, reject) => {
    abort = () => reject(signal?.reason);
    timer = setTimeout(() => reject(new Error(`timed out after ${seconds} s`)), seconds * 1000);
    signal?.addEventListener("abort", abort);
    if (signal?.aborted) abort();
    work.then(resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
  });
}

function collect(results: Result[], { type, content }: Message, onProgress: (text: string) => void): void {
  if (type === "stream") {
    const { name, text } = content as { name: string; text: string };
    const last = results.at(-1);
    if (last?.kind === "stream" && last.name === name) last.text += text;
    else results.push({ kind: "stream", name, text });
    return;
  }
  const { data, transient } = content as { data: Bundle; transient?: { display_id?: string } };
  const displayId = transient?.display_id;
  if (type === "update_display_data") {
    for (const result of results) if (result.kind === "display" && result.displayId === displayId) result.data = data;
  } else if (data?.[ITEM_MIME]) {
    const item = JSON.parse(data[ITEM_MIME]) as Item;
    if (item.kind === "progress") onProgress(item.text);
    else results.push(item.kind === "figure" ? { ...item, svg: "" } : item);
  } else if (type === "display_data") {
    results.push({ kind: "display", data, displayId });
  }
}

function toOutputs(result: Result): Output[] {
  const display = (bundle: Bundle): Output => {
    const split = ([type, value]: [string, string]): [string, string | string[]] => [
      type,
      /^text\/|svg|javascript/.test(type) ? toLines(value) : value,
    ];
    return { output_type: "display_data", data: Object.fromEntries(Object.entries(bundle).map(split)), metadata: {} };
  };
  switch (result.kind) {
    case "figure":
      return figureBundles(result.figure, result.svg).map(display);
    case "table":
      return tableBundles(result.table).map(display);
    case "display":
      return [display(result.data)];
    case "stream":
      return [{ output_type: "stream", name: result.name, text: toLines(result.text) }];
    case "published":
      return [];
  }
}

/** What the kernel wrote to stderr, less the stack frames and the compiled line, which are tslab's own. */
function errorText(results: Result[]): string {
  const text = results.map((result) => (result.kind === "stream" && result.name === "stderr" ? result.text : ""));
  return text
    .join("")
    .replace(/^evalmachine\.<anonymous>:\d+\n.*\n *\^+\n/m, "")
    .replace(/^\s+at .*?( \{)?$\n?/gm, "")
    .trim()
    .slice(-4000);
}

async function runCell(kernel: Kernel, code: string, name: string, options: RunOptions): Promise<Result[]> {
  const results: Result[] = [];
  let characters = 0;
  const execution = new Promise<boolean>((resolve, reject) => {
    const onOutput = (message: Message): void => {
      characters += String(message.content.text ?? "").length;
      if (characters > MAX_CELL_OUTPUT_CHARACTERS) reject(new Error("it printed more than 200 MB"));
      else collect(results, message, (text) => options.onProgress?.(name, text));
    };
    kernel.execute(code, onOutput).then(resolve, reject);
  });
  const ok = await within(options.cellTimeoutS ?? DEFAULT_CELL_TIMEOUT_S, options.signal, execution);
  // tslab calls a cell a success even if a promise that it did not await was rejected.
  const errors = errorText(results);
  if (!ok || /^(UnhandledPromiseRejection|UncaughtException):/m.test(errors)) throw new Error(errors);
  for (const result of results) if (result.kind === "figure") result.svg = await figureSvg(result.figure);
  return results;
}

async function runNotebook(path: string, notebook: Notebook, options: RunOptions): Promise<NotebookRun> {
  const name = basename(path);
  const cells: NotebookCell[] = [];
  const results: Result[][] = [];
  const kernel = await Kernel.start(dirname(path), options.env ?? {});
  let place = "starting the kernel";
  try {
    options.onProgress?.(name, place);
    await within(START_TIMEOUT_S, options.signal, kernel.ready());
    let count = 0;
    for (const [index, cell] of notebook.cells.entries()) {
      const code = cell.cell_type === "code" ? joined(cell.source).trim() : "";
      if (code) options.onProgress?.(name, `cell ${index + 1} of ${notebook.cells.length}`);
      place = `cell ${index + 1} (${code.split("\n")[0].slice(0, 60)})`;
      results.push(code ? await runCell(kernel, joined(cell.source), name, options) : []);
      const outputs = results[index].flatMap(toOutputs);
      cells.push(cell.cell_type === "code" ? { ...cell, outputs, execution_count: code ? ++count : null } : cell);
    }
    return { name, notebook: { ...notebook, cells }, results };
  } catch (error) {
    throw new RunError(`${name}, ${place}: ${(error as Error).message}`);
  } finally {
    await kernel.stop();
  }
}

/**
 * Runs several notebooks at a time, starting with those that have a cell tagged `slow`. The first failure stops them
 * all, and no kernel outlives the call.
 */
export async function runNotebooks(paths: string[], options: RunOptions = {}): Promise<NotebookRun[]> {
  const jobs = paths.map((path, index) => ({ path, index, notebook: readNotebook(path) }));
  const slowness = ({ notebook }: (typeof jobs)[0]): number =>
    Number(notebook.cells.some((cell) => cell.metadata?.tags?.includes("slow")));
  jobs.sort((a, b) => slowness(b) - slowness(a));

  const runs: NotebookRun[] = [];
  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new RunError("interrupted"));
  options.signal?.addEventListener("abort", interrupt);
  const work = async (): Promise<void> => {
    for (let job; !controller.signal.aborted && (job = jobs.shift());) {
      const startMs = performance.now();
      runs[job.index] = await runNotebook(job.path, job.notebook, { ...options, signal: controller.signal });
      options.onDone?.(basename(job.path), (performance.now() - startMs) / 1000);
    }
  };
  const kernels = Math.min(availableParallelism(), MAX_KERNELS);
  await Promise.all(Array.from({ length: kernels }, () => work().catch((error) => controller.abort(error))));
  options.signal?.removeEventListener("abort", interrupt);
  controller.signal.throwIfAborted();
  return runs;
}
