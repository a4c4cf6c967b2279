/** The opening page: what the notebooks published as their findings, and the key figure. */
import { type Headline, HEADLINE_KINDS } from "../display/prose";
import { plotHtml } from "./blocks";
import type { Typesetter } from "./markdown";
import type { Chapter } from "./outline";

/** Everything published under `name`, in reading order. */
export function published<T>(chapters: Chapter[], name: string): { chapter: Chapter; value: T }[] {
  return chapters.flatMap((chapter) =>
    chapter.published.filter((item) => item.name === name).map(({ value }) => ({ chapter, value: value as T })),
  );
}

function findingsHtml(chapters: Chapter[], typesetter: Typesetter): string {
  const headlines = published<Headline | Headline[]>(chapters, "headline").flatMap(({ chapter, value }) =>
    [value].flat().map((headline) => ({ ...headline, chapter })),
  );
  const groups = HEADLINE_KINDS.flatMap((kind) => {
    const items = headlines
      .filter((headline) => headline.kind === kind)
      .map(({ text, see, chapter }) => {
        const line = see ? `${text.trim().replace(/\.$/, "")}; see [the evidence](#${see}).` : text;
        return `<li>${typesetter.inline(line, chapter)}</li>`;
      });
    return items.length ? [`<h2>${kind[0].toUpperCase()}${kind.slice(1)}</h2><ul>${items.join("")}</ul>`] : [];
  });
  return groups.length ? `<div class="findings">${groups.join("\n")}</div>` : "";
}

/** The figure that was last named as the key one, or else the first. */
function keyFigureHtml(chapters: Chapter[], typesetter: Typesetter): string {
  const named = published<string>(chapters, "keyFigure").at(-1);
  const anchor = named && typesetter.find(`fig-${named.value}`, named.chapter)?.anchor;
  if (named && !anchor) typesetter.warnings.add(`${named.chapter.file}: there is no key figure "${named.value}"`);
  const figures = chapters.flatMap((chapter) =>
    chapter.blocks.flatMap((block) => (block.kind === "figure" ? [{ block, chapter }] : [])),
  );
  const key = figures.find(({ block }) => block.anchor === anchor) ?? figures.at(0);
  if (!key) return "";
  const { block, chapter } = key;
  const caption = `<a href="#${block.anchor}"><b>${block.name}.</b></a> ${typesetter.inline(block.figure.caption, chapter)}`;
  return `<figure class="key">${plotHtml(block)}<figcaption>${caption}</figcaption></figure>`;
}

export function openingHtml(chapters: Chapter[], typesetter: Typesetter): string {
  const invitation = published(chapters, "explorer").length
    ? '<p class="to-explorer">To recompute the limit for other housing, ground or confidence, go to <a href="#explorer">the explorer</a>.</p>'
    : "";
  return findingsHtml(chapters, typesetter) + keyFigureHtml(chapters, typesetter) + invitation;
}
