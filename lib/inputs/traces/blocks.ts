/** Finding the runs of numbers in an instrument's export, and the lines that describe each. */
import { InputError } from "../../base/checks";
import { isFailedNumber, isMissing, isNumber } from "../tables/numbers";
import { bareLine } from "./preamble";

/** The numbers must begin within so many lines. */
const PREAMBLE_LINES = 2000;
const MAX_BLOCKS = 1000;

/** Stands for a run of spaces, which as a delimiter is no single character. */
export const SPACES = " ";

/** Lines are counted from 0. `end` is the first after the numbers. */
export interface Block {
  start: number;
  end: number;
  /** The lines above it that apply to it: the file's own, and then its trace's. */
  preamble: string[];
  /** Such as "Trace 2". */
  heading?: string;
}

export function splitCells(line: string, delimiter: string): string[] {
  const cells =
    delimiter === SPACES
      ? line.trim().split(/\s+/)
      : line.split(new RegExp(`[${delimiter}](?=(?:[^"]*"[^"]*")*[^"]*$)`));
  return cells.map((cell) => cell.replaceAll('"', "").trim());
}

/** The first line that begins with two numbers, and what parts them. The comma comes last, as it may be a decimal mark. */
export function firstNumbers(lines: string[], given?: string): { line: number; delimiter: string } | undefined {
  for (const [line, text] of lines.slice(0, PREAMBLE_LINES).entries()) {
    if (text.length > 2000 || !/^[\s"]*[-+−.\d０-９]/.test(text)) continue;
    const likely = [";", "\t", "|"].find((mark) => text.includes(mark)) ?? (/\d\s+[-+−.\d]/.test(text) ? SPACES : ",");
    const [a, b = ""] = splitCells(text, given ?? likely);
    if (isNumber(a) && isNumber(b)) return { line, delimiter: given ?? likely };
  }
  return undefined;
}

const HEADING = /^\[?trace ?(?:name[\s:=;,|]+(?:trace ?)?)?(\d+|[a-f])\]?[\s:;,|]*$/i;
/** What parts one run of numbers from the next. Any other line among the numbers is a remark, or a damaged row. */
const DIVIDER = /^\[?(trace|scan|frame|sweep|section|values|begin|end|data|[xy][- ]?(axis|unit))\b/i;

export function findBlocks(lines: string[], first: number, delimiter: string, name: string): Block[] {
  const cellsAt = (line: number): string[] => splitCells(lines[line].slice(0, 2000), delimiter);
  const startsWithDigit = (line: number): boolean => /^[\s"]*[-+−]?\.?[\d０-９]/.test(lines[line]);
  const startsWithNumber = (line: number): boolean => startsWithDigit(line) && isNumber(cellsAt(line)[0]);
  const lacksFrequency = (line: number): boolean => {
    const [frequency, level = ""] = cellsAt(line);
    const isLost = isMissing(frequency) || isFailedNumber(frequency) || /^[^!#%]*\d{3}/.test(frequency);
    return isLost && isNumber(level);
  };
  const isRow = (line: number): boolean => startsWithDigit(line) || lacksFrequency(line);
  const blocks: Block[] = [];
  let shared: string[] | undefined;
  let [from, start] = [0, first];
  // A first row with a missing or damaged cell must not pass for a setting.
  while (start > 0 && (lacksFrequency(start - 1) || (startsWithNumber(start - 1) && cellsAt(start - 1).length > 1)))
    start--;

  while (start < lines.length) {
    if (blocks.length === MAX_BLOCKS) throw new InputError(`${name} holds more than ${MAX_BLOCKS} traces, the limit`);
    const above = lines.slice(Math.max(from, start - PREAMBLE_LINES), start);
    const headings = above.flatMap((line, i) => (HEADING.test(bareLine(line)) ? [i] : []));
    shared ??= above.slice(0, headings[0]);
    const own = above.slice(headings.at(-1));
    const number = headings.length > 0 ? HEADING.exec(bareLine(own[0]))![1] : undefined;

    let [end, next] = [start + 1, start + 1];
    for (; next < lines.length; next++) {
      if (isRow(next)) end = next + 1;
      else if (DIVIDER.test(bareLine(lines[next]))) break;
    }
    // A further run with no heading of its own, such as a frame, keeps the settings of the one before.
    const inherited = number === undefined ? (blocks.at(-1)?.preamble.slice(-PREAMBLE_LINES) ?? []) : shared;
    blocks.push({ start, end, preamble: [...inherited, ...own], heading: number && `Trace ${number}` });
    for (from = start = end; start < lines.length && !startsWithNumber(start);) start++;
  }
  return blocks;
}
