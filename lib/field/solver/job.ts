/** Bookkeeping for a long computation: where the time goes, and pauses in which it can be interrupted. */
import type { Solution } from "./model";

type Phase = keyof Solution["seconds"];

const PAUSE_EVERY_MS = 100;

export class Job {
  readonly seconds: Solution["seconds"] = { groundIntegrals: 0, fill: 0, factorisation: 0, iteration: 0, fields: 0 };
  private lastPause = performance.now();

  constructor(private readonly signal?: AbortSignal) {}

  time<T>(phase: Phase, work: () => T): T {
    const start = performance.now();
    const result = work();
    this.seconds[phase] += (performance.now() - start) / 1000;
    return result;
  }

  /** Lets timers, signals and progress messages through, then throws if the job was aborted. */
  async pause(): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    this.signal?.throwIfAborted();
    this.lastPause = performance.now();
  }

  /** Calls `work` with 0 to `count` − 1, pausing now and then. */
  async repeat(phase: Phase, count: number, work: (i: number) => void): Promise<void> {
    for (let i = 0; i < count;) {
      this.time(phase, () => {
        do work(i++);
        while (i < count && performance.now() - this.lastPause < PAUSE_EVERY_MS);
      });
      if (i < count) await this.pause();
    }
  }
}
