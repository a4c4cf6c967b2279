/** Markdown to HTML for the report: maths typeset, links turned into numbered cross-references. */
import MarkdownIt from "markdown-it";
import { basename } from "node:path";
import { escapeHtml } from "../display/html";
import type { DisplayContext } from "./displays";
import { REFERENCES_FILE } from "./inputs";
import { liftMaths, mathsHtml, PLACEHOLDER, type Prose } from "./maths";
import type { NotebookCell } from "../kernel/notebook";
import { type Block, type Chapter, type Label, uniqueAnchor } from "./outline";
import { dataUrl } from "./pictures";
import { balanced, sanitised } from "./raw-html";

type Token = ReturnType<MarkdownIt["parse"]>[number];

interface Context {
  chapter?: Chapter;
  prose: Prose;
  attachments?: NotebookCell["attachments"];
}

/** Between a number and its unit, and before an equals sign. */
const UNBREAKABLE_SPACE = /(?<=\d)\s(?=%|(?:dB|[kM]?Hz|[kcm]?m)(?![a-z]))| (?== )/g;
/** Maths of up to this many characters stays on one line with the punctuation after it. */
const BRIEF_TEX = 40;
const MATHS_AND_STOP = new RegExp(`${PLACEHOLDER.source}([,.;:)]*)`, "g");

/** The same for Jupyter's form of a heading's anchor and for GitHub's. */
function slug(text: string): string {
  return text
    .replace(PLACEHOLDER, "")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "");
}

export class Typesetter {
  /** Broken links and bad TeX. They mar a report but do not stop it. */
  readonly warnings = new Set<string>();
  /** The keys of the references, in the order of their first citation. */
  readonly cited: string[] = [];
  /** The second-level headings, for the contents. */
  readonly sections: { chapter?: Chapter; anchor: string; html: string }[] = [];
  readonly references: Map<string, string>;
  private readonly anchors = new Set<string>();
  private readonly parser = new MarkdownIt({ typographer: true, linkify: true }).disable("replacements");

  constructor(
    private readonly chapters: Chapter[],
    private readonly folder: string,
    referencesMarkdown: string,
  ) {
    const entries = referencesMarkdown.matchAll(/^[-*]\s+<a\s+id="([\w.-]+)"><\/a>(.*(?:\r?\n +\S.*)*)/gm);
    this.references = new Map([...entries].map(([, key, entry]) => [key, entry.trim()]));
    if (/[\0\ufffd]/.test(referencesMarkdown)) this.warnings.add(`${REFERENCES_FILE}: it is not saved as UTF-8`);
    const { rules } = this.parser.renderer;
    this.parser.linkify.set({ fuzzyLink: false, fuzzyEmail: false });
    const { validateLink } = this.parser;
    this.parser.validateLink = (url) => url.startsWith("data:image/") || validateLink(url);
    const withMaths = (text: string, context: Context): string =>
      typeset(escapeHtml(text.replace(UNBREAKABLE_SPACE, "\u00a0")), context);
    const typeset = (escaped: string, context: Context): string =>
      escaped.replace(MATHS_AND_STOP, (_, at, stop) => {
        const maths = context.prose.maths[at];
        const html = (maths ? mathsHtml(maths, (message) => this.warn(context, message)) : "") + stop;
        return maths?.display === false && maths.tex.length <= BRIEF_TEX ? `<span class="brief">${html}</span>` : html;
      });
    rules.text = (tokens, at, _, context) => withMaths(tokens[at].content, context);
    rules.code_block = (tokens, at, _, context) => `<pre><code>${withMaths(tokens[at].content, context)}</code></pre>`;
    rules.html_block = rules.html_inline = (tokens, at, _, context) =>
      typeset(
        sanitised(tokens[at].content, {
          picture: (source) => this.picture(source, context),
          link: (href) => this.address(href, context),
        }),
        context,
      );
    rules.table_open = () => '<div class="scroll"><table>';
    rules.table_close = () => "</table></div>";
    rules.image = (tokens, at, _, context) => this.image(tokens[at], context);
  }

  block(prose: Prose, chapter: Chapter, attachments?: Context["attachments"]): string {
    const context = { prose, chapter, attachments };
    const tokens = this.parser.set({ html: true }).parse(prose.text, context);
    const hasHtml = tokens.flatMap((token) => token.children ?? token).some(({ type }) => type.startsWith("html_"));
    const html = this.render(tokens, context);
    return hasHtml ? balanced(html) : html;
  }

  /** For captions and titles, which often hold names from files. HTML in them stays text. */
  inline(source: string | Prose, chapter?: Chapter): string {
    const context = { prose: typeof source === "string" ? liftMaths(source) : source, chapter };
    return this.render(this.parser.set({ html: false }).parseInline(context.prose.text, context), context);
  }

  /** A figure, table or equation: the one in `chapter` if it has one by that anchor, or else the first. */
  find(anchor: string, chapter?: Chapter): Label | undefined {
    return [chapter, ...this.chapters].map((candidate) => candidate?.labels.get(anchor)).find(Boolean);
  }

  displayContext(chapter: Chapter): DisplayContext {
    const embedded = (source: string): string => escapeHtml(this.picture(source, { chapter }) ?? "");
    return {
      warn: (message) => this.warn({ chapter }, message),
      embedPictures: (html) =>
        html.replace(/(?<=<img\b[^>]*\ssrc=["'])(?!\w+:|\/\/)[^"'${}]+(?=["'][\s/>])/gi, embedded),
    };
  }

