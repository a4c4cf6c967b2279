/** Choosing rows by conditions such as "use_code=101". */
import { InputError } from "../../base/checks";
import { NOT_SELECTED } from "./account";
import { parseNumber } from "./numbers";
import type { Table } from "./table";
import { plainText, quoted, quotedList, withoutCode } from "./words";

interface Condition {
  column: string;
  operator: string;
  value: string;
}

const ORDERS: Record<string, (a: number, b: number) => boolean> = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/** A column's name may itself hold "<" or "=", so each operator is tried in turn. */
export function parseCondition(table: Table, text: string): Condition {
  const splits = [...text.matchAll(/[!<>]?=|[<>＝]/g)].map(({ 0: operator, index }) => ({
    column: text.slice(0, index),
    operator: plainText(operator),
    value: text.slice(index + operator.length).trim(),
  }));
  if (splits.length === 0) throw new InputError(`--where takes COLUMN=VALUE; got ${quoted(text)}`);
  const split = splits.find(({ column }) => table.columnsNamed(column).length === 1) ?? splits[0];
  return { ...split, column: table.namedColumn(split.column, "--where") };
}

const paddedZeros = (text: string): number => /^0*(?=\d)/.exec(text)?.[0].length ?? 0;

/**
 * The cells that mean `value`, whatever their case or width. The codes 101 and 0101 may be two things, but a
 * spreadsheet turns 01000 into 1000, so leading zeros are overlooked only if no cell has the same as `value`.
 */
function cellsMeaning(value: string, cells: string[]): string[] {
  const [text, number] = [plainText(value).toLowerCase(), parseNumber(value)];
  const alike = cells.filter(
    (cell) =>
      [plainText(cell), withoutCode(cell)].some((form) => form.toLowerCase() === text) || parseNumber(cell) === number,
  );
  const same = alike.filter((cell) => paddedZeros(plainText(cell)) === paddedZeros(text));
  return same.length > 0 ? same : alike;
}

/** The cells that a condition with "=" or "!=" names, anywhere in the table. */
function namedCells(table: Table, { column, operator, value }: Condition): string[] {
  const cells = [...new Set(table.labels(column))];
  const named = cellsMeaning(value, cells);
  if (named.length > 0) return named;
  const problem = `no row has ${quoted(value)} in column ${quoted(column)}`;
  if (operator === "=") throw new InputError(`${table.name}: --where: ${problem}, which holds ${quotedList(cells)}`);
  table.note(`--where leaves nothing out: ${problem}.`);
  return [];
}

function applyCondition(table: Table, { column, operator, value }: Condition, named: Set<string>): Table {
  if (operator in ORDERS) {
    const bound = parseNumber(value);
    if (Number.isNaN(bound)) throw new InputError(`--where ${column}${operator} needs a number; got ${quoted(value)}`);
    const numbers = table.numbers(column, table.labels(column));
    return table.keep((row) => ORDERS[operator](numbers[row], bound), NOT_SELECTED);
  }
  const cells = table.labels(column);
  return table.keep((row) => named.has(cells[row]) === (operator === "="), NOT_SELECTED);
}

export function selectRows(table: Table, where: string[]): Table {
  if (!Array.isArray(where)) throw new InputError(`where must be a list, such as ["COLUMN=VALUE"]`);
  const conditions = where.map((text) => parseCondition(table, String(text)));
  const named = conditions.map((condition) => (condition.operator in ORDERS ? [] : namedCells(table, condition)));
  const selected = conditions.reduce((rest, condition) => {
    const isAlike = (_: unknown, i: number): boolean =>
      conditions[i].column === condition.column && conditions[i].operator === condition.operator;
    return applyCondition(rest, condition, new Set(named.filter(isAlike).flat()));
  }, table);
  if (selected.rowCount === 0) throw new InputError(`${table.name}: no row meets --where ${where.join(" and ")}`);
  return selected;
}
