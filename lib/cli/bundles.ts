/** The commands that are run again and again, and so start from one file. Finding their modules takes a tenth of a run. */
import { join } from "node:path";
import { PACKAGE_ROOT } from "../base/files";

export const BUNDLED = ["field", "limit"];

export const bundleOf = (command: string): string => join(PACKAGE_ROOT, `dist/assets/${command}-command.js`);
