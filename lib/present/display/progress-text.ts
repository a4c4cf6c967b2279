/** The words of a progress line, in a notebook or a terminal. */

/** Before this, the pace is mostly that of starting up. */
const ESTIMATE_AFTER = { seconds: 1, share: 0.02 };

/** "Simulating: 40 %, about 12 s left", at the pace so far. */
export function progressText(label: string, share: number, elapsedS: number): string {
  const text = `${label}: ${Math.floor(100 * share)} %`;
  if (elapsedS < ESTIMATE_AFTER.seconds || share < ESTIMATE_AFTER.share || share >= 1) return text;
  const leftS = Math.ceil((elapsedS * (1 - share)) / share);
  return `${text}, about ${leftS < 100 ? `${leftS} s` : `${Math.round(leftS / 60)} min`} left`;
}
