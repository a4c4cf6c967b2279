/** Reading and writing files, with messages that a user can act on. */
import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "./checks";
import { logRead, redirected } from "./input-log";

/** The folder that holds package.json, in a checkout and in an installed package alike. */
export const PACKAGE_ROOT = join(__dirname, "../..");

const REASONS: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "part of the path is not a folder",
  EEXIST: "part of the path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
};

/** Why a file operation failed, in plain words. */
export function reason(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

/** The bytes of a user's file. A file over `maxBytes` is refused before it is read. */
export function readUserFile(path: string, maxBytes: number): Buffer {
  try {
    const source = redirected(path);
    const { size } = statSync(source);
    const megabytes = (bytes: number): number => Math.ceil(bytes / 1e5) / 10;
    if (size > maxBytes) throw new Error(`it holds ${megabytes(size)} MB, and the limit is ${megabytes(maxBytes)} MB`);
    const bytes = readFileSync(source);
    logRead(source, bytes);
    return bytes;
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${reason(error)}`);
  }
}

/** Replaces `path` in one step, so that a reader finds the old content or the new and never a part. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(draft, content);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${reason(error)}`);
  }
}
