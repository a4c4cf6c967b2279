/** The assumptions behind a limit, ranked by how far each moves it. */
import { formatChannel } from "../../../limits/terms";
import type { Ranking } from "../../../study/cases/rank";
import { axis, PALETTE, plainLabel, plainMarkdown, type Figure, type Trace } from "../figure";
import { formatDb } from "../limit/limit";

/** A smaller change gets no bar. */
const VISIBLE_DB = 0.005;

/** A tornado chart of `rankAssumptions`: for each assumption, a bar to its lowest limit and one to its highest. */
export function tornadoFigure(ranking: Ranking, { id = "limit-tornado" }: { id?: string } = {}): Figure {
  const { assumptions, statisticalDbuAPerM: base } = ranking;
  const labels = assumptions.map(({ label }) => plainLabel(label));
  const changes = [0, ...assumptions.flatMap(({ alternatives }) => alternatives.map(({ changeDb }) => changeDb))];
  const [low, high] = [Math.min(...changes), Math.max(...changes)];
  const room = 0.4 * (high - low) + 1;
  const side = (name: string, sign: number, color: string): Trace[] => {
    const ends = assumptions
      .map(({ alternatives }, row) => ({ y: labels[row], ...alternatives.at(sign < 0 ? 0 : -1)! }))
      .filter(({ changeDb }) => sign * changeDb > VISIBLE_DB);
    const [x, y] = [ends.map(({ changeDb }) => changeDb), ends.map((end) => end.y)];
    return [
      { type: "bar", orientation: "h", name, x, y, width: 0.6, marker: { color }, hovertemplate: "%{x:+.1f} dB" },
      {
        type: "scatter",
        mode: "text",
        showlegend: false,
        x: x.map((changeDb) => changeDb + 0.03 * sign * room),
        y,
        text: ends.map(({ value }) => plainLabel(value)),
        textposition: sign < 0 ? "middle left" : "middle right",
        cliponaxis: false,
        hoverinfo: "skip",
      },
    ];
  };
  const where = formatChannel(ranking);
  const first = assumptions[0]
    ? ` ${assumptions[0].label} moves it most, over ${formatDb(assumptions[0].swingDb)} dB.`
    : "";
  return {
    id,
    caption:
      `How far each assumption moves the statistical limit of ${formatDb(base)} dBµA/m for ${plainMarkdown(where)}, ` +
      "with the others held. Each bar ends at the value tried. Those values are choices, and the order depends on them.",
    alt: `A tornado chart of the limit for ${where}.${first}`,
    data: [...side("Tightens the limit", -1, PALETTE.vermillion), ...side("Relaxes it", 1, PALETTE.blue)],
    layout: {
      height: 120 + 32 * assumptions.length,
      barmode: "overlay",
      xaxis: axis("Change in the limit (dB)", {
        range: [low - room, high + room],
        zeroline: true,
        zerolinecolor: PALETTE.black,
      }),
      yaxis: axis("Assumption", {
        type: "category",
        categoryarray: labels,
        range: [labels.length - 0.5, -0.5],
        showgrid: false,
      }),
    },
    rows: assumptions.flatMap(({ label, alternatives }) =>
      alternatives.map(({ value, statisticalDbuAPerM, changeDb }) => ({
        Assumption: label,
        Value: value,
        "Statistical limit (dBµA/m)": statisticalDbuAPerM,
        "Change (dB)": changeDb,
      })),
    ),
  };
}
