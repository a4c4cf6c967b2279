/** Argument checks for the public boundary. Each message names the argument and its range. */

/** The caller's input is wrong. The command line prints the message alone and exits with 2. */
export class InputError extends Error {
  override name = "InputError";
}

/** A numerical method did not reach its tolerance, so there is no result to trust. */
export class ConvergenceError extends Error {
  override name = "ConvergenceError";
}

/** Throws unless `value` is a finite number that `accepts` allows. `range` completes "`name` must be …". */
export function requireNumber(name: string, value: number, range: string, accepts: (value: number) => boolean): void {
  if (Number.isFinite(value) && accepts(value)) return;
  const shown = typeof value === "number" ? String(value) : JSON.stringify(value);
  throw new InputError(`${name} must be ${range}; got ${shown}`);
}

export function requireFinite(name: string, value: number): void {
  requireNumber(name, value, "a finite number", () => true);
}

export function requirePositive(name: string, value: number): void {
  requireNumber(name, value, "a finite number above 0", (v) => v > 0);
}

export function requireNonNegative(name: string, value: number): void {
  requireNumber(name, value, "a finite number, 0 or above", (v) => v >= 0);
}

export function requireFraction(name: string, value: number): void {
  requireNumber(name, value, "in (0, 1]", (v) => v > 0 && v <= 1);
}

/** Both ends are allowed. */
export function requireRange(name: string, value: number, low: number, high: number, unit = ""): void {
  requireNumber(name, value, `from ${low} to ${high} ${unit}`.trimEnd(), (v) => v >= low && v <= high);
}

/** Both ends are allowed. */
export function requireInteger(name: string, value: number, low: number, high: number): void {
  requireNumber(name, value, `a whole number from ${low} to ${high}`, (v) => v % 1 === 0 && v >= low && v <= high);
}
