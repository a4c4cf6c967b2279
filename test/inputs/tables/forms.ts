// Writes a table as people's programs save it. It shares no code with the reader.
import assert from "node:assert/strict";
import { strToU8, zipSync } from "fflate";
import { InputError } from "../../../lib/base/checks";

const codePages = new Map();

/** Node decodes code pages and cannot encode them, so each is inverted once. */
function codePage(encoding) {
  if (!codePages.has(encoding)) {
    const singles = Array.from({ length: 256 }, (_, byte) => [byte]);
    const pairs = encoding === "shift_jis" ? singles.slice(0x81).flatMap(([a]) => singles.map(([b]) => [a, b])) : [];
    const decode = (bytes) => new TextDecoder(encoding).decode(Buffer.from(bytes), { stream: true });
    codePages.set(encoding, new Map([...singles, ...pairs].reverse().map((bytes) => [decode(bytes), bytes])));
  }
  return codePages.get(encoding);
}

export const UNICODE_ENCODINGS = ["utf-8", "utf-8 marked", "utf-16le", "utf-16le marked", "utf-16be marked"];

export function encode(text, form) {
  const [encoding, marked] = form.split(" ");
  const whole = marked ? `\ufeff${text}` : text;
  if (encoding === "utf-8" || encoding === "utf-16le") return Buffer.from(whole, encoding);
  if (encoding === "utf-16be") return Buffer.from(whole, "utf-16le").swap16();
  const bytesOf = (letter) => codePage(encoding).get(letter) ?? assert.fail(`${encoding} has no ${letter}`);
  return Buffer.from([...text].flatMap(bytesOf));
}

export function delimited(rows, { delimiter = ",", lineEnd = "\n", quoteAll = false } = {}) {
  const cell = (text) =>
    quoteAll || text.includes(delimiter) || /["\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  return rows.map((row) => row.map(String).map(cell).join(delimiter) + lineEnd).join("");
}

export function formatNumber(value, { decimal = ".", group = "", fullWidth = false, decimals = undefined } = {}) {
  const [whole, fraction] = (decimals === undefined ? String(value) : value.toFixed(decimals)).split(".");
  const text = whole.replace(/\B(?=(\d{3})+$)/g, group) + (fraction ? decimal + fraction : "");
  return fullWidth ? text.replace(/[\d.,]/g, (sign) => String.fromCharCode(sign.charCodeAt(0) + 0xfee0)) : text;
}

const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** An xlsx file with shared strings. Each sheet is rows of numbers and text, or the XML of its rows. `edit` changes its parts. */
export function workbook(sheets, edit = (parts) => parts) {
  const strings = [];
  const escape = (text) => text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const cell = (value, address) => {
    if (typeof value === "number") return `<c r="${address}"><v>${value}</v></c>`;
    return value === "" ? "" : `<c r="${address}" t="s"><v>${strings.push(value) - 1}</v></c>`;
  };
  const row = (cells, r) =>
    `<row r="${r + 1}">${cells.map((value, c) => cell(value, String.fromCharCode(65 + c) + (r + 1))).join("")}</row>`;
  const parts = {};
  const [entries, links] = [[], []];
  Object.entries(sheets).forEach(([name, rows], i) => {
    const data = Array.isArray(rows) ? rows.map(row).join("") : rows;
    parts[`xl/worksheets/sheet${i + 1}.xml`] = `<worksheet xmlns="${MAIN}"><sheetData>${data}</sheetData></worksheet>`;
    entries.push(`<sheet name="${name}" sheetId="${i + 1}" r:id="rId${i + 1}"/>`);
    links.push(`<Relationship Id="rId${i + 1}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${i + 1}.xml"/>`);
  });
  links.push(`<Relationship Id="strings" Type="${RELATIONS}/sharedStrings" Target="sharedStrings.xml"/>`);
  const items = strings.map((text) => `<si><t xml:space="preserve">${escape(text)}</t></si>`);
  parts["xl/sharedStrings.xml"] = `<sst xmlns="${MAIN}">${items.join("")}</sst>`;
  parts["xl/workbook.xml"] =
    `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets>${entries.join("")}</sheets></workbook>`;
  parts["xl/_rels/workbook.xml.rels"] = `<Relationships>${links.join("")}</Relationships>`;
  const files = Object.entries(edit(parts)).map(([path, xml]) => [path, strToU8(xml as string)]);
  return Buffer.from(zipSync(Object.fromEntries(files), { mtime: "2020-01-01" }));
}

/** Fails unless the promise is rejected as bad input, with a message that matches every pattern. */
export function assertRefused(promise, ...patterns) {
  return assert.rejects(promise, (error: Error) => {
    assert.ok(error instanceof InputError, error.stack);
    for (const pattern of patterns) assert.match(error.message, pattern);
    return true;
  });
}
