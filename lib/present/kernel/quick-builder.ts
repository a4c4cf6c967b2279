/**
 * A stand-in for the compiler's watch mode, for files that do not change. tslab has that build two whole programs for
 * each cell, and follow every file's dependencies. This builds one, from files that are parsed and resolved once.
 */
import type TypeScript from "typescript";

type Compiler = typeof TypeScript & { bindSourceFile(file: TypeScript.SourceFile, options: object): void };

/** The two files that tslab makes up: the cell, and the declarations of those before it. */
const MADE_UP = /__(tslab|prev)__\.(d\.)?ts$/;

function remembered<T>(work: (path: string) => T): (path: string) => T {
  const known = new Map<string, T>();
  return (path) => (known.has(path) ? known : known.set(path, work(path))).get(path) as T;
}

export function quickWatchProgram(
  compiler: typeof TypeScript,
  watchHost: TypeScript.WatchCompilerHostOfFilesAndCompilerOptions<TypeScript.BuilderProgram>,
): { close(): void } {
  const ts = compiler as Compiler;
  const { rootFiles, options } = watchHost;
  const parsed = new Map<string, TypeScript.SourceFile | undefined>();
  const getSourceFile = (path: string): TypeScript.SourceFile | undefined => {
    if (parsed.has(path)) return parsed.get(path);
    const text = watchHost.readFile(path);
    const file = text === undefined ? undefined : ts.createSourceFile(path, text, options.target!);
    // tslab reads a cell's names before it asks for a program.
    if (file && MADE_UP.test(path)) ts.bindSourceFile(file, options);
    parsed.set(path, file);
    return file;
  };
  const folder = watchHost.getCurrentDirectory();
  const resolutions = ts.createModuleResolutionCache(folder, (name) => name, options);
  const host: TypeScript.CompilerHost = {
    ...ts.createCompilerHost(options),
    getSourceFile,
    getCurrentDirectory: () => folder,
    readFile: remembered((path) => watchHost.readFile(path)),
    fileExists: remembered((path) => watchHost.fileExists(path)),
    directoryExists: remembered((path) => watchHost.directoryExists!(path)),
    realpath: remembered((path) => watchHost.realpath!(path)),
    getModuleResolutionCache: () => resolutions,
    resolveModuleNameLiterals: (names, from) =>
      names.map(({ text }) => ts.resolveModuleName(text, from, options, host, resolutions)),
  };

  let last: TypeScript.Program | undefined;
  const rebuild = (): void => {
    for (const path of rootFiles) parsed.delete(path);
    let program: TypeScript.Program | undefined;
    const getProgram = (): TypeScript.Program => (last = program ??= ts.createProgram(rootFiles, options, host, last));
    watchHost.afterProgramCreate!({
      getSourceFile,
      getProgram,
      getAllDependencies: () =>
        getProgram()
          .getSourceFiles()
          .map(({ fileName }) => fileName),
      emit: (...args) => getProgram().emit(...args),
    } as Partial<TypeScript.BuilderProgram> as TypeScript.BuilderProgram);
  };
  let timer: unknown;
  const changed = (): void => {
    if (timer) watchHost.clearTimeout!(timer);
    timer = watchHost.setTimeout!(() => ((timer = undefined), rebuild()), 0);
  };
  for (const path of rootFiles) watchHost.watchFile(path, changed);
  rebuild();
  return { close: () => {} };
}
