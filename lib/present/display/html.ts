/** Putting text and data into HTML, so that neither can turn into markup. */

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"$]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** JSON that is safe inside a <script>. With `digits`, fractions are rounded to that many significant digits. */
export function scriptJson(value: unknown, digits?: number): string {
  const rounded = (_: string, item: unknown): unknown =>
    typeof item === "number" && !Number.isInteger(item) ? Number(item.toPrecision(digits)) : item;
  return JSON.stringify(value, digits ? rounded : undefined).replace(/</g, "\\u003c");
}

export function svgDataUrl(svg: string): string {
  return `data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}`;
}
