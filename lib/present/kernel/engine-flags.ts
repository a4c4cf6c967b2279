/** Settings of V8 for a report, during which its background work competes with the notebooks for the cores. */

/** Node 20 optimises much code that is hardly used, unless it is told to wait. Later versions lack the flag. */
export const LATE_OPTIMISING = process.version.startsWith("v20.") ? ["--interrupt-budget=500000"] : [];

/** A kernel is short-lived, and would collect its garbage many times while its heap grew to these sizes, in MB. */
export const ROOMY_HEAP = ["--min-semi-space-size=16", "--initial-old-space-size=256"];
