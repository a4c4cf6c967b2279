/** `wpt-limits field`: currents and fields of a scenario or a NEC-2 deck. */
import { Option, type Command } from "commander";
import { InputError } from "../base/checks";
import { requireFrequency } from "../field/space";
import { solveSource } from "../study/simulation/source";
import { parseFrequency } from "../base/units";
import { readProblem } from "./field-input";
import { describeFields, fieldResult } from "./field-output";
import { withTerminalProgress } from "./progress";
import { print } from "./terminal";

interface Options {
  json?: boolean;
  method: "fast" | "direct";
  frequency?: string[];
  currents?: boolean;
}

async function run(path: string, options: Options): Promise<void> {
  const chosenHz = options.frequency?.flatMap((list) => list.split(/(?<=hz),/i)).map(parseFrequency);
  chosenHz?.forEach((frequencyHz) => requireFrequency("--frequency", frequencyHz));
  const problem = readProblem(path);
  const frequenciesHz = chosenHz ?? problem.frequenciesHz;
  const { method, currents } = options;
  const request = { frequenciesHz, pointsM: problem.pointsM, method, currents };
  // Nothing is written to disk, so Ctrl-C is left to end the process at once.
  const solution = await withTerminalProgress("Solving", (run) =>
    solveSource(problem.source, { ...request, ...run }),
  ).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  });
  for (const notice of problem.notices) console.error(`notice: ${notice}`);
  const result = fieldResult(problem, solution);
  print(options, result, () => describeFields(result));
}

export function define(command: Command): void {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  command
    .argument("<file>", "a scenario (JSON) or a NEC-2 deck")
    .option("--frequency <f>", "solve at this frequency instead of the file's, such as 1MHz; may be repeated", collect)
    .addOption(
      new Option("--method <name>", "fast shares factorisations between frequencies; direct factorises at each")
        .choices(["fast", "direct"])
        .default("fast"),
    )
    .option("--currents", "also give the current on every wire segment and plate cell")
    .addHelpText(
      "after",
      `
Examples:
  wpt-limits field data/scenario.json
  wpt-limits field coil.nec --frequency 85kHz --frequency 1MHz --json`,
    )
    .action(run);
}
