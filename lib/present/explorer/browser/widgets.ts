/** Menus and sliders, made of native inputs so that keyboards, touch and screen readers work as they do everywhere. */
import { element } from "./dom";

export interface Widget<T> {
  root: HTMLElement;
  show(value: T, enabled?: boolean): void;
}

/** Each option is a value and its text. The value "" stands for no choice. */
export function menu(
  name: string,
  label: string,
  options: [string, string][],
  onChoice: (value: string | undefined) => void,
): Widget<string | undefined> {
  const id = `explorer-${name}`;
  const select = element("select", { id }, ...options.map(([value, text]) => element("option", { value }, text)));
  select.addEventListener("change", () => onChoice(select.value || undefined));
  return {
    root: element("div", {}, element("label", { htmlFor: id }, label), select),
    show(value, enabled = true) {
      select.value = value ?? "";
      select.disabled = !enabled;
    },
  };
}

/** A slider over ascending `stops`, and a box that takes any other number. */
export function slider(
  name: string,
  label: string,
  stops: number[],
  onChoice: (value: number) => void,
): Widget<number> {
  const id = `explorer-${name}`;
  const box = element("input", { id, type: "number", step: "any", inputMode: "decimal" });
  const range = element("input", { id: `${id}-slider`, type: "range", min: "0", max: String(stops.length - 1) });
  range.setAttribute("aria-label", `${label}, slider`);
  range.addEventListener("input", () => onChoice(stops[range.valueAsNumber]));
  box.addEventListener("change", () => onChoice(box.valueAsNumber));
  // A browser would step by 1, which suits none of these quantities.
  box.addEventListener("keydown", (event) => {
    if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
    event.preventDefault();
    const now = box.valueAsNumber;
    const next = event.key === "ArrowUp" ? stops.find((stop) => stop > now) : stops.filter((stop) => stop < now).at(-1);
    if (next !== undefined) onChoice(next);
  });
  return {
    root: element("div", {}, element("label", { htmlFor: id }, label), element("span", {}, range, box)),
    show(value, enabled = true) {
      const gaps = stops.map((stop) => Math.abs(stop - value));
      range.valueAsNumber = gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b)));
      box.value = String(Number(value.toPrecision(9)));
      range.setAttribute("aria-valuetext", box.value);
      box.disabled = range.disabled = !enabled;
    },
  };
}
