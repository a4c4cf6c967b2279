/** Changes to how tslab answers: it takes compiled cells and interrupts as messages, and words failures for people. */
import { createRequire } from "node:module";
import type { Compiled } from "./kernel-compiler";

const requireInTslab = createRequire(require.resolve("tslab"));

type Method = (this: never, ...args: never[]) => unknown;

function wrap<T extends Method>(owner: Record<string, T>, name: string, wrapper: (original: T) => T): void {
  owner[name] = wrapper(owner[name]);
}

/** A stack says nothing of bad input or of an interrupt, and frames within Node and tslab say nothing of any fault. */
function worded(thrown: unknown): unknown {
  if (!(thrown instanceof Error)) return thrown;
  if (/^Interrupted asynchronously$|: interrupted$|^Script execution was interrupted/.test(thrown.message)) {
    return "Interrupted.";
  }
  if (thrown.name === "InputError") return `InputError: ${thrown.message}`;
  const stack = (thrown.stack ?? String(thrown))
    .replace(/^evalmachine\.<anonymous>:\d+\n.*\n *\^+\n\n?/, "")
    .replace(/\n +at .*(node:|[\\/]tslab[\\/]|kernel-messages|evalmachine).*/g, "");
  return thrown.cause === undefined ? stack : `${stack}\nCaused by: ${worded(thrown.cause)}`;
}

/** Must be called before tslab's kernel starts. Gives what the runner sent with the cell that is running. */
export function adaptMessages(): () => Compiled | undefined {
  const { JupyterHandlerImpl, ZmqServer } = requireInTslab("./jupyter");
  let compiled: Compiled | undefined;

  type Execute = (this: unknown, request: { compiled?: Compiled }, ...rest: unknown[]) => unknown;
  wrap<Execute>(JupyterHandlerImpl.prototype, "handleExecuteImpl", (execute) => {
    return function (request, ...rest) {
      compiled = request.compiled;
      return execute.call(this, request, ...rest);
    };
  });
  type Metadata = (source: string) => object;
  wrap<Metadata>(requireInTslab("./metadata"), "getCodeMetadata", (read) => (source) => (compiled ? {} : read(source)));

  type Create = (folder: string, converters: unknown, log: Pick<Console, "log" | "error">) => unknown;
  wrap<Create>(requireInTslab("./executor"), "createExecutor", (create) => (folder, converters, { log, error }) => {
    return create(folder, converters, { log, error: (...args) => error(...args.map(worded)) });
  });

  // Windows has no SIGINT to send, so there Jupyter asks by message. tslab would check it, and then only complain.
  type Server = { publishStatus(status: string, request: Request): void; control: unknown; connInfo: { key: string } };
  type Request = { header: { msg_type: string }; createReply(): Request; signAndSend(key: string, to: unknown): void };
  wrap<Server["publishStatus"]>(ZmqServer.prototype, "publishStatus", (publish) => {
    return function (this: Server, status, request) {
      publish.call(this, status, request);
      if (status !== "busy" || request.header.msg_type !== "interrupt_request") return;
      const reply = Object.assign(request.createReply(), { content: { status: "ok" } });
      reply.header.msg_type = "interrupt_reply";
      reply.signAndSend(this.connInfo.key, this.control);
      process.emit("SIGINT", "SIGINT");
    };
  });
  wrap<Console["warn"]>(console as never, "warn", (warn) => (...args) => {
    if (args[0] !== "unknown msg_type: interrupt_request") warn(...args);
  });
  return () => compiled;
}
