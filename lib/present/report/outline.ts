/** The notebooks as chapters, with every figure, table, equation and heading given its number and its anchor. */
import type { Bundle, ShownFigure } from "../display/outputs";
import type { Table } from "../display/table";
import { liftMaths, PLACEHOLDER, type Prose } from "./maths";
import { joined, type NotebookCell } from "../kernel/notebook";
import type { Result } from "../kernel/results";
import type { NotebookRun } from "../kernel/run";

export interface Label {
  /** Unique in the report. */
  anchor: string;
  /** "Figure 5.2". */
  name: string;
}

export type FigureBlock = Label & { kind: "figure"; figure: ShownFigure; svg: string };
export type TableBlock = Label & { kind: "table"; table: Table };

export type Block =
  | FigureBlock
  | TableBlock
  | { kind: "prose"; prose: Prose; attachments?: NotebookCell["attachments"] }
  | { kind: "code"; source: string; inputs: boolean }
  | { kind: "text"; text: string }
  | { kind: "display"; data: Bundle };

export interface Chapter {
  /** The notebook's file name. */
  file: string;
  number: number;
  anchor: string;
  title: Prose;
  blocks: Block[];
  /** By the anchors that the notebook uses for them. */
  labels: Map<string, Label>;
  published: { name: string; value: unknown }[];
}

function resultBlocks(result: Result): Block[] {
  const unnumbered = { anchor: "", name: "" };
  if (result.kind === "figure" || result.kind === "table") return [{ ...result, ...unnumbered }];
  if (result.kind === "stream") return [{ kind: "text", text: result.text }];
  if (result.kind === "error") return [{ kind: "text", text: result.traceback.join("\n") }];
  if (result.kind === "published") return [];
  const markdown = result.data["text/markdown"];
  return [
    markdown === undefined ? { kind: "display", data: result.data } : { kind: "prose", prose: liftMaths(markdown) },
  ];
}

function cellBlocks(cell: NotebookCell, results: Result[]): Block[] {
  const source = joined(cell.source).replace(/\r\n?/g, "\n").trimEnd();
  if (source === "" || cell.cell_type === "raw") return [];
  if (cell.cell_type === "markdown")
    return [{ kind: "prose", prose: liftMaths(source), attachments: cell.attachments }];
  const inputs = cell.metadata?.tags?.includes("parameters") ?? false;
  // A cell that only writes a sentence is that sentence: its code would add nothing, and is in the notebook.
  const onlyProse = /^md`/.test(source) && results.length === 1 && /`;?$/.test(source);
  return [...(onlyProse ? [] : [{ kind: "code" as const, source, inputs }]), ...results.flatMap(resultBlocks)];
}

/** Takes the `# Title` out of the first prose. A notebook with none is called by its file name. */
function takeTitle(blocks: Block[], file: string): Prose {
  const prose = blocks.find((block) => block.kind === "prose")?.prose;
  const heading = /^\s*# +(.+)/.exec(prose?.text ?? "");
  if (!prose || !heading) return { text: file.replace(/\.ipynb$/i, "").replace(PLACEHOLDER, ""), maths: [] };
  prose.text = prose.text.slice(heading[0].length);
  return { text: heading[1].replace(/^\d+\. +/, ""), maths: prose.maths };
}

/** `wanted`, or `wanted-2` if that is taken: a copied notebook repeats its ids. */
export function uniqueAnchor(wanted: string, taken: Set<string>): string {
  let anchor = wanted;
  for (let copy = 2; taken.has(anchor); copy++) anchor = `${wanted}-${copy}`;
  taken.add(anchor);
  return anchor;
}

export function outline(runs: NotebookRun[]): Chapter[] {
  const taken = new Set<string>();
  return runs.map(({ name: file, notebook, results }, index) => {
    const number = index + 1;
    const blocks = notebook.cells.flatMap((cell, at) => cellBlocks(cell, results[at]));
    const labels = new Map<string, Label>();
    const label = (wanted: string, name: string): Label => {
      const made = { anchor: uniqueAnchor(wanted, taken), name };
      if (!labels.has(wanted)) labels.set(wanted, made);
      return made;
    };
    let [figures, tables, equations] = [0, 0, 0];
    for (const block of blocks) {
      if (block.kind === "figure")
        Object.assign(block, label(`fig-${block.figure.id}`, `Figure ${number}.${++figures}`));
      if (block.kind === "table") Object.assign(block, label(`tbl-${block.table.id}`, `Table ${number}.${++tables}`));
      for (const maths of block.kind === "prose" ? block.prose.maths.filter(({ display }) => display) : []) {
        maths.number = `${number}.${++equations}`;
        if (maths.anchor) maths.anchor = label(maths.anchor, `eq. (${maths.number})`).anchor;
      }
    }
    const published = results.flat().flatMap((r) => (r.kind === "published" ? [{ name: r.name, value: r.value }] : []));
    return { file, number, anchor: `chapter-${number}`, title: takeTitle(blocks, file), blocks, labels, published };
  });
}

/** Where a figure's or a table's file goes in the report's folder. */
export function exportPath({ kind, anchor }: FigureBlock | TableBlock, extension: "svg" | "csv"): string {
  return `${kind}s/${anchor.replace(/^(fig|tbl)-/, "")}.${extension}`;
}
