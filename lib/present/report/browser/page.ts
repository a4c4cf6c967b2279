/** The script of the report's page. The page reads well without it: this makes the plots live and starts the explorer. */
import { addControls } from "../../display/live";

interface Spec {
  data: { type?: string }[];
  layout: object;
}

declare const Plotly: {
  newPlot(element: Element, spec: Spec): Promise<unknown>;
  react(element: Element, spec: Spec): Promise<unknown>;
};
declare const WptExplorer: { mount(element: Element, data: unknown): void };

/** A figure is laid out for a wider page than this, so here it stays a picture until the reader asks. */
const NARROW = matchMedia("(max-width: 600px)");

function all<T extends Element = HTMLElement>(selector: string): T[] {
  return [...document.querySelectorAll<T>(selector)];
}

let webGl: boolean | undefined;

function canDraw({ data }: Spec): boolean {
  if (!data.some(({ type }) => /gl$|3d$|^surface$|^cone$/.test(type ?? ""))) return true;
  return (webGl ??= document.createElement("canvas").getContext("webgl") !== null);
}

async function goLive(plot: HTMLElement): Promise<void> {
  const [spec, controls] = [...plot.querySelectorAll("script")].map(({ text }) => JSON.parse(text));
  if (plot.classList.contains("live") || !canDraw(spec)) return;
  const target = plot.appendChild(document.createElement("div"));
  target.setAttribute("role", "group");
  target.setAttribute("aria-label", plot.querySelector("img")?.alt ?? "");
  plot.classList.add("live");
  try {
    // On a touch screen, dragging must go on scrolling the page.
    const touch = matchMedia("(pointer: coarse)").matches ? { dragmode: false } : {};
    const fitted = (frame: Spec): Spec => ({ ...spec, ...frame, layout: { ...frame.layout, ...touch } });
    await Plotly.newPlot(target, fitted(spec));
    if (controls) await addControls(target, controls, (frame) => Plotly.react(target, fitted(frame)));
  } catch (error) {
    plot.classList.remove("live");
    target.remove();
    console.error(error);
  }
}

function offerLive(plot: HTMLElement): void {
  const button = Object.assign(document.createElement("button"), { textContent: "Enlarge and explore" });
  plot.after(button);
  button.addEventListener("click", () => {
    button.remove();
    void goLive(plot);
  });
}

/** Each plot is drawn as the reader comes near it, so that the page opens at once. */
function drawPlots(): void {
  if (NARROW.matches) return all(".plot").forEach(offerLive);
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target } of entries.filter(({ isIntersecting }) => isIntersecting)) {
        observer.unobserve(target);
        void goLive(target as HTMLElement);
      }
    },
    { rootMargin: "400px" },
  );
  for (const plot of all(".plot")) observer.observe(plot);
}

function wireCodeButton(): void {
  const [button] = all<HTMLButtonElement>("#all-code");
  let open = false;
  button.hidden = false;
  button.addEventListener("click", () => {
    open = !open;
    for (const details of all<HTMLDetailsElement>("details.code:not(.inputs)")) details.open = open;
    button.textContent = open ? "Hide all code" : "Show all code";
  });
}

function markCurrentChapter(): void {
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        all(`nav [data-for="${target.id}"]`)[0]?.classList.toggle("current", isIntersecting);
      }
    },
    { rootMargin: "-30% 0px -69% 0px" },
  );
  for (const section of all("main > section")) observer.observe(section);
}

/** What scrolls sideways must be reachable by keyboard. The style also hangs a hint on this mark. */
function markScrollers(): void {
  for (const box of all(".scroll")) {
    if (box.scrollWidth > box.clientWidth + 1) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
  }
}

// The page may have been mailed without its folder.
for (const link of all<HTMLAnchorElement>('figcaption a[download$=".svg"]')) {
  link.href = link.closest("figure")?.querySelector("img")?.src ?? link.href;
}
wireCodeButton();
markCurrentChapter();
void document.fonts.ready.then(markScrollers);
addEventListener("resize", markScrollers);
drawPlots();
for (const data of all("#explorer-data")) {
  WptExplorer.mount(all("#explorer-panel")[0], JSON.parse(data.textContent ?? ""));
}
