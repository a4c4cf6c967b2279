/** What the `field` command prints. */
import type { FeedResult, FrequencySolution } from "../field/solver/model";
import { fieldStrength, type ComplexVector, type FieldSample, type Vector } from "../field/space";
import { abs, type Complex } from "../base/numerics/complex";
import type { SourceSolution } from "../study/simulation/source";
import type { Problem } from "./field-input";
import { formatTable } from "./terminal";

/** x, where H is known at 10 and 100 m along y, at one height. */
function coefficient(samples: FieldSample[]): number | undefined {
  const near = samples.find(({ pointM: [x, y] }) => x === 0 && y === 10);
  const far = samples.find(({ pointM: [x, y, z] }) => x === 0 && y === 100 && z === near?.pointM[2]);
  return near && far && Math.log10(fieldStrength(near.hAPerM) / fieldStrength(far.hAPerM));
}

/** The command's JSON. */
interface Result extends Omit<SourceSolution, "frequencies"> {
  frequencies: (Partial<Pick<FrequencySolution, "inputPowerW" | "estimatedError" | "factorised" | "currents">> & {
    frequencyHz: number;
    sources: FeedResult[];
    nearH: { pointM: Vector; fieldAPerM: ComplexVector }[];
    nearE: { pointM: Vector; fieldVPerM: ComplexVector }[];
    propagationCoefficient?: number;
  })[];
  notices: string[];
}

export function fieldResult(
  { magnetic, electric, notices }: Problem,
  { frequencies, unknowns, seconds }: SourceSolution,
): Result {
  return {
    frequencies: frequencies.map(
      ({ frequencyHz, feeds, fields, inputPowerW, estimatedError, factorised, currents }) => ({
        frequencyHz,
        sources: feeds,
        nearH: fields.slice(...magnetic).map(({ pointM, hAPerM }) => ({ pointM, fieldAPerM: hAPerM })),
        nearE: fields.slice(...electric).map(({ pointM, eVPerM }) => ({ pointM, fieldVPerM: eVPerM })),
        propagationCoefficient: coefficient(fields.slice(...magnetic)),
        inputPowerW,
        estimatedError,
        factorised,
        currents,
      }),
    ),
    unknowns,
    seconds,
    notices,
  };
}

const figures = (value: number): string => (Number.isFinite(value) ? value.toPrecision(5) : "–");
const metres = (pointM: Vector): string[] => pointM.map((value) => value.toFixed(3));
const polar = (value: Complex): string[] => [
  figures(abs(value)),
  ((Math.atan2(value[1], value[0]) * 180) / Math.PI).toFixed(1),
];
const middle = (pointsM: Vector[]): Vector =>
  [0, 1, 2].map((axis) => pointsM.reduce((sum, point) => sum + point[axis], 0) / pointsM.length) as Vector;

/** The three components and then the total, in dB above one millionth of the unit. */
function levels(field: ComplexVector): string[] {
  const total = fieldStrength(field);
  return [...field.map(abs), total].map((size) =>
    size > 1e-9 * total ? (20 * Math.log10(size / 1e-6)).toFixed(2) : "–",
  );
}

export function describeFields({ frequencies, unknowns, seconds }: Result): string {
  function table(title: string, header: string[], rowsAt: (at: Result["frequencies"][number]) => string[][]): string[] {
    const rows = frequencies.flatMap((at) => rowsAt(at).map((row) => [(at.frequencyHz / 1e6).toFixed(6), ...row]));
    return rows.length > 0 ? [`${title}\n${formatTable([["f (MHz)", ...header], ...rows])}`] : [];
  }
  const place = ["x (m)", "y (m)", "z (m)"];
  const current = ["Current (A)", "Phase (°)"];
  const total = Object.values(seconds ?? {}).reduce((sum, part) => sum + part, 0);
  return [
    ...table("Sources", ["Source", "R (Ω)", "X (Ω)", ...current], ({ sources }) =>
      sources.map(({ impedanceOhm, currentA }, i) => [String(i + 1), ...impedanceOhm.map(figures), ...polar(currentA)]),
    ),
    ...table("Wire currents", ["Segment", ...place, ...current], ({ currents }) =>
      (currents?.segments ?? []).map(({ fromM, toM, currentA }, i) => [
        String(i + 1),
        ...metres(middle([fromM, toM])),
        ...polar(currentA),
      ]),
    ),
    ...table("Plate currents", ["Plate", ...place, "Current (A/m)"], ({ currents }) =>
      (currents?.cells ?? []).map(({ plate, cornersM, currentAPerM }) => [
        String(plate + 1),
        ...metres(middle(cornersM)),
        figures(fieldStrength(currentAPerM)),
      ]),
    ),
    ...table("Electric field (dBµV/m, peak)", [...place, "Ex", "Ey", "Ez", "Total"], ({ nearE }) =>
      nearE.map(({ pointM, fieldVPerM }) => [...metres(pointM), ...levels(fieldVPerM)]),
    ),
    ...table("Magnetic field (dBµA/m, peak)", [...place, "Hx", "Hy", "Hz", "Total"], ({ nearH }) =>
      nearH.map(({ pointM, fieldAPerM }) => [...metres(pointM), ...levels(fieldAPerM)]),
    ),
    ...table("Propagation coefficient, from H at 10 and 100 m", ["x"], ({ propagationCoefficient: x }) =>
      x === undefined ? [] : [[x.toFixed(3)]],
    ),
    ...(unknowns === undefined ? [] : [`${unknowns} unknowns, solved in ${total.toFixed(1)} s`]),
  ].join("\n\n");
}
