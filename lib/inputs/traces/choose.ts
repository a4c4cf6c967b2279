/** Which of a file's traces is meant. */
import { InputError } from "../../base/checks";
import type { Detector } from "../../limits/masks/overlay";
import type { Table } from "../tables/table";
import { foldName, quoted } from "../tables/words";
import type { Section } from "./bare";
import { axisColumns, findColumns, isFrequency, traceColumns } from "./columns";
import type { OverlayOptions } from "./options";
import { detectorIn, settingOf, type Preamble } from "./preamble";

/** The columns to read. Three of levels are a loop's orientations, and two are the ends of a mask's ranges. */
export interface Chosen {
  table: Table;
  preamble: Preamble;
  frequencies: string[];
  levels: string[];
  /** What the preamble says of the levels' unit. */
  levelUnit?: string;
  detector?: Detector;
}

interface Trace {
  section: Section;
  column: string;
  number: number;
  levelUnit?: string;
  detector?: Detector;
}

function tracesOf(sections: Section[]): Trace[] {
  const traces = sections.flatMap((section) => {
    const columns = section.bare?.levels ?? traceColumns(section.table());
    return columns.map((column, i) => {
      const setting = (name: keyof Preamble): string | undefined =>
        settingOf(section.preamble[name], i, columns.length);
      // "SA Average" is a handheld analyser's average over sweeps, and not its detector.
      const named = /^sa /i.test(column) ? undefined : detectorIn(column);
      const detector = section.bare
        ? (detectorIn(setting("detector")) ?? named)
        : (named ?? detectorIn(setting("detector")));
      return { section, column, levelUnit: setting("levelUnit"), detector };
    });
  });
  // A file that exports traces 1 and 3 keeps those numbers.
  const own = traces.map(({ column }) => Number(/^trace ?(\d+)\b/i.exec(column)?.[1]));
  const isNumbered = !own.includes(NaN) && new Set(own).size === own.length;
  return traces.map((trace, i) => ({ ...trace, number: isNumbered ? own[i] : i + 1 }));
}

function listed(traces: Trace[]): string {
  const shown = traces
    .slice(0, 12)
    .map(({ number, column, detector }) => `${number} for ${quoted(column)}${detector ? ` (${detector})` : ""}`);
  return shown.join(", ") + (traces.length > shown.length ? ` and ${traces.length - shown.length} more` : "");
}

function pick(traces: Trace[], wanted: string, path: string): Trace {
  const squeezed = (text: string): string => foldName(text).replaceAll(" ", "");
  const tests: ((trace: Trace) => boolean)[] = [
    ({ number }) => String(number) === wanted.trim(),
    ({ column }) => squeezed(column) === squeezed(wanted),
    ({ column }) => squeezed(column.replace(/[([][^]*/, "")) === squeezed(wanted),
    ({ column }) =>
      squeezed(wanted) !== "" && ` ${foldName(column)} `.includes(` ${foldName(wanted)} `) && !detectorIn(wanted),
    ({ detector }) => detector !== undefined && detector === detectorIn(wanted),
  ];
  const found = tests.map((test) => traces.filter(test)).find((some) => some.length > 0) ?? [];
  if (found.length === 1) return found[0];
  throw new InputError(
    `${path}: --trace ${quoted(wanted)} names ${found.length || "no"} traces; give ${listed(traces)}`,
  );
}

function wantedTraces(traces: Trace[], wanted: string, path: string): Trace[] {
  const parts = traces.some(({ column }) => column === wanted) ? [wanted] : wanted.split(",");
  const picked = parts.map((part) => pick(traces, part, path));
  if (picked.length === 1) return picked;
  if (picked.length === 3 && new Set(picked).size === 3 && picked.every(({ section }) => section === picked[0].section))
    return picked;
  throw new InputError(
    `--trace takes one trace, or a loop's three orientations that stand side by side; got ${quoted(wanted)}`,
  );
}

/** The detector in a column of that name, if it has one value. */
function detectorColumn(table: Table): Detector | undefined {
  const found = new Set(
    table
      .columnsMatching((name) => /^det(ector)?$/.test(name))
      .flatMap((column) => [...new Set(table.texts(column))])
      .map(detectorIn),
  );
  return found.size === 1 ? [...found][0] : undefined;
}

export function chooseTrace(sections: Section[], path: string, options: OverlayOptions, ranged: boolean): Chosen {
  if (options.trace !== undefined && options.levelColumn !== undefined)
    throw new InputError("give --trace or --level-column, and not both");
  const traces = tracesOf(sections);
  const wanted = options.trace?.toString() ?? (sections[0].bare ? options.levelColumn : undefined);
  const picked = wanted === undefined ? undefined : wantedTraces(traces, wanted, path);
  const several = (): InputError =>
    new InputError(`${path} holds ${traces.length} traces; choose one with --trace: ${listed(traces)}`);
  if (!picked && sections.length > 1) throw several();
  const { preamble, bare, table: open } = picked?.[0].section ?? sections[0];
  const table = open();

  const axes = ranged || picked || options.levelColumn !== undefined ? undefined : axisColumns(table);
  const beside = table.columnsMatching(isFrequency).filter((column) => !axes?.includes(column));
  const frequencies =
    bare?.frequencies.slice(0, ranged ? 2 : 1) ??
    (axes && beside.length === 1 && options.frequencyColumn === undefined
      ? beside
      : findColumns(table, "frequency", options.frequencyColumn, ranged));
  let levels = picked?.map(({ column }) => column) ?? axes;
  if (!levels && options.levelColumn === undefined && traces.length === 1) levels = [traces[0].column];
  if (!levels && !ranged && options.levelColumn === undefined && traces.length > 1) {
    const remedy = `choose one with --trace or --level-column: ${listed(traces)}`;
    const three = traces.length === 3 ? ". If they are a loop's orientations, give --trace 1,2,3" : "";
    throw new InputError(`${path}: ${traces.length} traces could each be the level; ${remedy}${three}`);
  }
  levels ??= findColumns(table, "level", options.levelColumn, frequencies.length === 2);
  if (ranged && levels.length === 3)
    throw new InputError("a mask has one level at each frequency, so --trace takes one trace");
  if (picked && traces.length > 1)
    table.note(`Of ${traces.length} traces, this is ${levels.map(quoted).join(" and ")}.`);

  const trace = traces.find(({ section, column }) => section.table === open && column === levels[0]);
  const detector =
    trace?.detector ??
    (bare ? undefined : (detectorIn(levels[0]) ?? detectorIn(preamble.detector) ?? detectorColumn(table)));
  return { table, preamble, frequencies, levels, levelUnit: trace?.levelUnit ?? preamble.levelUnit, detector };
}
