// The package has a CommonJS build, but marks its declarations as ESM only, which "module": "Node16" refuses to import.
declare module "simple-statistics" {
  // prettier-ignore
  const statistics: typeof import("../../node_modules/simple-statistics/index.js", { with: { "resolution-mode": "import" } });
  export = statistics;
}
