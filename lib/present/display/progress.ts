/** Long work in a notebook: a line that says how far it is, and a way to stop it. */
import { randomUUID } from "node:crypto";
import { progressText } from "./progress-text";
import { kernelWriter, sendToRunner } from "./send";

export interface ProgressOptions {
  onProgress: (done: number, total: number) => void;
  /** Aborted when the user interrupts the kernel. */
  signal: AbortSignal;
}

const INTERVAL_MS = 250;

/** Runs a long task with a progress line, which is gone when the task ends. */
export async function withProgress<T>(label: string, task: (options: ProgressOptions) => Promise<T>): Promise<T> {
  const transient = { display_id: randomUUID() };
  const write = kernelWriter();
  const startMs = performance.now();
  let shown = false;
  let lastMs = -Infinity;
  const onProgress = (done: number, total: number): void => {
    if (performance.now() - lastMs < INTERVAL_MS) return;
    lastMs = performance.now();
    const text = progressText(label, total > 0 ? Math.min(1, done / total) : 0, (lastMs - startMs) / 1000);
    if (sendToRunner({ kind: "progress", text })) return;
    write?.({ data: { "text/plain": text }, metadata: {}, transient }, shown);
    shown = true;
  };

  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new Error(`${label}: interrupted`));
  // Outside a kernel, a listener would keep Ctrl-C from ending the process. Until a cell first waits, Node's own watchdog
  // holds the signal, and a listener that is added meanwhile would leave the next interrupt to kill the kernel.
  const listening = Promise.resolve().then(() => write && process.on("SIGINT", interrupt));
  try {
    return await task({ onProgress, signal: controller.signal });
  } finally {
    (await listening)?.off("SIGINT", interrupt);
    if (shown) write?.({ data: {}, metadata: {}, transient }, true);
  }
}
