/** HTML within Markdown. As in Jupyter, what only formats text passes. Anything else is shown as it was written. */
import { escapeHtml } from "../display/html";
import { PLACEHOLDER } from "./maths";

const TAGS = new Set(
  `a abbr b blockquote br caption center cite code dd del details div dl dt em figcaption figure font h1 h2 h3 h4 h5 h6 hr
  i img ins kbd li mark ol p pre q s samp small span strike strong sub summary sup table tbody td tfoot th thead tr tt u
  ul var`.split(/\s+/),
);
const ATTRIBUTES = /^(align|alt|color|colspan|height|href|id|open|rowspan|src|start|style|title|width)$/;
const SAFE_STYLE = /^\s*(background-color|color|font-\w+|text-\w+|(max-)?width|height|vertical-align)\s*:[\w\s#%.,-]*$/;
const MARKUP = /<!--[^]*?-->|<(\/?)([a-z][a-z\d]*)((?:\s+[\w-]+(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'>]+))?)*)\s*\/?>|</gi;
const ATTRIBUTE = /([\w-]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+)))?/g;

export interface Addresses {
  /** What to put in `src`, or nothing if there is no such picture. */
  picture(source: string): string | undefined;
  /** What to put in `href`, or nothing if it leads nowhere. */
  link(href: string): string | undefined;
}

function keptAttributes(text: string, addresses: Addresses): string {
  const kept = [...text.matchAll(ATTRIBUTE)].map(([, given, ...forms]) => {
    const name = given.toLowerCase();
    let value: string | undefined = (forms.find((form) => form !== undefined) ?? "")
      .replaceAll("&amp;", "&")
      .replace(PLACEHOLDER, "");
    if (name === "src") value = addresses.picture(value);
    else if (name === "href") value = addresses.link(value);
    else if (name === "style") value = value.split(";").filter(SAFE_STYLE.test, SAFE_STYLE).join(";");
    return ATTRIBUTES.test(name) && value !== undefined ? ` ${name}="${escapeHtml(value)}"` : "";
  });
  return kept.join("");
}

export function sanitised(html: string, addresses: Addresses): string {
  return html.replace(MARKUP, (whole, slash: string, tag: string | undefined, attributes: string) => {
    if (whole.startsWith("<!--")) return "";
    if (!tag || !TAGS.has(tag.toLowerCase())) return escapeHtml(whole);
    return `<${slash}${tag}${slash ? "" : keptAttributes(attributes, addresses)}>`;
  });
}

/** With every tag closed, so that a slip in one cell cannot swallow the rest of the page. */
export function balanced(html: string): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, and most notebooks hold no HTML
  const { JSDOM } = require("jsdom") as typeof import("jsdom");
  const box = JSDOM.fragment("").ownerDocument.createElement("div");
  box.innerHTML = html;
  return box.innerHTML;
}
