/** The columns that divide a statistical table's dwellings into groups, and which of their values contain which. */
import type { Table } from "../tables/table";
import { plainText, withoutCode } from "../tables/words";
import { numericColumns } from "./layout";
import { isCode, isRegion, isRemark, isTime, isWhole } from "./names";

export interface Member {
  label: string;
  code?: string;
  /** The members present that contain this one. */
  wholes: Member[];
}

export interface Dimension {
  column: string;
  codeColumn?: string;
  /** By row. */
  members: Member[];
}

/** Japan's prefectures, and the cities that are divided into wards, by their five-digit codes (JIS X 0402). */
function containingAreaCodes(code: string): string[] {
  const [prefecture, place] = [code.slice(0, 2), Number(code.slice(2))];
  const cities = CITIES_WITH_WARDS[prefecture] ?? [100];
  const city = place < 200 ? cities.findLast((start) => start <= place) : undefined;
  return ["00000", `${prefecture}000`, ...(city === undefined ? [] : [`${prefecture}${city}`])];
}

/** Wards follow their city's code, which is 100 except in the prefectures that have several such cities. */
const CITIES_WITH_WARDS: Record<string, number[]> = {
  14: [100, 130, 150],
  22: [100, 130],
  27: [100, 140],
  40: [100, 130],
};

export function looksLikeJapaneseArea(label: string): boolean {
  return /^全国$|.[都道府県市区町村]$|区部$|^(japan|hokkaido|ku-area)$|-(to|fu|ken|shi|ku|machi|cho|mura|son)$/i.test(
    label,
  );
}

/** Elsewhere in e-Stat, a part's code begins with its whole's: 22 holds 221 and 222. */
function containingCodes(code: string): string[] {
  return Array.from({ length: Math.min(code.length - 1, 12) }, (_, i) => code.slice(0, i + 1));
}

function linkMembers(members: Member[], column: string, isEstat: boolean): void {
  const coded = members.filter(({ code }) => /^\d+$/.test(code ?? ""));
  // A spreadsheet drops the leading zeros of a code.
  const areAreas =
    coded.some(({ code }) => code!.length >= 4) &&
    coded.every(({ code }) => code!.length <= 5) &&
    ((isEstat && isRegion(column)) || members.some(({ label }) => looksLikeJapaneseArea(label)));
  const keyOf = ({ code = "" }: Member): string => (areAreas ? code.padStart(5, "0") : code);
  const byCode = new Map(coded.map((member) => [keyOf(member), member]));
  const totals = members.filter(({ label }) => isWhole(label)).slice(0, 20);
  for (const member of members) {
    const codes = areAreas ? containingAreaCodes(keyOf(member)) : isEstat ? containingCodes(keyOf(member)) : [];
    const wholes = [...(isWhole(member.label) ? [] : totals), ...codes.flatMap((code) => byCode.get(code) ?? [])];
    member.wholes = [...new Set(wholes)].filter((whole) => whole !== member);
  }
}

/** e-Stat heads its classes with a column such as "/敷地面積", and gives each dimension a column of codes. */
function isEstatTable({ columns }: Table): boolean {
  return columns.some((column) => /^\/|^表章項目|^時間軸|^tabulated variable|^cat\d\d_code$/i.test(column));
}

/** The dimensions among the columns other than `used`. A column of codes belongs to the next column of labels. */
export function findDimensions(table: Table, used: string[]): Dimension[] {
  const sample = table.sample();
  const numeric = numericColumns(sample);
  const isEstat = isEstatTable(table);
  const namesGroups = (column: string, at: number): boolean =>
    sample.get(column)!.length > 0 && (!numeric.includes(column) || at === 0 || isTime(column) || isRegion(column));
  const columns = table.columns.filter(
    (column, at) => !isRemark(column) && (used.includes(column) || namesGroups(column, at)),
  );
  return columns.flatMap((column, at) => {
    const labelsFollow = isCode(column) && at + 1 < columns.length && !isCode(columns[at + 1]);
    if (used.includes(column) || (labelsFollow && (isEstat || !used.includes(columns[at + 1])))) return [];
    const codeColumn = isCode(column) ? column : at > 0 && isCode(columns[at - 1]) ? columns[at - 1] : undefined;
    const codes = codeColumn === undefined ? [] : table.texts(codeColumn);
    const known = new Map<string, Member>();
    const members = table.texts(column).map((text, row) => {
      const key = `${codes[row]}\n${text}`;
      if (!known.has(key)) {
        known.set(key, {
          label: withoutCode(text),
          code: codes[row] ?? /^(\w+)_/.exec(plainText(text))?.[1],
          wholes: [],
        });
      }
      return known.get(key)!;
    });
    linkMembers([...known.values()], column, isEstat);
    return [{ column, codeColumn, members }];
  });
}
