/** Progress of a simulation, on standard error. */
import type { RunOptions } from "../simulation/run";

const LOG_INTERVAL_MS = 5000;

/** A terminal gets one line that is rewritten and then cleared. A log gets a line every few seconds. */
export async function withTerminalProgress<T>(label: string, task: (options: RunOptions) => Promise<T>): Promise<T> {
  const { stderr } = process;
  let loggedMs = performance.now();
  const onProgress = (done: number, total: number): void => {
    const text = `${label}: ${Math.floor((100 * done) / total)} %`;
    if (stderr.isTTY) stderr.write(`\r\x1b[K${text}`);
    else if (performance.now() - loggedMs > LOG_INTERVAL_MS) {
      stderr.write(`${text}\n`);
      loggedMs = performance.now();
    }
  };
  try {
    return await task({ onProgress });
  } finally {
    if (stderr.isTTY) stderr.write("\r\x1b[K");
  }
}
