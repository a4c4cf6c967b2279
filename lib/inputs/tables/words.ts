/** Names and labels as people write them, and as messages quote them. */

/** Full-width forms made plain, invisible characters removed, and spaces made single. */
export function plainText(text: string): string {
  if (/^[!-~]*$/.test(text)) return text;
  return text
    .normalize("NFKC")
    .replace(/[\u200b-\u200f\u2060\ufeff]/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

/** A name as lower-case words: "Roof_Area (m²)" and "roofArea m2" both give "roof area m2". */
export function foldName(name: string): string {
  return plainText(name)
    .replace(/(\p{Ll}{2})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}%]+/gu, " ")
    .trim();
}

/** The label without the code that e-Stat's workbooks put before it, as in "00000_全国". */
export function withoutCode(label: string): string {
  return plainText(label).replace(/^[A-Z]?\d+_/, "");
}

const TOTAL = /^((grand |sub ?)?totals?|totale|totaal|sum|summe|gesamt|insgesamt|総 ?数|[合総小] ?計|計)$/;
const TOTAL_PHRASE = /^(grand |sub ?)?totals? |^(総数|合計|総計) | (sub)?total$|[ 都道府県市区町村](集|合|小)?計$/;
const SUMMARY = /^(average|mean|median|min(imum)?|max(imum)?|count|平均値?|中央値)$/;

/** Matches, in Rust's syntax, at least every row in which `isTotal`, `isTotalPhrase` or `isSummary` holds of a cell. */
export const TOTAL_HINT =
  "(?i)total|totaal|gesamt|計|総|平均|中央値|ｔｏｔａｌ|(^|\\x1f)\\W*(sum|summe|average|mean|median|min(imum)?|max(imum)?|count)\\W*(\\x1f|$)";

/** "Total", "合計", "総数(不詳を含む)". */
export function isTotal(label: string): boolean {
  return TOTAL.test(foldName(withoutCode(label).replace(/\(.{0,40}\)$| ?\d\)$/, "")));
}

/** "Total, all wards" or "North total", which may also be the name of a thing. */
export function isTotalPhrase(label: string): boolean {
  return TOTAL_PHRASE.test(foldName(withoutCode(label)));
}

/** "Average", "Median": the label of a row that a spreadsheet user adds under the records. */
export function isSummary(label: string): boolean {
  return SUMMARY.test(foldName(label));
}

/** How a footnote or comment begins. It is valid in Rust's syntax too, and is used without regard to case. */
export const NOTE_START =
  "^((sources?|notes?|footnotes?|quelle|units?|単位|資料|出典|出所|備考) ?[0-9]* ?[:：]|[(（]?注[)）:：0-9 　]|※|©|#[^0-9N\\x1f]|[*†]+ ?[^*\\x1f]|[(\\[]?[0-9][)\\]] )";
const NOTE = new RegExp(NOTE_START, "i");

export function isNote(firstCell: string): boolean {
  return NOTE.test(firstCell);
}

/** Well-known text, which is data however much it looks like prose. */
export function isGeometry(cell: string): boolean {
  return /^(SRID=\d+; ?)?((MULTI)?(POINT|POLYGON|LINESTRING)|GEOMETRYCOLLECTION) ?(ZM|Z|M)? ?(\(|EMPTY$)/i.test(cell);
}

/** A user's text in a message: quoted, short, and with control characters escaped. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 70 ? `${text.slice(0, 70)}…` : text);
}

export function quotedList(texts: string[], most = 12): string {
  const rest = texts.length > most ? ` and ${texts.length - most} more` : "";
  return texts.slice(0, most).map(quoted).join(", ") + rest;
}
