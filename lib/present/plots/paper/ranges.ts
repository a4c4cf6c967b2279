import type { Figure, Layout } from "../figure";

/** The figure with the ends of its axes fixed, in the data's units, so that a control moves the curves and not the axes. */
export function withRanges(figure: Figure, ranges: { x?: number[]; y?: number[] }): Figure {
  const axes = Object.entries(ranges).map(([letter, ends]) => {
    const settings = figure.layout[`${letter}axis`] as Layout | undefined;
    return [`${letter}axis`, { ...settings, range: settings?.type === "log" ? ends.map(Math.log10) : ends }];
  });
  return { ...figure, layout: { ...figure.layout, ...Object.fromEntries(axes) } };
}
