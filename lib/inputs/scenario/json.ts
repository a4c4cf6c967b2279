/** JSON as people edit it. `JSON.parse` alone gives no line for a mistake, and drops the first of two equal keys. */
import { InputError } from "../../base/checks";

export const MAX_BYTES = 2_000_000;
export const MAX_DEPTH = 16;

const TOKEN =
  // eslint-disable-next-line no-control-regex -- JSON forbids these inside a string
  /"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|[{}[\]:,]/y;
const SPACE = /[ \t\r\n]*/y;

/** Reads JSON text, after a byte-order mark if there is one. A mistake is reported with its line. */
export function parseJson(marked: string): unknown {
  if (marked.length > MAX_BYTES) throw new InputError(`a scenario may hold at most ${MAX_BYTES / 1e6} MB`);
  const text = marked.replace(/^\uFEFF/, "");
  let [start, end, token] = [0, 0, ""];

  function advance(): void {
    SPACE.lastIndex = end;
    TOKEN.lastIndex = start = end + SPACE.exec(text)![0].length;
    token = TOKEN.exec(text)?.[0] ?? "";
    end = start + token.length;
  }
  function fail(problem: string): never {
    throw new InputError(`line ${text.slice(0, start).split(/\r\n?|\n/).length}: ${problem}`);
  }
  function expected(what: string): never {
    const rest = text.slice(start, start + 24).split(/[\r\n]/)[0];
    const hint = /^(\/[/*]|#)/.test(rest) ? `. JSON has no comments: use a "note" key` : "";
    fail(`expected ${what}, but found ${start < text.length ? rest : "the end of the file"}${hint}`);
  }
  function key(seen: Set<string>): void {
    if (token[0] !== '"') expected("a key in straight double quotes");
    const name = JSON.parse(token) as string;
    if (seen.has(name)) fail(`the key ${token} appears twice`);
    seen.add(name);
    advance();
    if (token !== ":") expected("a colon");
    advance();
  }
  function value(depth: number): void {
    if (["", ":", ",", "}", "]"].includes(token)) expected("a value, with any text in straight double quotes");
    if (token === "{" || token === "[") {
      if (depth > MAX_DEPTH) fail(`a scenario may be nested at most ${MAX_DEPTH} deep`);
      const close = token === "{" ? "}" : "]";
      const seen = new Set<string>();
      advance();
      for (let first = true; (token as string) !== close; first = false) {
        if (!first) {
          if ((token as string) !== ",") expected(`a comma or ${close}`);
          advance();
          if ((token as string) === close) fail(`remove the comma before ${close}`);
        }
        if (close === "}") key(seen);
        value(depth + 1);
      }
    }
    advance();
  }

  advance();
  value(1);
  if (start < text.length) expected("the end of the file");
  return JSON.parse(text);
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** `services.Amateur radio.bands[2]` */
export function formatPath(path: readonly PropertyKey[]): string {
  const parts = path.map((part, i) => (typeof part === "number" ? `[${part}]` : (i > 0 ? "." : "") + String(part)));
  return parts.join("") || "the scenario";
}
