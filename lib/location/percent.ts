/** 0.8 as "80 %". */
export function formatPercent(share: number): string {
  return `${Number((100 * share).toPrecision(6))} %`;
}
