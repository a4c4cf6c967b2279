/** `wpt-limits limit`: a scenario's limits, the trials that test them, and the margins of a mask or a spectrum. */
import { Option, type Command } from "commander";
import { resolve } from "node:path";
import { InputError } from "../base/checks";
import { limitFigure } from "../present/plots/limit/limit";
import { writeAtomically } from "../base/files";
import { LIMIT_CAVEAT, limitBudget } from "../limits/budget";
import { channelsToExamine, computeLimits } from "../limits/curves";
import { simulateManyChargers } from "../limits/many-chargers";
import { computeMargins } from "../limits/margins";
import { simulateInterference } from "../limits/monte-carlo";
import type { OverlayFile, OverlayOptions } from "../inputs/traces/read";
import { figureCsv } from "../present/report/csv";
import { editScenario } from "../inputs/scenario/edit";
import { limitProfile } from "../study/limits";
import { loadScenario } from "../inputs/scenario/load";
import { requireStudy } from "../inputs/scenario/parse";
import type { Scenario } from "../inputs/scenario/types";
import { describeAccount } from "../inputs/tables/account";
import { parseFrequency } from "../base/units";
import { limitText, type LimitResult } from "./limit-text";
import { withTerminalProgress } from "./progress";
import { addTableOptions } from "./table-options";
import { numberOption, print } from "./terminal";

interface Options extends OverlayOptions {
  json?: boolean;
  at?: string[];
  trials?: number;
  seed?: number;
  probability?: number;
  monteCarlo: boolean;
  inputs?: boolean;
  csv?: string;
  svg?: string;
  mask?: string;
  spectrum?: string;
  distance?: number;
}

/** The options go through the scenario, so that they are checked like its values and listed among its inputs. */
function withOptions(scenario: Scenario, { at, trials, seed, probability }: Options): Scenario {
  const changes = Object.entries({
    examineAt: at?.map((text) => `${parseFrequency(text)} Hz`),
    "monteCarlo.trials": trials,
    "monteCarlo.seed": seed,
    "monteCarlo.probability": probability,
  });
  const given = changes.filter(([, value]) => value !== undefined);
  const source = "assumption: given on the command line";
  return editScenario(scenario, Object.fromEntries(given.map(([path, value]) => [path, { value, source }])));
}

async function loadOverlay(options: Options): Promise<OverlayFile | undefined> {
  const path = options.mask ?? options.spectrum;
  if (path === undefined) return undefined;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- polars is slow to load
  const { readOverlay } = require("../inputs/traces/read") as typeof import("../inputs/traces/read");
  const kind = options.mask === undefined ? "spectrum" : "mask";
  const overlay = await readOverlay(path, kind, { ...options, distanceM: options.distance });
  console.error(describeAccount(overlay.account).join("\n"));
  return overlay;
}

async function analyse(scenario: Scenario, overlay: OverlayFile | undefined, trials: boolean): Promise<LimitResult> {
  const study = requireStudy(scenario);
  const profile = await withTerminalProgress("Simulating the field", (run) =>
    limitProfile(scenario, { ...run, overlay }),
  );
  const limits = computeLimits(study, profile);
  const margins = overlay && { ...computeMargins(study, overlay, profile), input: overlay.account };
  const channels = channelsToExamine(limits, study.examineAtHz);
  const examined = await withTerminalProgress("Running trials", async ({ onProgress }) =>
    channels.map((channel, done) => {
      onProgress?.(done, channels.length);
      return {
        ...limitBudget(study, channel, profile),
        monteCarlo: trials ? simulateInterference(study, channel, profile) : null,
        manyChargers: trials ? simulateManyChargers(study, channel, profile) : null,
      };
    }),
  );
  const { title = null, inputs } = scenario;
  return { title, caveat: LIMIT_CAVEAT, ...limits, examined, margins: margins ?? null, inputs };
}

async function writeFiles(result: LimitResult, { csv, svg }: Options): Promise<void> {
  if (csv === undefined && svg === undefined) return;
  const figure = limitFigure(result, { overlays: result.margins ? [result.margins] : [] });
  if (csv !== undefined) writeAtomically(csv, figureCsv(figure));
  if (svg === undefined) return;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- so is plotly
  const { figureSvg } = require("../present/display/svg") as typeof import("../present/display/svg");
  writeAtomically(svg, await figureSvg(figure));
}

function requireDistinct(...paths: (string | undefined)[]): void {
  const given = paths.flatMap((path) => (path === undefined ? [] : [resolve(path)]));
  const twice = given.find((path, i) => given.indexOf(path) !== i);
  if (twice) throw new InputError(`${twice} is named twice; each input and output needs a file of its own`);
}

const OVERLAY_GROUP = "Options for a mask or a spectrum:";

async function run(path: string, options: Options, command: Command): Promise<void> {
  const overlayPath = options.mask ?? options.spectrum;
  const idle = command.options.find(
    (option) =>
      option.helpGroupHeading === OVERLAY_GROUP && command.getOptionValue(option.attributeName()) !== undefined,
  );
  if (idle && overlayPath === undefined) throw new InputError(`${idle.long} needs --mask or --spectrum`);
  requireDistinct(path, overlayPath, options.csv, options.svg);
  const scenario = withOptions(loadScenario(path), options);
  const result = await analyse(scenario, await loadOverlay(options), options.monteCarlo);
  await writeFiles(result, options);
  for (const note of [...result.notes, ...(result.margins?.notes ?? [])]) console.error(note);
  print(options, result, () => limitText(result, options));
}

export function define(command: Command): void {
  command
    .argument("<scenario>", "a scenario file, such as data/scenario.json")
    .option(
      "--at <frequency>",
      "where to break the limit down and test it; may be repeated (default: each service's strictest harmonic)",
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .option("--trials <count>", "replaces the scenario's monteCarlo.trials", numberOption)
    .option("--seed <number>", "replaces its monteCarlo.seed", numberOption)
    .option("--probability <share>", "replaces its monteCarlo.probability of interference, in (0, 1)", numberOption)
    .addOption(new Option("--no-monte-carlo", "give the closed form only").conflicts(["trials", "seed", "probability"]))
    .option("--inputs", "list every input with its source")
    .option("--csv <file>", "write the limits and margins as CSV")
    .option("--svg <file>", "draw the limits, with any mask or spectrum")
    .optionsGroup(OVERLAY_GROUP)
    .addOption(new Option("--mask <file>", "a limit mask to compare, as CSV or xlsx").conflicts("spectrum"))
    .option("--spectrum <file>", "a measured spectrum to compare, as CSV or xlsx")
    .option("--distance <metres>", "where its levels hold, unless the file says", numberOption)
    .option("--frequency-column <name>", "(default: detected)")
    .option("--frequency-unit <unit>", "Hz, kHz or MHz, unless the file says")
    .option("--level-column <name>", "(default: detected)")
    .option("--level-unit <unit>", "dBuA/m, dBpT, or dBuV/m for a loop antenna's reading with 51.5 dB added");
  addTableOptions(command)
    .addHelpText(
      "after",
      `
Examples:
  wpt-limits limit data/scenario.json --at 1MHz
  wpt-limits limit data/scenario.json --spectrum measured.csv --distance 3 --svg margins.svg`,
    )
    .action(run);
}
