/** Finding the frequencies, levels and distance of a mask or a spectrum in a table. */
import { InputError } from "../../base/checks";
import type { Table } from "../tables/table";
import { foldName, plainText, quoted, quotedList } from "../tables/words";
import { unitsIn, type Unit } from "./units";

/** The words for the two ends of a range. A lower and an upper level are two curves, and not the ends of one. */
const ENDS = {
  frequency: [/\b(start|from|begin|lower|low|min)\b|開始|下限/, /\b(stop|to|end|upper|high|max)\b|終了|上限/],
  level: [/\b(start|from|begin)\b|開始/, /\b(stop|to|end)\b|終了/],
};
const SETTING = /\b(bandwidth|bw|rbw|vbw|span|step|margin|distance|height|correction|factor|corr)\b/;

function isFrequency(name: string): boolean {
  return /freq|^f\b|\b[km]?hz\b|周波数/.test(name) && !/\bdb/.test(name) && !SETTING.test(name);
}

function isLevel(name: string): boolean {
  const named =
    /level|limit|field|amplitude|reading|peak|\b(qp|pk|avg?|average|rms)\b|\bdb|^h\b|レベル|許容値|限度値|磁界/.test(
      name,
    );
  return named && !isFrequency(name) && !SETTING.test(name);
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
}

/** A column's numbers, converted by the unit in each cell, the header or the option. These may not disagree. */
export function measuredColumn(table: Table, column: string, query: UnitQuery): { values: number[]; used: Unit[] } {
  const { units, option, given } = query;
  const choices = units.map(({ name }) => name).join(", ");
  const [chosen, ...others] = given === undefined ? [] : unitsIn(given, units);
  if (given !== undefined && (!chosen || others.length > 0))
    throw new InputError(`${option} must be one of ${choices}; got ${quoted(given)}`);
  const named = unitsIn(column, units);
  if (chosen && named.length > 0 && !named.includes(chosen))
    table.failAtHeader(`column ${quoted(column)} is in ${named[0].name}, but ${option} says ${chosen.name}`);
  const common = chosen ?? (named.length === 1 ? named[0] : undefined);

  const cells = table.texts(column).map((text): [string, Unit?] => {
    const [, number, rest] = /^(.{0,40}\d) ?([a-z].*)$/i.exec(/[a-df-z]/i.test(text) ? plainText(text) : "") ?? [];
    const [own] = rest && !/\d/.test(rest) ? unitsIn(rest, units) : [];
    return own ? [number, own] : [text, common];
  });
  const numbers = table.numbers(
    column,
    cells.map(([text]) => text),
  );
  const used = new Set<Unit>();
  const values = cells.map(([, unit], row) => {
    if (Number.isNaN(numbers[row])) return NaN;
    if (!unit) table.failAtHeader(`column ${quoted(column)} names no single unit of ${choices}; give ${option}`);
    used.add(unit);
    return unit.convert(numbers[row]);
  });
  table.note(`Column ${quoted(column)} is read in ${[...used].map(({ name }) => name).join(" and ")}.`);
  return { values, used: [...used] };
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
