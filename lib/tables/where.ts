/** Choosing rows by conditions such as "use_code=101". */
import { InputError } from "../checks";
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

/** Case, width and leading zeros do not matter: a spreadsheet turns the code 01000 into 1000. */
function equals(value: string): (cell: string) => boolean {
  const [text, number] = [plainText(value).toLowerCase(), parseNumber(value)];
  const known = new Map<string, boolean>();
  const compare = (cell: string): boolean =>
    [plainText(cell), withoutCode(cell)].some((form) => form.toLowerCase() === text) || parseNumber(cell) === number;
  return (cell) => known.get(cell) ?? known.set(cell, compare(cell)).get(cell)!;
}

function applyCondition(table: Table, { column, operator, value }: Condition, alternatives: string[]): Table {
  if (operator in ORDERS) {
    const bound = parseNumber(value);
    if (Number.isNaN(bound)) throw new InputError(`--where ${column}${operator} needs a number; got ${quoted(value)}`);
    const numbers = table.numbers(column);
    return table.keep((row) => ORDERS[operator](numbers[row], bound), NOT_SELECTED);
  }
  const cells = table.texts(column);
  if (!cells.some(equals(value))) {
    const problem = `no selected row has ${quoted(value)} in column ${quoted(column)}`;
    const values = quotedList([...new Set(cells)]);
    if (operator === "=") throw new InputError(`${table.name}: --where: ${problem}, which holds ${values}`);
    table.note(`--where ${column}!=${value} leaves nothing out.`);
  }
  const tests = (operator === "=" ? alternatives : [value]).map(equals);
  return table.keep((row) => tests.some((test) => test(cells[row])) === (operator === "="), NOT_SELECTED);
}

export function selectRows(table: Table, where: string[]): Table {
  const conditions = where.map((text) => parseCondition(table, text));
  const selected = conditions.reduce((rest, condition) => {
    const alternatives = conditions.filter(({ column, operator }) => column === condition.column && operator === "=");
    return applyCondition(
      rest,
      condition,
      alternatives.map(({ value }) => value),
    );
  }, table);
  if (selected.rowCount === 0) throw new InputError(`${table.name}: no row meets --where ${where.join(" and ")}`);
  return selected;
}
