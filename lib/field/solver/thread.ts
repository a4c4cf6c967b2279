/** `solveBand` on a worker thread, which runs this same file. */
import { join } from "node:path";
import { Worker, parentPort, workerData } from "node:worker_threads";
import { ConvergenceError, InputError } from "../../base/checks";
import { PACKAGE_ROOT } from "../../base/files";
import { runsByMesh, solveBand } from "./band";
import type { FieldModel, Solution, SolveOptions } from "./model";

/** An error loses its class on the way between threads, but keeps its name. */
function revived(error: Error): Error {
  const kind = [InputError, ConvergenceError].find(({ name }) => name === error.name);
  return kind ? new kind(error.message) : error;
}

export function solveInThread(model: FieldModel, { signal, onProgress, ...options }: SolveOptions): Promise<Solution> {
  delete options.onAdvance;
  return new Promise((resolve, reject) => {
    const file = join(PACKAGE_ROOT, "dist/field/solver/thread.js");
    const worker = new Worker(file, { workerData: { model, options }, execArgv: [] });
    const fail = (reason: unknown): void => {
      reject(reason);
      void worker.terminate();
    };
    signal?.addEventListener("abort", () => fail(signal.reason));
    worker.on("error", (error: Error) => fail(revived(error)));
    worker.on("message", (message: number | Solution) => {
      try {
        if (typeof message === "number") onProgress?.(message, options.frequenciesHz.length);
        else resolve(message);
      } catch (error) {
        fail(error);
      }
    });
  });
}

if (require.main === module) {
  const { model, options } = workerData as { model: FieldModel; options: SolveOptions };
  const post = (message: number | Solution): void => parentPort!.postMessage(message);
  void solveBand(model, { ...options, onProgress: post }, runsByMesh(model, options.frequenciesHz)).then(post);
}
