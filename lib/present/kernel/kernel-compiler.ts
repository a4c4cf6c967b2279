/** Changes to how tslab compiles a cell. They halve a kernel's start, and mend two kinds of valid code that it breaks. */
import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";
import type { Converter, ConverterOptions } from "tslab/dist/converter";
import type TypeScript from "typescript";

type Compiler = typeof TypeScript;

interface CompilerSettings {
  /** As in tsconfig.json. */
  paths: Record<string, string[]>;
  /** Only Jupyter's help pop-ups need the comments of declaration files, which are slow to parse. */
  skipDocComments: boolean;
}

const requireInTslab = createRequire(require.resolve("tslab"));
const COMPILER = "@tslab/typescript-for-tslab";

/** Gives tslab a compiler that loads Node's types alone, where it would load every `@types` package in sight. */
function loadCompiler({ paths, skipDocComments }: CompilerSettings): Compiler {
  const ts = requireInTslab(COMPILER) as Compiler;
  const createHost = ts.createWatchCompilerHost as (...args: unknown[]) => unknown;
  (require.cache[requireInTslab.resolve(COMPILER)] as NodeJS.Module).exports = {
    ...ts,
    __esModule: true,
    createWatchCompilerHost: (files: string[], options: object, ...rest: unknown[]) =>
      createHost(files, { ...options, types: ["node"], paths, pathsBasePath: process.cwd() }, ...rest),
  };
  const { readFile } = ts.sys;
  if (skipDocComments) {
    ts.sys.readFile = (path, encoding) => {
      const text = readFile(path, encoding);
      return path.endsWith(".d.ts") ? text?.replace(/^[ \t]*\/\*\*[^]*?\*\//gm, "") : text;
    };
  }
  return ts;
}

/**
 * tslab turns a name from an earlier cell into `exports.name`. It misses the `a` of `{ a }`, and wrongly takes the `a`
 * of `const { a: b } = earlier`. So the first becomes `{ a: a }`, and the second `{ "a": b }`.
 */
function spelledOut(ts: Compiler, source: string): string {
  const edits: [name: TypeScript.Identifier, text: string][] = [];
  const visit = (node: TypeScript.Node): void => {
    if (ts.isShorthandPropertyAssignment(node)) edits.push([node.name, `${node.name.text}: ${node.name.text}`]);
    if (ts.isBindingElement(node) && node.propertyName && ts.isIdentifier(node.propertyName)) {
      edits.push([node.propertyName, `"${node.propertyName.text}"`]);
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("cell.ts", source, ts.ScriptTarget.Latest, true));
  return edits.reduceRight(
    (code, [name, text]) => code.slice(0, name.getStart()) + text + code.slice(name.end),
    source,
  );
}

/** The compiler's work is over before V8's optimiser could repay its cost. The cells' own code is optimised as usual. */
function unoptimised<T>(work: () => T): T {
  setFlagsFromString("--no-opt");
  try {
    return work();
  } finally {
    setFlagsFromString("--opt");
  }
}

/** Must be called before tslab is loaded. */
export function adaptCompiler(settings: CompilerSettings): void {
  const ts = loadCompiler(settings);
  const converters = requireInTslab("./converter") as { createConverter: (options?: ConverterOptions) => Converter };
  const { createConverter } = converters;
  converters.createConverter = (options) => {
    const converter = unoptimised(() => createConverter(options));
    const convert: Converter["convert"] = (earlier, source) => {
      const result = converter.convert(earlier, spelledOut(ts, source));
      // Errors must point into the cell as it was written.
      return result.diagnostics.length > 0 ? converter.convert(earlier, source) : result;
    };
    return { ...converter, convert: (earlier, source) => unoptimised(() => convert(earlier, source)) };
  };
}
