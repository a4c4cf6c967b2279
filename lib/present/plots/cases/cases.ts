/** The limits of several cases, side by side. */
import { caseLimits, caseName, tidyRows } from "../../../study/cases/rows";
import type { Cases } from "../../../study/cases/vary";
import { axis, plainLabel, plainMarkdown, type Figure, type Plot, type Trace } from "../figure";
import { serviceStyle } from "../limit/limit";

/** As many as there are colours and markers to tell apart. */
const MOST_CURVES = 6;

function curves({ cases }: Cases, level: string, title: string): Plot {
  const data = cases.map((entry, index): Trace => {
    const { color, symbol } = serviceStyle(index);
    const points = entry.services.flatMap(({ bands }) => bands.flatMap((band) => [...band.points, null]));
    return {
      type: "scatter",
      mode: "lines+markers",
      name: plainLabel(caseName(entry)),
      x: points.map((point) => point && point.frequencyHz / 1e6),
      y: points.map((point) => point && point.statisticalDbuAPerM),
      line: { color, width: 2 },
      // Most HF bands are narrower than a line is thick, so their edges carry markers.
      marker: {
        color,
        symbol,
        opacity: 1,
        line: { width: 0 },
        size: points.map((_, i) => (points[i - 1] && points[i + 1] ? 0 : 6)),
      },
      hovertemplate: "%{x:.4f} MHz, %{y:.1f} dBµA/m",
    };
  });
  const legend = { title: { text: plainLabel(title), side: "top" } };
  return { data, layout: { height: 460, legend, xaxis: axis("Frequency (MHz)", { type: "log" }), yaxis: axis(level) } };
}

function dots({ cases }: Cases, level: string, title: string): Plot {
  const names = cases.map((entry) => plainLabel(caseName(entry)));
  const limits = cases.map((entry) => new Map(caseLimits(entry)));
  const data = [...new Set(limits.flatMap((some) => [...some.keys()]))].map((service, index): Trace => ({
    type: "scatter",
    mode: "markers",
    name: plainLabel(service),
    x: limits.map((some) => some.get(service) ?? null),
    y: names,
    marker: { ...serviceStyle(index), size: 9 },
    hovertemplate: "%{x:.1f} dBµA/m",
  }));
  const yaxis = axis("Case", { type: "category", range: [names.length - 0.5, -0.5], dtick: 1 });
  const legend = { title: { text: plainLabel(title), side: "top" } };
  return {
    data,
    layout: { height: 160 + 20 * cases.length, legend, xaxis: axis(`Lowest ${level.replace("S", "s")}`), yaxis },
  };
}

/** The cases of `varyScenario`: a curve for each of up to six, and for more, each service's lowest limit in a row. */
export function casesFigure(result: Cases, { id = "limit-cases" }: { id?: string } = {}): Figure {
  const { varied, cases } = result;
  const distancesM = [...new Set(cases.map((entry) => entry.measurementDistanceM))];
  const level = `Statistical limit at ${distancesM.length === 1 ? `${distancesM[0]} m` : "each case's distance"} (dBµA/m)`;
  const what = varied.map(({ label }) => label).join("; ");
  const few = cases.length <= MOST_CURVES;
  const shown = few ? "The statistical limit in each band" : "Each service's lowest statistical limit";
  return {
    id,
    caption: `${shown}, in ${cases.length} cases. Varied: ${plainMarkdown(what)}.`,
    alt: `${shown}, for ${cases.length} combinations of: ${what}.`,
    ...(few ? curves(result, level, what) : dots(result, level, `Cases by: ${what}`)),
    rows: tidyRows(result),
  };
}
