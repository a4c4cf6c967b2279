// Pad pairs with ferrite, shields and a chassis, over soil: the `field` command as a whole process.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatTable } from "../../lib/cli/terminal";
import { CLI, ROOT, scratchFolder } from "../helpers";
import { measure, middleOf, verdict } from "./measure";

const WORK = [
  { name: "85 kHz", args: ["--frequency", "85kHz"], runs: 3, seconds: 3 },
  { name: "sweep", args: [], runs: 1, seconds: 15 },
];
const MOST_MB = 1000;

const example = (shape) => join(ROOT, "data/chargers", `${shape}.json`);

/** A permeability that changes with frequency changes the ferrite's block at each. The rows are invented. */
function withTable(shape) {
  const scenario = JSON.parse(readFileSync(example(shape), "utf8"));
  for (const side of ["transmitter", "receiver"]) {
    scenario.charger[side].ferrite.relativePermeability = [
      { frequency: "9 kHz", relativePermeability: 2000, lossTangent: 0.01 },
      { frequency: "1 MHz", relativePermeability: 2000, lossTangent: 0.1 },
      { frequency: "30 MHz", relativePermeability: 20, lossTangent: 5 },
    ];
  }
  const file = join(scratchFolder(), "table.json");
  writeFileSync(file, JSON.stringify(scenario));
  return file;
}

const pads = [
  ...["circular", "rectangular", "double-d"].map((shape) => [shape, example(shape)]),
  ["rectangular, μ from a table", withTable("rectangular")],
];
const rows = pads.flatMap(([pad, file]) =>
  WORK.map(({ name, args, runs, seconds }) => {
    const middle = middleOf(runs, () => measure(process.execPath, [CLI, "field", file, "--json", ...args]));
    const { unknowns, frequencies } = JSON.parse(middle.stdout);
    const met = middle.seconds <= seconds && middle.peakMB <= MOST_MB;
    const figures = [unknowns, frequencies.length, middle.seconds.toFixed(2), middle.peakMB.toFixed(0)].map(String);
    return [`${pad}, ${name}`, ...figures, verdict(`${seconds} s and 1 GB`, met)];
  }),
);
console.log(formatTable([["work", "unknowns", "frequencies", "s", "MB", "target"], ...rows]));
