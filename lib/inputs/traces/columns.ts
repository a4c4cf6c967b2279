/** Finding the frequencies, levels and distance of a mask or a spectrum in a table. */
import { InputError } from "../../base/checks";
import { markEvidence, type DecimalMark } from "../tables/numbers";
import type { Table } from "../tables/table";
import { foldName, plainText, quoted, quotedList } from "../tables/words";
import { FREQUENCY_UNITS, unitsIn, type Unit } from "./units";

/** The words for the two ends of a range. A lower and an upper level are two curves, and not the ends of one. */
const ENDS = {
  frequency: [/\b(start|from|begin|lower|low|min)\b|開始|下限/, /\b(stop|to|end|upper|high|max)\b|終了|上限/],
  level: [/\b(start|from|begin)\b|開始/, /\b(stop|to|end)\b|終了/],
};
const SETTING = /\b(bandwidth|bw|rbw|vbw|span|step|margin|distance|height|correction|factor|corr)\b/;

export function isFrequency(name: string): boolean {
  return /freq|^f\b|\b[km]?hz\b|周波数/.test(name) && !/\bdb/.test(name) && !SETTING.test(name);
}

export function isLevel(name: string): boolean {
  const named =
    /level|limit|field|amplitude|reading|peak|\b(qp|pk|avg?|average|rms)\b|\bdb|^h\b|レベル|許容値|限度値|磁界/.test(
      name,
    );
  return named && !isFrequency(name) && !SETTING.test(name);
}

/** The columns that may hold a trace: those named as levels, or failing that those named as an instrument or a lab would. */
export function traceColumns(table: Table): string[] {
  const levels = table.columnsMatching(isLevel);
  const isTrace = (name: string): boolean =>
    /trace|magnitude|power|^(ampl?|data|value|sa)\b/.test(name) || AXES.some((axis) => axis.test(name));
  const others = table.columnsMatching((name) => isTrace(name) && !isFrequency(name) && !SETTING.test(name));
  return levels.length > 0 ? levels : others;
}

/** The names of a loop's three orientations. */
const AXES = [
  /\b[hb]? ?(x|r|rho)\b|\b(radial|co ?axial|(?<!ground )parallel|face on)\b/,
  /\b[hb]? ?(y|t|phi)\b|\b(tangential|azimuthal|co ?planar|perpendicular|edge on)\b/,
  /\b[hb]? ?z\b|\b(vertical|horizontal|ground parallel|flat)\b/,
];

/** The three columns that each name one orientation of a loop, if there are just three. */
export function axisColumns(table: Table): string[] | undefined {
  // "Hz" is the vertical field where it begins a name that has a level's unit, or stands beside "Hx".
  const isAxis = (name: string): boolean => !/freq|^f\b|\b[km]hz\b|周波数|. hz$/.test(name) || /\bdb/.test(name);
  const found = AXES.map((axis) =>
    table.columnsMatching((name) => isAxis(name) && !SETTING.test(name) && axis.test(name)),
  );
  return found.every((columns) => columns.length === 1) && new Set(found.flat()).size === 3 ? found.flat() : undefined;
}

/** The one column of frequencies or levels, or with `ranged` a pair that starts and stops a range. */
export function findColumns(
  table: Table,
  what: keyof typeof ENDS,
  given: string | undefined,
  ranged: boolean,
): string[] {
  const matches = what === "level" ? isLevel : isFrequency;
  const found = ranged && given === undefined ? table.columnsMatching(matches) : [];
  const [start, stop] = ENDS[what].map((word) => found.find((column) => word.test(foldName(column))));
  if (found.length === 2 && start && stop && start !== stop) return [start, stop];
  return [table.findColumn({ what, option: `--${what}-column`, given, matches })];
}

export interface UnitQuery {
  units: Unit[];
  option: string;
  given?: string;
  /** What the file's preamble says of the unit. */
  stated?: string;
  /** The decimal mark, where another column has shown it. */
  mark?: DecimalMark;
  /** Read in place of the column's cells. */
  texts?: string[];
}

/** No level in dB runs into thousands, so any mark among the levels is the decimal one. */
export function markOfLevels(table: Table, columns: string[]): DecimalMark | undefined {
  if (table.givenDecimal) return undefined;
  const texts = columns.flatMap((column) => table.texts(column));
  const marks = ([".", ","] as const).filter((mark) => texts.some((text) => text.includes(mark) && /\d/.test(text)));
  return marks.length === 1 ? marks[0] : undefined;
}

/** What instruments write for a point that they did not measure: SCPI's infinities and not-a-number, or no signal at all. */
const UNMEASURED = /^(-inf(inity)?|[+-]?9[.,]91?0*e\+?0?37)$/i;

/** The text in a form that leaves no doubt: "41.500" becomes "41.5000" once the point is known to be decimal. */
function unambiguous(text: string, mark?: DecimalMark): string {
  if (text.at(-4) === mark && /^[-+−]?\d{1,3}.\d{3}$/.test(text)) return `${text}0`;
  return UNMEASURED.test(text) ? "" : text;
}

