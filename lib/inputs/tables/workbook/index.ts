/**
 * One sheet of an xlsx workbook as comma-separated text, so that workbooks and text files share every later step.
 * The parts are read here because the maintained readers drop merges, error values, formats or hidden sheets.
 */
import { posix } from "node:path";
import { InputError } from "../../../base/checks";
import { type Archive, openZip } from "../../zip";
import type { Merge } from "../grid";
import { foldName, quoted, quotedList } from "../words";
import { readFormats } from "./formats";
import { type Book, readSheet, type Sheet } from "./sheet";
import { elementsNamed, RichText, visitXml } from "./xml";

interface Tab {
  name: string;
  hidden: boolean;
  /** Missing for a chart or a dialog. */
  part?: string;
}

/** What a part refers to: its relationships, with the last word of their type and the path of their target. */
async function linksOf(archive: Archive, part: string): Promise<{ id: string; type: string; path: string }[]> {
  const folder = posix.dirname(part);
  const links = await elementsNamed(
    archive.read(posix.join(folder, `_rels/${posix.basename(part)}.rels`)),
    "Relationship",
  );
  return links.map(({ Id, Type = "", Target = "" }) => ({
    id: Id,
    type: posix.basename(Type),
    path: posix.resolve("/", folder, Target).slice(1),
  }));
}

async function readBook(archive: Archive, file: string): Promise<[Book, Tab[]]> {
  const main = (await linksOf(archive, "")).find(({ type }) => type === "officeDocument")?.path ?? "xl/workbook.xml";
  const workbook = /workbook[^/]*\.xml$/i.test(main) ? archive.read(main) : undefined;
  if (!workbook) throw new InputError(`${file} is a zip archive but not an xlsx workbook`);
  const links = await linksOf(archive, main);
  const part = (kind: string): Buffer | undefined =>
    archive.read(links.find(({ type }) => type === kind)?.path ?? `xl/${kind}.xml`);

  const [strings, text] = [[] as string[], new RichText()];
  await visitXml(part("sharedStrings"), {
    close: (name, content) => (name === "si" ? strings.push(text.take()) : text.close(name, content)),
  });
  const [settings] = await elementsNamed(workbook, "workbookPr");
  const formats = await readFormats(part("styles"), /^(1|true)$/.test(settings?.date1904));
  const sheets = new Map(links.filter(({ type }) => type === "worksheet").map(({ id, path }) => [id, path]));
  const tabs = (await elementsNamed(workbook, "sheet")).map(({ name = "", state = "visible", id }) => ({
    name,
    hidden: state !== "visible",
    part: sheets.get(id),
  }));
  return [{ file, strings, formats }, tabs];
}

/** The sheet that was asked for; or else the one with numbers, among the visible first; or else the one with anything. */
async function chooseSheet(archive: Archive, file: string, given?: string): Promise<Sheet & Tab> {
  const [book, tabs] = await readBook(archive, file);
  const list = (some: Tab[]): string => quotedList(some.map(({ name }) => name));
  const withCells = tabs.filter(({ part }) => part !== undefined);
  const read = async (tab: Tab): Promise<Sheet & Tab> => {
    const xml = archive.read(tab.part!);
    if (!xml) throw new Error(`the cells of sheet ${tab.name} are missing`);
    return { ...tab, ...(await readSheet(xml, book)) };
  };
  if (given !== undefined) {
    const tab =
      tabs.find(({ name }) => name === given) ??
      tabs.find(({ name }) => foldName(name) === foldName(given)) ??
      tabs[Number(given) - 1];
    if (tab?.part) return read(tab);
    const problem = tab ? `no cells on sheet ${quoted(tab.name)}` : `no sheet ${quoted(given)}`;
    throw new InputError(`${file} has ${problem}; --sheet takes one of ${list(withCells)}`);
  }

  const sheets: (Sheet & Tab)[] = [];
  let tables: (Sheet & Tab)[] = [];
  for (const hidden of [false, true]) {
    if (tables.length > 0) break;
    for (const tab of withCells) if (tab.hidden === hidden) sheets.push(await read(tab));
    tables = sheets.filter(({ rowsWithNumbers }) => rowsWithNumbers > 1);
  }
  if (tables.length === 0) tables = sheets.filter(({ rows, uncalculatedRow }) => rows.length > 0 || uncalculatedRow);
  if (tables.some(({ hidden }) => !hidden)) tables = tables.filter(({ hidden }) => !hidden);
  if (tables.length === 0) throw new InputError(`${file} is empty`);
  if (tables.length > 1) throw new InputError(`${file} has tables on sheets ${list(tables)}; choose one with --sheet`);
  return tables[0];
}

/** Row n of the sheet is line n of the text. */
export async function sheetAsText(
  bytes: Buffer,
  file: string,
  given?: string,
): Promise<{ utf8: Buffer; sheet: string; merges: Merge[] }> {
  const archive = openZip(bytes, file, "xlsx workbook");
  const { name, rows, merges, uncalculatedRow } = await chooseSheet(archive, file, given).catch((error: Error) => {
    if (error instanceof InputError) throw error;
    throw new InputError(`${file} is a damaged xlsx workbook: ${quoted(String(error.message))}`);
  });
  if (uncalculatedRow) {
    throw new InputError(
      `${file} has formulas without saved results, first in row ${uncalculatedRow} of sheet ${quoted(name)}; ` +
        `open it in a spreadsheet and save it again`,
    );
  }
  const width = rows.reduce((most, cells) => Math.max(most, cells.length), 0);
  const quote = (cell: string): string => `"${cell.replace(/[\r\n]+/g, " ").replaceAll('"', '""')}"`;
  const lines = rows.map((cells) => cells.map(quote).join(",") + ",".repeat(width - cells.length));
  return { utf8: Buffer.from(lines.join("\n")), sheet: name, merges };
}
