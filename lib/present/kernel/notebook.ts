/** Jupyter's notebook format, version 4: the part of it that we read and write. */
import { isUtf8 } from "node:buffer";
import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../../base/checks";
import { readUserFile } from "../../base/files";

/** Jupyter stores text whole or as a list of lines. */
export type Lines = string | string[];

export type Output =
  | { output_type: "stream"; name: string; text: Lines }
  | { output_type: "display_data"; data: Record<string, Lines>; metadata: object }
  | { output_type: "execute_result"; data: Record<string, Lines>; metadata: object; execution_count: number | null }
  | { output_type: "error"; ename: string; evalue: string; traceback: string[] };

export interface NotebookCell {
  cell_type: "markdown" | "code" | "raw";
  source: Lines;
  metadata?: { tags?: string[] };
  attachments?: Record<string, Record<string, Lines>>;
  outputs?: Output[];
  execution_count?: number | null;
}

export interface Notebook {
  cells: NotebookCell[];
  metadata?: Record<string, unknown>;
}

const MAX_NOTEBOOK_BYTES = 200e6;

export function joined(text: Lines): string {
  return Array.isArray(text) ? text.join("") : text;
}

export function toLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** The paths of the notebooks in `folder`, in reading order. */
export function findNotebooks(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /^[^.].*\.ipynb$/i.test(name)) : [];
  if (names.length === 0) {
    throw new InputError(
      `no notebooks in ${folder}; run this in a study's folder, or start one with "wpt-limits init"`,
    );
  }
  return names.sort(new Intl.Collator("en", { numeric: true }).compare).map((name) => join(folder, name));
}

function isCell(cell: NotebookCell | null): boolean {
  return typeof cell?.cell_type === "string" && [cell.source].flat().every((line) => typeof line === "string");
}

export function readNotebook(path: string): Notebook {
  const bytes = readUserFile(path, MAX_NOTEBOOK_BYTES);
  try {
    if (!isUtf8(bytes) || bytes.includes(0)) throw new Error("it is not saved as UTF-8");
    const notebook = JSON.parse(new TextDecoder().decode(bytes)) as Notebook;
    if (!Array.isArray(notebook?.cells)) throw new Error("it has no list of cells");
    const bad = notebook.cells.findIndex((cell) => !isCell(cell));
    if (bad >= 0) throw new Error(`cell ${bad + 1} lacks a type or a source`);
    return notebook;
  } catch (error) {
    throw new InputError(`${basename(path)} is not a Jupyter notebook: ${(error as Error).message}`);
  }
}

/** The text that Jupyter itself would save, with sorted keys, so that saving there changes nothing. */
export function notebookText(notebook: Notebook): string {
  const sorted = (_: string, value: unknown): unknown =>
    value && typeof value === "object" && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return `${JSON.stringify(notebook, sorted, 1)}\n`;
}

export function hasTag({ metadata }: NotebookCell, tag: string): boolean {
  return Array.isArray(metadata?.tags) && metadata.tags.includes(tag);
}

/** The source of all the code cells. */
export function codeOf({ cells }: Notebook): string {
  return cells.flatMap((cell) => (cell.cell_type === "code" ? joined(cell.source) : [])).join("\n");
}