/** The numbers of a column that holds nothing else, as a long trace does. This spares it the care that typed cells need. */
function plainNumbers(texts: string[], mark?: DecimalMark): number[] | undefined {
  const form = new RegExp(`^[+-]?\\d{1,12}${mark ? `(?:[${mark}]\\d+)?` : ""}(?:e[+-]?0*[01]?\\d)?$`, "i");
  if (texts.length === 0 || !texts.every((text) => form.test(text))) return undefined;
  return texts.map((text) => Number(mark === "," ? text.replace(",", ".") : text));
}

/** A column's numbers, converted by the unit in each cell, the header or the option. These may not disagree. */
export function measuredColumn(table: Table, column: string, query: UnitQuery): { values: number[]; used: Unit[] } {
  const { units, option, given, stated = "", mark, texts = table.texts(column) } = query;
  const choices = units.map(({ name }) => name).join(", ");
  const [chosen, ...others] = given === undefined ? [] : unitsIn(given, units);
  if (given !== undefined && (!chosen || others.length > 0))
    throw new InputError(`${option} must be one of ${choices}; got ${quoted(given)}`);
  const named = [column, stated].map((text) => unitsIn(text, units)).find((found) => found.length > 0) ?? [];
  if (chosen && named.length > 0 && !named.includes(chosen))
    table.failAtHeader(`column ${quoted(column)} is in ${named[0].name}, but ${option} says ${chosen.name}`);
  const common = chosen ?? (named.length === 1 ? named[0] : undefined);

  const plain = common && plainNumbers(texts, table.givenDecimal ?? mark);
  if (plain) {
    table.note(`Column ${quoted(column)} is read in ${common.name}.`);
    return { values: plain.map(common.convert), used: [common] };
  }

  const cells = texts.map((text): [string, Unit?] => {
    const [, number, rest] = /^(.{0,40}\d) ?([a-z].*)$/i.exec(/[a-df-z]/i.test(text) ? plainText(text) : "") ?? [];
    const [own] = rest && !/\d/.test(rest) ? unitsIn(rest, units) : [];
    return own ? [number, own] : [text, common];
  });
  // A column with a cell such as "7.055.000" has a mark of its own.
  const other = mark && markEvidence(cells.map(([text]) => text))[mark === "." ? "comma" : "point"];
  const numbers = table.numbers(
    column,
    cells.map(([text]) => unambiguous(text, other === undefined ? mark : undefined)),
  );
  const used = new Set<Unit>();
  const values = cells.map(([, unit], row) => {
    if (Number.isNaN(numbers[row])) return NaN;
    if (!unit) table.failAtHeader(`column ${quoted(column)} names no single unit of ${choices}; give ${option}`);
    used.add(unit);
    return unit.convert(numbers[row]);
  });
  const names = [...used].map(({ name }) => name).join(" and ");
  table.note(`Column ${quoted(column)} ${names ? `is read in ${names}` : "has no values"}.`);
  return { values, used: [...used] };
}

/** A column of frequencies in hertz. With `fromZero` the first may be 0 Hz, where a sweep can start, and is NaN. */
export function frequencyColumn(table: Table, column: string, query: Partial<UnitQuery>, fromZero = false): number[] {
  const { values } = measuredColumn(table, column, { units: FREQUENCY_UNITS, option: "--frequency-unit", ...query });
  if (fromZero && values[0] === 0) values[0] = NaN;
  const bad = values.findIndex((value) => value <= 0 || value === Infinity);
  if (bad >= 0) table.fail(bad, `a frequency must be above 0; got ${quoted(table.texts(column)[bad])}`);
  return values;
}

const RANGE = /^(\d[\d.,]*) ?([kmg]?hz)? ?(?:[-−–—~〜]|to) ?(\d[\d.,]*) ?([kmg]?hz)?$/i;

/** The starts and the stops of a column of ranges, as standards print them: "0.15 to 0.5" or "9 kHz – 30 MHz". */
export function rangeEnds(table: Table, column: string): string[][] | undefined {
  const cells = table.texts(column);
  const ranges = cells.map((text) => RANGE.exec(plainText(text.slice(0, 80))));
  if (!ranges.some(Boolean)) return undefined;
  const odd = ranges.findIndex((range, row) => !range && cells[row] !== "");
  if (odd >= 0) table.fail(odd, `${quoted(cells[odd])} is not a range such as "0.15 to 0.5", as other rows have`);
  return [
    ranges.map((range) => (range ? range[1] + (range[2] ?? range[4] ?? "") : "")),
    ranges.map((range) => (range ? range[3] + (range[4] ?? "") : "")),
  ];
}

/** The distance that the file states: "at 10 m" in a level's header, or one value in a column of distances. */
export function statedDistanceM(table: Table, levelColumns: string[]): number | undefined {
  const stated = levelColumns.flatMap((column) => {
    const match = /(?:\bat ?|@ ?|[([])(\d+(?:\.\d+)?) ?m(?![a-z])/i.exec(plainText(column).replaceAll("_", " "));
    return match ? [Number(match[1])] : [];
  });
  for (const column of table.columnsMatching((name) => /^(\w+ )?distance (in )?m$/.test(name))) {
    stated.push(...new Set(table.numbers(column).filter((value) => !Number.isNaN(value))));
  }
  const distinct = [...new Set(stated)];
  if (distinct.length > 1) {
    const listed = quotedList(distinct.map((distanceM) => `${distanceM} m`));
    table.failAtHeader(`the levels are for several distances (${listed}); choose the rows of one with --where`);
  }
  return distinct[0];
}
