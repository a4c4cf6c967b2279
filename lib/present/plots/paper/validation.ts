/** Error plots of the solver's checks. */
import type { LoopCheck, PlateCheck, ReciprocityCheck, SmallLoopCheck } from "../../../study/validation";
import { axis, plainLabel, type Figure, type Trace } from "../figure";

const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "cross"];
const FREQUENCY_AXIS = axis("Frequency (MHz)", { type: "log" });
/** Smaller errors are drawn at this size. They are mostly rounding, which differs between machines. */
const FLOOR_PERCENT = 1e-3;

const percent = (error: number): number => Number(Math.max(100 * Math.abs(error), FLOOR_PERCENT).toPrecision(2));
const megahertz = ({ frequencyHz }: { frequencyHz: number }): number => frequencyHz / 1e6;

/** One trace for each name that `name` gives. */
function series<T>(
  checks: T[],
  name: (check: T) => string,
  point: (check: T) => number[],
  mode = "lines+markers",
): Trace[] {
  return [...new Set(checks.map(name))].map((label, i) => {
    const points = checks.filter((check) => name(check) === label).map(point);
    const marker = { symbol: SYMBOLS[i % SYMBOLS.length], size: 7 };
    return {
      type: "scatter",
      mode,
      name: plainLabel(label[0].toUpperCase() + label.slice(1)),
      x: points.map(([x]) => x),
      y: points.map(([, y]) => y),
      marker,
    };
  });
}

function allowed(xs: number[], y: number, name: string): Trace {
  const line = { color: "#555555", dash: "dash", width: 1.5 };
  return { type: "scatter", mode: "lines", name, x: [Math.min(...xs), Math.max(...xs)], y: [y, y], line };
}

/** The errors of `loopChecks` against frequency. */
export function loopErrorFigure(checks: LoopCheck[]): Figure {
  return {
    id: "loop-errors",
    caption: `The solver's distance from the closed forms for a loop. Errors below ${FLOOR_PERCENT} % are drawn at that level.`,
    alt: "Errors in inductance, radiation resistance and mutual inductance against frequency, beside a line at 1 %.",
    data: [
      ...series(
        checks,
        (check) => check.quantity,
        (check) => [megahertz(check), percent(check.relativeError)],
      ),
      allowed(checks.map(megahertz), 1, "1 %"),
    ],
    layout: { xaxis: FREQUENCY_AXIS, yaxis: axis("Error (%)", { type: "log" }), height: 340 },
  };
}

/** The errors of `plateChecks` against the number of cells. */
export function plateErrorFigure(checks: PlateCheck[]): Figure {
  const cells = checks.map((check) => check.cells);
  return {
    id: "plate-errors",
    caption: "A square plate's two constants converge as its mesh is refined.",
    alt: "Errors in capacitance and magnetic polarizability fall along straight lines on logarithmic axes, beside a line at 2 %.",
    data: [
      ...series(
        checks,
        (check) => check.quantity,
        (check) => [check.cells, percent(check.relativeError)],
      ),
      allowed(cells, 2, "2 %"),
    ],
    layout: {
      xaxis: axis("Cells along a side", { type: "log", tickvals: [...new Set(cells)] }),
      yaxis: axis("Error (%)", { type: "log" }),
      height: 340,
    },
  };
}

/** The errors of `smallLoopChecks` against frequency, for each loop and distance. */
export function smallLoopErrorFigure(checks: SmallLoopCheck[]): Figure {
  const name = ({ loop, pointM }: SmallLoopCheck): string =>
    `${loop}, ${Math.hypot(pointM[0], pointM[1]).toFixed(0)} m`;
  return {
    id: "small-loop-errors",
    caption:
      "The magnetic field of small horizontal and vertical loops over ground, by the solver, relative to that of point dipoles.",
    alt: "Differences in decibels against frequency, for two loops at several distances.",
    data: series(checks, name, (check) => [megahertz(check), Number(check.errorDb.toFixed(4))]),
    layout: { xaxis: FREQUENCY_AXIS, yaxis: axis("Solver minus dipole (dB)"), height: 360 },
  };
}

/** The errors of `reciprocityChecks` against frequency, for each ground. */
export function reciprocityFigure(checks: ReciprocityCheck[]): Figure {
  return {
    id: "reciprocity-errors",
    caption: `The difference between sending and receiving, for ${checks.length} random structures. Differences below ${FLOOR_PERCENT} % are drawn at that level.`,
    alt: "One point for each random structure, showing its reciprocity error against frequency, beside a line at 1 %.",
    data: [
      ...series(
        checks,
        (check) => check.ground,
        (check) => [megahertz(check), percent(check.relativeError)],
        "markers",
      ),
      allowed(checks.map(megahertz), 1, "1 %"),
    ],
    layout: { xaxis: FREQUENCY_AXIS, yaxis: axis("Difference (%)", { type: "log" }), height: 340 },
  };
}
