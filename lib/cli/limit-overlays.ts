/** The options of `wpt-limits limit` for a mask and a spectrum, and reading what they name. */
import type { Command } from "commander";
import { existsSync } from "node:fs";
import { InputError } from "../base/checks";
import { describeAccount } from "../inputs/tables/account";
import { readOverlay, type OverlayFile, type OverlayOptions } from "../inputs/traces/read";
import { isMaskName, MASK_NAMES, namedMask } from "../limits/masks/named";
import type { Overlays } from "../study/assess";
import { addTableOptions } from "./table-options";
import { numberOption } from "./terminal";

export interface OverlayFlags extends OverlayOptions {
  mask?: string;
  maskPower?: number;
  maskDistance?: number;
  spectrum?: string;
  distance?: number;
}

const FILE_GROUP = "Options for the spectrum's file, or without a spectrum for the mask's:";

export function addOverlayOptions(command: Command): Command {
  command
    .optionsGroup("Options to compare with the limits:")
    .option("--mask <name or file>", `a limit mask: ${MASK_NAMES.join(", ")}, or a CSV or xlsx file`)
    .option("--mask-power <watts>", "for fcc-18.305, the RF power of non-consumer equipment", numberOption)
    .option("--mask-distance <metres>", "where a mask's file holds, beside a spectrum, unless it says", numberOption)
    .option("--spectrum <file>", "a measured spectrum: CSV, xlsx, or a receiver's or an analyser's export")
    .optionsGroup(FILE_GROUP)
    .option("--distance <metres>", "where its levels hold, unless the file says", numberOption)
    .option("--trace <which>", "one of several traces, by number, name or detector; 1,2,3 for a loop's orientations")
    .option("--detector <name>", "peak, quasi-peak, rms, average or sample, unless the file says")
    .option("--antenna-factor <file>", "turns a level at the connector, in dBm or dBuV, into a field")
    .option("--antenna-factor-unit <unit>", "dB(S/m), dB(pT/uV), or dB/m for a loop's factor with 51.5 dB added")
    .option("--cable-loss <dB or file>", "is added to the levels")
    .option("--frequency-column <name>", "(default: detected)")
    .option("--frequency-unit <unit>", "Hz, kHz or MHz, unless the file says")
    .option("--level-column <name>", "(default: detected)")
    .option("--level-unit <unit>", "dBuA/m, dBpT, dBm, dBuV, or dBuV/m for a loop's reading with 51.5 dB added");
  return addTableOptions(command);
}

/** The mask's file, if it is one. A name comes before a file of that name, which "./" reaches. */
export function maskPath({ mask }: OverlayFlags): string | undefined {
  return mask === undefined || isMaskName(mask) ? undefined : mask;
}

function requireUse(flags: OverlayFlags, command: Command): void {
  const { mask, spectrum, maskPower, maskDistance } = flags;
  const file = maskPath(flags);
  const idle = command.options.find(
    (option) => option.helpGroupHeading === FILE_GROUP && command.getOptionValue(option.attributeName()) !== undefined,
  );
  const fail = (message: string): never => {
    throw new InputError(message);
  };
  if (idle && (file ?? spectrum) === undefined)
    fail(
      mask === undefined
        ? `${idle.long} needs --mask or --spectrum`
        : `${idle.long} is for a file, and ${mask} states its own distances and units`,
    );
  if (maskPower !== undefined && mask !== "fcc-18.305") fail("--mask-power needs --mask fcc-18.305");
  if (maskDistance !== undefined && file === undefined) fail("--mask-distance needs --mask with a file");
  if (maskDistance !== undefined && spectrum === undefined && flags.distance !== undefined)
    fail("give --distance or --mask-distance, and not both");
  if (file !== undefined && !existsSync(file))
    fail(`cannot read ${file}: no such file or folder. The named masks are ${MASK_NAMES.join(", ")}`);
}

async function read(...args: Parameters<typeof readOverlay>): Promise<OverlayFile> {
  const overlay = await readOverlay(...args);
  console.error(describeAccount(overlay.account).join("\n"));
  return overlay;
}

export async function loadOverlays(flags: OverlayFlags, command: Command): Promise<Overlays> {
  requireUse(flags, command);
  const options = { ...flags, distanceM: flags.distance };
  const spectrum = flags.spectrum === undefined ? undefined : await read(flags.spectrum, "spectrum", options);
  if (flags.mask === undefined) return { spectrum };
  if (isMaskName(flags.mask)) return { spectrum, mask: namedMask(flags.mask, { powerW: flags.maskPower }) };
  if (!spectrum)
    return { mask: await read(flags.mask, "mask", { ...options, distanceM: flags.maskDistance ?? flags.distance }) };
  const mask = await read(flags.mask, "mask", { distanceM: flags.maskDistance }).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    const message = error.message.replaceAll("--distance", "--mask-distance");
    const hint = /--(?!mask-)/.test(message)
      ? ". Beside a spectrum those options are the spectrum's, so mend the mask's header"
      : "";
    throw new InputError(message + hint);
  });
  return { spectrum, mask };
}
