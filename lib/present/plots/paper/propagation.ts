/** How the field falls with distance, and the propagation coefficient that sums it up. */
import type { CoefficientFit } from "../../../limits/fit";
import { profileFieldDb, type FieldProfile } from "../../../limits/profile";
import { paperCoefficient } from "../../../models/fits";
import { formatFrequency } from "../../../base/units";
import { printedValue } from "../../../study/scorecard/printed";
import type { VariantClaims } from "../../../study/simulation/variants";
import { line } from "./location";
import { axis, PALETTE, plainLabel, SERIES_COLOURS, type Figure, type Trace } from "../figure";

const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "cross", "triangle-down"];

function marked(name: string, x: number[], y: number[], i: number): Trace {
  const color = SERIES_COLOURS[i % SYMBOLS.length];
  const marker = { color, symbol: SYMBOLS[i % SYMBOLS.length], size: 6 };
  return { type: "scatter", mode: "lines+markers", name: plainLabel(name), x, y, marker, line: { color, width: 1.3 } };
}

/** The paper's Fig. 5: the field from 1 to 100 m against its level at 10 m, beside the power law of the paper's x(f). */
export function attenuationFigure(profile: FieldProfile, frequenciesHz: number[]): Figure {
  const distancesM = profile.distancesM.filter((distanceM) => distanceM >= 1 && distanceM <= 100);
  return {
    id: "attenuation",
    paper: "Fig. 5",
    caption:
      "The total magnetic field along $y$, against its level at 10 m. The dashed lines are the power laws of the paper's $x(f)$.",
    alt: `The field falls with distance at ${frequenciesHz.map(formatFrequency).join(" and ")}. A straight line stands beside each curve.`,
    data: frequenciesHz.flatMap((frequencyHz, i) => {
      const name = formatFrequency(frequencyHz);
      const levelsDb = distancesM.map(
        (distanceM) => profileFieldDb(profile, frequencyHz, distanceM) - profileFieldDb(profile, frequencyHz, 10),
      );
      const x = paperCoefficient(frequencyHz);
      const line = { color: SERIES_COLOURS[i % SYMBOLS.length], dash: "dash", width: 1.3 };
      return [
        { type: "scatter", mode: "lines", name, x: distancesM, y: levelsDb, line: { color: line.color } },
        {
          type: "scatter",
          mode: "lines",
          name: `Paper at ${name}, x = ${x.toFixed(1)}`,
          x: [1, 100],
          y: [20 * x, -20 * x],
          line,
        },
      ];
    }),
    layout: { xaxis: axis("Distance (m)", { type: "log" }), yaxis: axis("Field against 10 m (dB)", { dtick: 20 }) },
  };
}

/** One simulated x(f). A `VariantClaims` is one. */
export interface CoefficientCurve {
  label: string;
  sweep: { frequencyHz: number; coefficient: number }[];
}

/** Simulated curves of x(f) beside the paper's model, and beside a fit if one is given. */
export function coefficientFigure(
  curves: CoefficientCurve[],
  { fit, ...labels }: Pick<Figure, "id" | "caption" | "paper"> & { fit?: CoefficientFit },
): Figure {
  const broken = (name: string, cornerHz: number, y: number[], line: Trace): Trace => ({
    type: "scatter",
    mode: "lines",
    name,
    x: [0.15, cornerHz / 1e6, 30],
    y,
    line,
  });
  return {
    ...labels,
    alt: `The propagation coefficient from 150 kHz to 30 MHz for: ${curves.map(({ label }) => label).join("; ")}. The paper's model is level to 10 MHz and then falls.`,
    data: [
      broken("Paper's model", 10e6, [150e3, 10e6, 30e6].map(paperCoefficient), { color: PALETTE.black, width: 2 }),
      ...(fit
        ? [
            broken("Our fit", fit.cornerHz, [fit.plateau, fit.plateau, fit.at30MHz], {
              color: PALETTE.blue,
              dash: "dash",
              width: 2,
            }),
          ]
        : []),
      ...curves.map(({ label, sweep }, i) =>
        marked(
          label,
          sweep.map(({ frequencyHz }) => frequencyHz / 1e6),
          sweep.map(({ coefficient }) => coefficient),
          i,
        ),
      ),
    ],
    layout: { xaxis: axis("Frequency (MHz)", { type: "log" }), yaxis: axis("Propagation coefficient x") },
  };
}

/** The null overhead against x, both at 10 MHz: each simulated source, mixtures of two dipoles, and the paper's pair. */
export function zenithNullFigure(
  [source, , ...variants]: VariantClaims[],
  mixtures: { zenithDb: number; coefficient: number }[],
): Figure {
  const dots = (name: string, x: number[], y: number[], color: string, symbol: string): Trace => {
    return { type: "scatter", mode: "markers", name: plainLabel(name), x, y, marker: { color, symbol, size: 10 } };
  };
  const { zenithAt10MHzDb, zenithOverSurfaceAt10MHzDb, coefficientAt10MHz } = source.claims;
  const variantDots = dots(
    "Variants",
    variants.map(({ claims }) => claims.zenithAt10MHzDb),
    variants.map(({ claims }) => claims.coefficientAt10MHz),
    PALETTE.green,
    "diamond-open",
  );
  return {
    id: "null-against-coefficient",
    caption:
      "The null overhead against the coefficient, both at 10 MHz. The curve starts at the bare magnetic dipole, and adds more and more of an electric one.",
    alt: "Points for the simulated sources, a curve for mixtures of two dipoles, and a star for the paper.",
    data: [
      line(
        "Two dipoles",
        mixtures.map(({ zenithDb }) => zenithDb),
        mixtures.map(({ coefficient }) => coefficient),
        { color: PALETTE.vermillion },
      ),
      ...(variants.length > 0 ? [{ ...variantDots, text: variants.map(({ label }) => label) }] : []),
      dots(source.label, [zenithAt10MHzDb], [coefficientAt10MHz], PALETTE.blue, "circle"),
      dots(
        "The same, against the surface",
        [zenithOverSurfaceAt10MHzDb],
        [coefficientAt10MHz],
        PALETTE.blue,
        "circle-open",
      ),
      dots("Paper", [printedValue("zenith-10mhz")], [printedValue("x-low")], PALETTE.black, "star"),
    ],
    layout: { xaxis: axis("Zenith against horizontal (dB)"), yaxis: axis("Propagation coefficient x") },
  };
}
