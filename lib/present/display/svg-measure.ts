/** Estimated sizes of SVG text and paths, which plotly needs to place legends and arrows and jsdom cannot measure. */

type Point = [x: number, y: number];

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Widths in em of DejaVu Sans, the widest font that a figure may get, so that labels overlap in none. */
const WIDTHS_EM: [RegExp, number][] = [
  [/[\u200b\p{M}]/u, 0],
  [/[ijlIJ'.,:;|/ ]/, 0.31],
  [/[ftr()[\]!²³-]/, 0.39],
  [/[csz]/, 0.54],
  [/[mwMW%=+−±×<>]/, 0.9],
  [/[A-Z]/, 0.69],
  [/[\u2e80-\uffef—…]/, 1],
];
const USUAL_WIDTH_EM = 0.63;
const ASCENT_EM = 0.93;
const DESCENT_EM = 0.24;
const LINE_SPACING_EM = 1.3;

function widthEm(node: Node): number {
  if (node.nodeType === node.TEXT_NODE) {
    const widths = [...(node.textContent ?? "")].map((c) => WIDTHS_EM.find(([kind]) => kind.test(c))?.[1]);
    return widths.reduce<number>((sum, width) => sum + (width ?? USUAL_WIDTH_EM), 0);
  }
  const percent = /font-size: ?(\d+)%/.exec((node as Element).getAttribute("style") ?? "")?.[1] ?? 100;
  return ([...node.childNodes].reduce((sum, child) => sum + widthEm(child), 0) * Number(percent)) / 100;
}

function corners({ x, y, width, height }: Box): Point[] {
  return [x, x + width].flatMap((px): Point[] => [
    [px, y],
    [px, y + height],
  ]);
}

/** The corners of the text and rectangles in `element`, in its own coordinates. */
function outline(element: Element): Point[] {
  const number = (name: string): number => parseFloat(element.getAttribute(name) ?? "") || 0;
  const [x, y] = [number("x"), number("y")];
  if (element.localName === "rect") return corners({ x, y, width: number("width"), height: number("height") });
  if (element.localName !== "text") return [...element.children].flatMap(placedOutline);
  if (!element.textContent) return [];

  const sizePx = Number(/font-size: ?([\d.]+)px/.exec(element.getAttribute("style") ?? "")?.[1] ?? 12);
  const lines = [...element.children].filter((child) => child.getAttribute("class") === "line");
  const width = sizePx * Math.max(...(lines.length ? lines : [element]).map(widthEm));
  const height = sizePx * (ASCENT_EM + DESCENT_EM + LINE_SPACING_EM * Math.max(lines.length - 1, 0));
  const shift = { middle: 0.5, end: 1 }[element.getAttribute("text-anchor") ?? ""] ?? 0;
  return corners({ x: x - shift * width, y: y - ASCENT_EM * sizePx, width, height });
}

function transformed(points: Point[], element: Element): Point[] {
  const steps = [...(element.getAttribute("transform") ?? "").matchAll(/(\w+)\(([^)]*)\)/g)];
  return steps.reduceRight((moved, [, kind, list]) => {
    const [a, b, c = 0] = list.split(/[\s,]+/).map(Number);
    if (kind === "translate") return moved.map(([x, y]): Point => [x + a, y + (b ?? 0)]);
    if (kind === "scale") return moved.map(([x, y]): Point => [x * a, y * (b ?? a)]);
    if (kind !== "rotate") return moved;
    const [cos, sin, x0, y0] = [Math.cos((a * Math.PI) / 180), Math.sin((a * Math.PI) / 180), b ?? 0, c];
    return moved.map(([x, y]): Point => [x0 + (x - x0) * cos - (y - y0) * sin, y0 + (x - x0) * sin + (y - y0) * cos]);
  }, points);
}

function placedOutline(element: Element): Point[] {
  return transformed(outline(element), element);
}

function bounds(points: Point[]): Box {
  if (points.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  const least = (of: (point: Point) => number): number => points.reduce((low, p) => Math.min(low, of(p)), Infinity);
  const [x, y] = [least((p) => p[0]), least((p) => p[1])];
  return { x, y, width: -least((p) => -p[0]) - x, height: -least((p) => -p[1]) - y };
}

/** Stands in for `getBBox`. */
export function ownBox(element: Element): Box {
  return bounds(outline(element));
}

/** Stands in for `getBoundingClientRect`. */
export function pageBox(element: Element): Box & Record<"left" | "right" | "top" | "bottom", number> {
  let points = element.localName === "svg" ? [] : outline(element);
  for (let at: Element | null = element; at; at = at.parentElement) points = transformed(points, at);
  const box = bounds(points);
  return { ...box, left: box.x, right: box.x + box.width, top: box.y, bottom: box.y + box.height };
}

/** The ends of a path's absolute segments. Plotly measures only arrows and contours, which are straight or nearly so. */
function vertices(path: Element): Point[] {
  const points: Point[] = [];
  for (const [, command, list] of (path.getAttribute("d") ?? "").matchAll(/([MLHVCQZ])([^MLHVCQZ]*)/g)) {
    const values = list
      .trim()
      .split(/[\s,]+/)
      .map(Number);
    const [x, y] = points.at(-1) ?? [0, 0];
    const special: Record<string, Point> = { H: [values[0], y], V: [x, values[0]], Z: points[0] };
    points.push(special[command] ?? values.slice(-2));
  }
  return points;
}

/** Stands in for `getPointAtLength`, and with no `length` for `getTotalLength`. */
export function walkPath(path: Element, length = Infinity): { x: number; y: number; walked: number } {
  const [start = [0, 0], ...rest] = vertices(path);
  let [x, y, walked] = [...start, 0];
  for (const [nextX, nextY] of rest) {
    const step = Math.hypot(nextX - x, nextY - y);
    const part = step > 0 ? Math.max(0, Math.min(1, (length - walked) / step)) : 1;
    [x, y, walked] = [x + part * (nextX - x), y + part * (nextY - y), walked + part * step];
    if (part < 1) break;
  }
  return { x, y, walked };
}
