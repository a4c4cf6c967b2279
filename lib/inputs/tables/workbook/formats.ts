/** A stored number as a CSV export would write it, wherever its format changes what it means. No digit is rounded away. */
import { areaUnit } from "../units";
import { visitXml } from "./xml";

export type Format = (value: number) => string;

const DAY_MS = 86_400_000;

/** A fraction is written with an exponent, a form that no choice of decimal mark can change. */
export const plainNumber: Format = (value) => (/\.\d+$/.test(String(value)) ? `${value}e0` : String(value));

/** The built-in formats that matter, from ECMA-376 part 1, 18.8.30. */
function builtInCode(id: number): string {
  if (id === 9 || id === 10) return "0%";
  const within = (low: number, high: number): boolean => id >= low && id <= high;
  return within(14, 22) || within(27, 36) || within(45, 47) || within(50, 58) ? "yyyy-mm-dd" : "General";
}

function formatOf(code: string, dayZeroMs: number): Format {
  const [section] = /^(?:"[^"]*"|\\.|[^;])*/.exec(code.slice(0, 255))!;
  const bare = section.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|General|G\/標準/gi, "");
  const literal = [...section.matchAll(/"([^"]*)"|\\(.)/g)].map(([, text, sign]) => text ?? sign).join("");
  if (bare.includes("%")) return (value) => `${Number((100 * value).toPrecision(15))}%`;
  if (literal.includes("%")) return (value) => `${value}%`;
  if (/[ymdhs]/i.test(bare)) return (value) => new Date(dayZeroMs + Math.round(value * DAY_MS)).toJSON() ?? "no date";
  if (areaUnit(literal)) return (value) => `${plainNumber(value)} ${literal.trim()}`;
  if (!/^00+$/.test(section)) return plainNumber;
  return (value) => (value >= 0 && value % 1 === 0 ? String(value).padStart(section.length, "0") : plainNumber(value));
}

/** The format of each cell style. */
export async function readFormats(styles: Buffer | undefined, countsFrom1904: boolean): Promise<Format[]> {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  let list = "";
  await visitXml(styles, {
    open(name, attributes) {
      if (/^(numFmts|cellXfs)$/.test(name)) list = name;
      else if (list === "numFmts") codes.set(Number(attributes().numFmtId), attributes().formatCode ?? "");
      else if (list === "cellXfs" && name === "xf") ids.push(Number(attributes().numFmtId ?? 0));
    },
    close: (name) => name === list && (list = ""),
  });
  const dayZeroMs = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  return ids.map((id) => formatOf(codes.get(id) ?? builtInCode(id), dayZeroMs));
}
