/** Stored summaries of measured areas, which stand in for positions that cannot be shipped. */
import { z } from "zod";
import { readDataFile } from "../data-file";
import type { DistanceDistribution } from "../../limits/neighbours/summary";

/** Besides the name, these are keys of `wpt-limits neighbours --json`. */
export interface MeasuredArea {
  name: string;
  buildings: number;
  sources: number;
  /** [left, bottom, right, top]. */
  boxM: [number, number, number, number];
  distances: DistanceDistribution;
}

const ascending = (values: number[]): boolean => values.every((value, i) => i === 0 || value >= values[i - 1]);

const fileSchema = z.strictObject({
  version: z.literal(1),
  source: z.string(),
  method: z.string(),
  areas: z.array(
    z.object({
      name: z.string(),
      buildings: z.int().positive(),
      sources: z.int().positive(),
      boxM: z.tuple([z.number(), z.number(), z.number(), z.number()]),
      distances: z.strictObject({
        meanM: z.number().positive(),
        stdM: z.number().nonnegative(),
        meanLog10: z.number(),
        stdLog10: z.number().nonnegative(),
        percentilesM: z.array(z.number().positive()).length(101).refine(ascending, "the percentiles must not fall"),
      }),
    }),
  ),
});

/** Reads a file in the form of data/tokyo-neighbours.json. */
export function readMeasuredAreas(path: string): MeasuredArea[] {
  return readDataFile(path, fileSchema).areas;
}