  private warn({ chapter }: Partial<Context>, message: string): void {
    this.warnings.add(`${chapter?.file ?? REFERENCES_FILE}: ${message}`);
  }

  private render(tokens: Token[], context: Context): string {
    const html = (some: Token[]): string => this.parser.renderer.render(some, this.parser.options, context);
    for (const [at, token] of tokens.entries()) {
      if (token.children) this.resolveLinks(token.children, context);
      // The report's title and the chapters' take the first two levels.
      if (token.type.startsWith("heading_")) token.tag = `h${Math.min(6, Math.max(3, Number(token.tag[1]) + 1))}`;
      if (token.type !== "heading_open") continue;
      const anchor = uniqueAnchor(`${context.chapter?.anchor}-${slug(tokens[at + 1].content)}`, this.anchors);
      token.attrSet("id", anchor);
      const words = (tokens[at + 1].children ?? []).filter(({ type }) => !type.startsWith("link_"));
      const title = this.parser.renderer.renderInline(words, this.parser.options, context);
      if (token.tag === "h3") this.sections.push({ chapter: context.chapter, anchor, html: title });
    }
    return html(tokens);
  }

  private resolveLinks(tokens: Token[], context: Context): void {
    for (const [at, open] of tokens.entries()) {
      const href = open.type === "link_open" ? this.parser.normalizeLinkText(open.attrGet("href") ?? "") : "";
      if (href.startsWith("attachment:")) {
        open.attrSet("download", href.slice("attachment:".length));
        open.attrSet("href", this.picture(open.attrGet("href") ?? "", context) ?? "");
      }
      if (href === "" || /^[a-z][a-z+.-]*:/i.test(href)) continue;
      const end = tokens.findIndex((token, index) => index > at && token.type === "link_close");
      const target = this.target(href, context);
      if (!target) {
        open.hidden = tokens[end].hidden = true;
        continue;
      }
      open.attrSet("href", `#${target.anchor}`);
      if (target.citation)
        Object.assign(tokens[end], { type: "html_inline", content: `&nbsp;[${target.citation}]</a>` });
      if (!target.name) continue;
      const words = tokens.slice(at + 1, end);
      const capital = /^\p{Lu}/u.test(words.map(({ content }) => content).join(""));
      const name = target.name.replace(" ", "\u00a0").replace(/^e/, capital ? "E" : "e");
      words.forEach((token, index) => Object.assign(token, { type: "text", content: index === 0 ? name : "" }));
    }
  }

  /** Where a link leads within the page. A link to another file leads nowhere in a report that was mailed. */
  private target(href: string, context: Context): { anchor: string; name?: string; citation?: number } | undefined {
    const [path, fragment = ""] = href.split("#");
    const chapter = path === "" ? context.chapter : this.chapters.find(({ file }) => file === basename(path));
    if (path === REFERENCES_FILE) {
      if (fragment === "") return { anchor: "references" };
      if (this.references.has(fragment)) {
        if (!this.cited.includes(fragment)) this.cited.push(fragment);
        return { anchor: `ref-${fragment}`, citation: this.cited.indexOf(fragment) + 1 };
      }
    } else if (path !== "" && !/\.ipynb$/i.test(path)) {
      return undefined;
    } else if (/^(fig|tbl|eq)-/.test(fragment)) {
      const label = path === "" ? this.find(fragment, chapter) : chapter?.labels.get(fragment);
      if (label) return label;
    } else if (path === "" && ["appendix", "explorer", "provenance", "references"].includes(fragment)) {
      return { anchor: fragment };
    } else if (chapter) {
      if (fragment === "") return chapter;
      const names = (block: Block): boolean => block.kind === "prose" && block.prose.text.includes(` id="${fragment}"`);
      if (chapter.blocks.some(names)) return { anchor: fragment };
      const headings = chapter.blocks.flatMap((b) => (b.kind === "prose" && b.prose.text.match(/^#+ .*/gm)) || []);
      if (headings.map(slug).includes(slug(fragment))) return { anchor: `${chapter.anchor}-${slug(fragment)}` };
    }
    this.warn(context, `the link to ${href} leads nowhere`);
    return undefined;
  }

  /** The `href` of a link written in HTML. */
  private address(href: string, context: Context): string | undefined {
    if (/^(https?|mailto):/i.test(href)) return href;
    const target = href.includes(":") ? undefined : this.target(href, context);
    return target && `#${target.anchor}`;
  }

  private picture(source: string, context: Partial<Context>): string | undefined {
    try {
      if (/^https?:/i.test(source))
        throw new Error(`the picture at ${source} is left out: the report needs no network`);
      return dataUrl(source, this.folder, context.attachments);
    } catch (error) {
      this.warn(context, (error as Error).message);
      return undefined;
    }
  }

  /** A picture goes inside the page. One on the web becomes a link, since the report must not need a network. */
  private image(token: Token, context: Context): string {
    const source = token.attrGet("src") ?? "";
    const alt = escapeHtml(token.content.replace(PLACEHOLDER, ""));
    if (/^https?:/i.test(source)) return `<a href="${escapeHtml(source)}">${alt || "picture"}</a>`;
    const url = this.picture(source, context);
    return url ? `<img alt="${alt}" src="${escapeHtml(url)}">` : alt;
  }
}
