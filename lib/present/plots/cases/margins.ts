/** The limits with a mask and a spectrum, however dense, and every margin as a row of data. */
import type { Margin, Margins } from "../../../limits/margins";
import { marginRow } from "../../../limits/masks/rows";
import type { Assessment } from "../../../study/assess";
import type { Figure, Row } from "../figure";
import { limitFigure } from "../limit/limit";

/** About two for each pixel of the figure's width. */
const BINS = 1500;

/** The highest point of each narrow step in log f, so that a dense trace keeps its peaks. */
function thinned(margins: Margins): Margins {
  const { kind, points } = margins;
  if (kind === "mask" || points.length <= BINS) return margins;
  const span = Math.log(points.at(-1)!.frequencyHz / points[0].frequencyHz) || 1;
  const highest = new Map<number, Margin>();
  for (const point of points) {
    const bin = Math.floor((BINS * Math.log(point.frequencyHz / points[0].frequencyHz)) / span);
    if (point.levelDbuAPerM > (highest.get(bin)?.levelDbuAPerM ?? -Infinity)) highest.set(bin, point);
  }
  return { ...margins, points: [...highest.values()] };
}

/** A mask, and where the field and its own rule both convert it, its line by that rule as well. */
function withRule(margins: Margins): Margins[] {
  if (margins.conversion !== "field" || !margins.ruleDbPerDecade) return [margins];
  const points = margins.points.map((point) => ({ ...point, convertedDbuAPerM: point.byRuleDbuAPerM! }));
  return [
    { ...margins, name: `${margins.name} by the field` },
    { ...margins, name: `${margins.name} by ${margins.ruleDbPerDecade} dB per decade`, points },
  ];
}

const overlaysOf = ({ margins, maskMargins }: Assessment): Margins[] => [margins ?? [], maskMargins ?? []].flat();

export function marginsFigure(result: Assessment): Figure {
  return limitFigure(result, { overlays: overlaysOf(result).flatMap(withRule).map(thinned) });
}

/** The limits, and then up to `most` points of each overlay. All of one overlay's rows have the same columns. */
export function* assessmentRows(result: Assessment, most = Infinity): Generator<Row> {
  yield* limitFigure(result).rows!;
  for (const overlay of overlaysOf(result)) {
    const masked = overlay === result.margins ? result.spectrumAgainstMask?.points : undefined;
    for (let i = 0; i < Math.min(overlay.points.length, most); i++) {
      yield marginRow(overlay.name, overlay.points[i], masked?.[i]);
    }
  }
}
