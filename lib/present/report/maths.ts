/** Maths in Markdown. As in Jupyter, it is lifted out before Markdown can mistake `_` or `|` in it for its own. */
import katex from "katex";
import { plainMarkdown } from "../plots/figure";
import { escapeHtml } from "../display/html";

export interface Maths {
  tex: string;
  display: boolean;
  /** From an `<a id="eq-…"></a>` just before the equation. */
  anchor?: string;
  /** From `\tag{…}`: the paper's number for the same equation. */
  paper?: string;
  /** Its number in the report, such as "3.1". */
  number?: string;
}

/** Markdown in which each piece of maths is replaced by its index between two private-use characters. */
export interface Prose {
  text: string;
  maths: Maths[];
}

export const PLACEHOLDER = /\ue000(\d+)\ue001/g;

const CODE_OR_ESCAPE = /(?<ticks>`+|~~~)[^]*?\k<ticks>|\\./;
const DISPLAY = /(?:<a id="(?<anchor>eq-[\w-]+)"><\/a>\s*)?\$\$(?<block>[^]+?)\$\$/;
const INLINE = /\$(?<inline>(?:\\.|[^$\\\n]|\n(?!\s*\n))+)\$/;
const ENVIRONMENT = /(?<environment>\\begin\{(?<name>[a-zA-Z]+\*?)\}[^]*?\\end\{\k<name>\})/;
/** Markdown would eat one backslash, so there they are doubled. */
const BRACKETS = /\\\\\[(?<bracketed>[^]+?)\\\\\]|\\\\\((?<parenthesised>[^]+?)\\\\\)/;
const PIECE = new RegExp(
  [ENVIRONMENT, BRACKETS, CODE_OR_ESCAPE, DISPLAY, INLINE].map(({ source }) => source).join("|"),
  "g",
);

/** The report numbers equations itself, and KaTeX knows neither labels nor two of MathJax's environments. */
function forKatex(tex: string): string {
  return tex
    .replace(/\\label\{[^}]*\}/g, "")
    .replace(/\\(begin|end)\{(eqnarray|multline)\*?\}/g, (_, end, name) =>
      name === "multline" ? `\\${end}{gathered}` : `\\${end}{array}${end === "begin" ? "{rcl}" : ""}`,
    )
    .replace(/\\(begin|end)\{(equation|align|alignat|gather)\}/g, "\\$1{$2*}");
}

export function liftMaths(markdown: string): Prose {
  const maths: Maths[] = [];
  const text = markdown.replace(/[\ue000\ue001]/g, "").replace(PIECE, (whole, ...rest) => {
    const groups = rest.at(-1) as Record<string, string | undefined>;
    const { anchor, inline = groups.parenthesised, block = groups.environment ?? groups.bracketed } = groups;
    if (inline) maths.push({ tex: inline, display: false });
    else if (block) {
      const tag = /\\tag\{([^}]*)\}/.exec(block);
      maths.push({ tex: forKatex(block.replace(tag?.[0] ?? "", "")), display: true, anchor, paper: tag?.[1] });
    } else return whole;
    return `\ue000${maths.length - 1}\ue001`;
  });
  return { text, maths };
}

/** An output of type text/latex: plain text with maths between delimiters, or else a bare formula. */
export function latexProse(latex: string): Prose {
  const delimited = liftMaths(latex.replace(/(?<!\\)\\[[\]()]/g, "\\$&"));
  const { text, maths } = delimited.maths.length === 0 && /[\\^_=]/.test(latex) ? liftMaths(`$$${latex}$$`) : delimited;
  return { text: plainMarkdown(text), maths };
}

/** Formulas that stand side by side are set one by one, so that a narrow screen can stack them. */
function displayedHtml(tex: string): string {
  const typeset = (part: string): string => katex.renderToString(part, { displayMode: true, strict: false });
  try {
    return tex.split("\\qquad").map(typeset).join("");
  } catch {
    // The gap is inside a group, or the TeX is wrong.
    return typeset(tex);
  }
}

/** Typeset, with MathML for screen readers. TeX that does not parse is shown as it was written. */
export function mathsHtml({ tex, display, anchor, paper, number }: Maths, warn: (message: string) => void): string {
  let html: string;
  try {
    html = display ? displayedHtml(tex) : katex.renderToString(tex, { strict: false });
  } catch (error) {
    warn((error as Error).message);
    html = `<code>${escapeHtml(tex)}</code>`;
  }
  if (!display) return html;
  const origin = paper ? `<small>paper’s (${escapeHtml(paper)})</small>` : "";
  const label = number ? `<span class="number">(${number})${origin}</span>` : "";
  return `<span class="equation"${anchor ? ` id="${anchor}"` : ""}><span class="scroll">${html}</span>${label}</span>`;
}
