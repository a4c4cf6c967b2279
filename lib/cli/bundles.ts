/**
 * The commands that are run again and again start from one file each, with its bytecode beside it. Finding and compiling
 * their modules is a large part of a short run. V8 ignores the bytecode of another version.
 */
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";
import { PACKAGE_ROOT } from "../base/files";

export const BUNDLED = ["field", "limit"];

const nameOf = (command: string): string => `${command}-command.js`;
export const bundleOf = (command: string): string => join(PACKAGE_ROOT, "dist/assets", nameOf(command));
/** V8 checks its own version, but not the kind of machine. */
export const bytecodeOf = (command: string): string => `${bundleOf(command)}.${process.platform}-${process.arch}`;

export function compileBundle(command: string, cachedData?: Buffer): Script {
  const source = `(function (module, exports, require) {${readFileSync(bundleOf(command), "utf8")}\n})`;
  // The name goes into the bytecode, which may be published, so it holds no folder.
  return new Script(source, { filename: nameOf(command), cachedData });
}

/** What the command's module exports. */
export function loadBundle(command: string): unknown {
  const bytecode = existsSync(bytecodeOf(command)) ? readFileSync(bytecodeOf(command)) : undefined;
  const bundle = { exports: {} };
  compileBundle(command, bytecode).runInThisContext()(bundle, bundle.exports, createRequire(bundleOf(command)));
  return bundle.exports;
}
