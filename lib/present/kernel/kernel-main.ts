/** Starts the tslab kernel: `node kernel-main.js CONNECTION_FILE`. Our runner and Jupyter both use it. */
import { Worker } from "node:worker_threads";
import { Publisher, Router } from "zeromq";
import { RUNNER_VARIABLE } from "../display/outputs";
import { adaptCompiler, installConverter } from "./kernel-compiler";
import { adaptMessages } from "./kernel-messages";
import { lendPackages } from "./packages";

// tslab takes requests while its sockets are still being bound, and one that comes too early is never answered.
Object.defineProperty(Router.prototype, "bind", { value: Router.prototype.bindSync });
Object.defineProperty(Publisher.prototype, "bind", {
  value(this: Publisher, address: string) {
    // tslab sends without waiting. After 512 sends in a row zeromq would defer one and refuse the next, so a cell that
    // prints in a loop would lose its output. A socket with no timeout never defers.
    this.sendTimeout = 0;
    this.sendHighWaterMark = 0;
    this.bindSync(address);
  },
});

// A runner that is killed outright cannot stop us, and a cell may be in an endless loop, so a thread keeps watch.
const runner = Number(process.env[RUNNER_VARIABLE]);
if (runner) {
  const watch = `setInterval(() => {
    try { process.kill(${runner}, 0); } catch { process.kill(process.pid, "SIGKILL"); }
  }, 500)`;
  new Worker(watch, { eval: true }).unref();
}

const folder = process.cwd();
const createConverter = adaptCompiler({ folder, paths: lendPackages(folder), skipDocComments: Boolean(runner) });
installConverter(createConverter, adaptMessages(), !runner);
// eslint-disable-next-line @typescript-eslint/no-require-imports -- tslab must load after its compiler is adapted
const { startKernel } = require("tslab/dist/main") as typeof import("tslab/dist/main");
startKernel({ configPath: process.argv[2], enableFindLocal: false });
