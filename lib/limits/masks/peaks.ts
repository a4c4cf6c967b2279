/** The few points of a dense trace that matter. */

/** Points closer than the measuring bandwidth of 150 kHz to 30 MHz are one emission. */
const BANDWIDTH_HZ = 9e3;

/**
 * The `count` peaks of least margin among ascending points, worst first. A point within one bandwidth of a worse one is
 * on that one's flank, and is no peak.
 */
export function worstPeaks<T extends { frequencyHz: number; marginDb: number | null }>(
  points: T[],
  count: number,
): T[] {
  const compared = points.filter((point) => point.marginDb !== null);
  const hides = (point: T, other?: T): boolean =>
    other !== undefined &&
    Math.abs(other.frequencyHz - point.frequencyHz) <= BANDWIDTH_HZ &&
    other.marginDb! <= point.marginDb!;
  const summits = compared.filter(
    (point, i) =>
      !hides(point, compared[i - 1]) && !(hides(point, compared[i + 1]) && compared[i + 1].marginDb !== point.marginDb),
  );
  const peaks: T[] = [];
  for (const point of summits.sort((a, b) => a.marginDb! - b.marginDb!)) {
    if (peaks.length === count) break;
    if (!peaks.some((peak) => hides(point, peak))) peaks.push(point);
  }
  return peaks;
}
