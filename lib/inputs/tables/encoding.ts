/** Any text file as UTF-8, which is all that polars reads. */
import { isUtf8 } from "node:buffer";
import { InputError } from "../../base/checks";
import { quoted } from "./words";

const MARKS: [number[], string][] = [
  [[0xef, 0xbb, 0xbf], "utf-8"],
  [[0xff, 0xfe], "utf-16le"],
  [[0xfe, 0xff], "utf-16be"],
];
const ALIASES: Record<string, string> = { cp932: "shift_jis", utf16: "utf-16", utf16le: "utf-16le" };

export interface DecodedText {
  utf8: Buffer;
  encoding: string;
  /** Nothing in the file marks a legacy code page. */
  guessed: boolean;
}

/** Null if the bytes are not valid in that encoding. */
function transcode(bytes: Buffer, encoding: string): Buffer | null {
  if (encoding === "utf-8") return isUtf8(bytes) ? bytes : null;
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    // Without `stream`, some releases of Node decode Windows-1252 as Latin-1, which has no dashes.
    return Buffer.from(decoder.decode(bytes, { stream: true }) + decoder.decode());
  } catch {
    return null;
  }
}

/**
 * Western text can be valid Shift_JIS: "m²" and "Fläche" are. But kana, symbols and the common kanji begin with a byte
 * from 0x81 to 0x9F, where Windows-1252 has only punctuation, rare letters and gaps.
 */
function looksJapanese(bytes: Buffer): boolean {
  for (let i = 0; i < bytes.length - 1; i++) {
    if (bytes[i] < 0x81 || bytes[i] > 0x9f) continue;
    const unusedInTheWest = [0x81, 0x8d, 0x8f, 0x90, 0x9d].includes(bytes[i]);
    const squareMetre = bytes[i] === 0x87 && bytes[i + 1] === 0x75;
    if (unusedInTheWest || squareMetre || (bytes[i + 1] > 0x7f && bytes[i] !== 0x93) || bytes[i + 2] > 0x7f)
      return true;
  }
  return false;
}

/** Valid sequences are rare by chance, so where they prevail, the others are damage and not a code page. */
function isDamagedUtf8(bytes: Buffer): boolean {
  const beyondAscii = bytes.toString("utf8", 0, 1e6).replace(/[ -~\s]/g, "");
  return beyondAscii.replaceAll("\ufffd", "").length > (2 / 3) * beyondAscii.length;
}

/** The encodings to try, in order, on a file with no byte-order mark. */
function candidates(bytes: Buffer): string[] {
  const zeros = [0, 0];
  const start = bytes.subarray(0, 4096);
  start.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.max(...zeros) > start.length / 16) return [zeros[1] > zeros[0] ? "utf-16le" : "utf-16be"];
  if (isUtf8(bytes) || isDamagedUtf8(bytes)) return ["utf-8"];
  return looksJapanese(bytes) ? ["shift_jis", "windows-1252"] : ["windows-1252"];
}

function knownEncoding(label: string): string {
  try {
    return new TextDecoder(ALIASES[label.toLowerCase()] ?? label).encoding;
  } catch {
    throw new InputError(`--encoding ${quoted(label)} is unknown; try utf-8, utf-16le, shift_jis or windows-1252`);
  }
}

/** A byte-order mark outranks `given`, as it does in browsers. */
export function decodeText(bytes: Buffer, name: string, given?: string): DecodedText {
  const named = given === undefined ? undefined : knownEncoding(given);
  const [mark, marked] = MARKS.find(([start]) => start.every((byte, i) => bytes[i] === byte)) ?? [[], undefined];
  const stated = marked ?? named;
  const encodings = stated ? [stated] : candidates(bytes);
  for (const encoding of encodings) {
    const utf8 = transcode(bytes.subarray(mark.length), encoding);
    if (utf8?.includes(0)) throw new InputError(`${name} is not a text table or an xlsx file: it holds zero bytes`);
    if (utf8) return { utf8, encoding, guessed: !stated && !encoding.startsWith("utf") };
  }
  const lines = new TextDecoder(encodings[0])
    .decode(bytes)
    .split("\ufffd", 1)[0]
    .split(/\r\n?|\n/);
  const remedy = marked ? "save the file again" : "name its encoding with --encoding";
  throw new InputError(`${name}, line ${lines.length}: the text is not valid ${encodings[0]}; ${remedy}`);
}
