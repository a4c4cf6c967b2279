/**
 * How a report learns which files its notebooks read, and how `verify` makes them read its copies instead. The kernels
 * are other processes, so both go through the environment.
 */
import { createHash } from "node:crypto";
import { appendFileSync } from "node:fs";
import { resolve } from "node:path";

/** Names a file that gets one line of JSON, a `FileRead`, for each read. */
export const LOG_VARIABLE = "WPT_LIMITS_INPUT_LOG";
/** Holds a JSON object: for a path as a notebook gives it, the path to read instead. */
export const REDIRECT_VARIABLE = "WPT_LIMITS_INPUT_REDIRECT";

export interface FileRead {
  /** As the caller gave it. */
  given: string;
  absolute: string;
  sha256: string;
}

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

export function redirected(path: string): string {
  const redirects = JSON.parse(process.env[REDIRECT_VARIABLE] ?? "{}") as Record<string, string>;
  return Object.hasOwn(redirects, path) ? redirects[path] : path;
}

export function logRead(path: string, bytes: Uint8Array): void {
  const log = process.env[LOG_VARIABLE];
  if (!log) return;
  const read: FileRead = { given: path, absolute: resolve(path), sha256: sha256(bytes) };
  appendFileSync(log, `${JSON.stringify(read)}\n`);
}
