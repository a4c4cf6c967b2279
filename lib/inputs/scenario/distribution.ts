/** A quantity that may be written as a distribution. */
import { z } from "zod";
import type { Uncertain } from "../../limits/study";
import { isObject } from "./json";
import { between, choice, list, oneOf, pure } from "./quantity";

type Family = "normal" | "lognormal" | "uniform" | "discrete";

/** `spread` is the schema of a standard deviation, which for a level is in plain dB. */
export function uncertain(value: z.ZodType<number>, families: Family[], spread = value): z.ZodType<Uncertain> {
  const bell = (name: "normal" | "lognormal"): z.ZodType<Uncertain> =>
    z
      .strictObject({ distribution: z.literal(name), mean: value, deviation: spread })
      .transform(({ distribution, mean, deviation }) => ({ distribution, mean, std: deviation }));
  const schemas: Record<Family, z.ZodType<Uncertain>> = {
    normal: bell("normal"),
    lognormal: bell("lognormal"),
    uniform: z
      .strictObject({ distribution: z.literal("uniform"), low: value, high: value })
      .refine(({ low, high }) => low <= high, { path: ["high"], error: "must not be below low" }),
    discrete: z
      .strictObject({
        distribution: z.literal("discrete"),
        values: list(value, 1000),
        weights: list(pure(between(0, 1e12)), 1000),
      })
      .refine(({ values, weights }) => values.length === weights.length && weights.some((weight) => weight > 0), {
        path: ["weights"],
        error: "must have one entry for each value, and not be all zero",
      }),
  };
  const unknownFamily = z.object({ distribution: choice(families) }).transform(() => z.NEVER);
  return oneOf<Uncertain>(
    (raw) => {
      if (!isObject(raw)) return value;
      const family = families.find((name) => name === raw.distribution);
      return family ? schemas[family] : unknownFamily;
    },
    ["", ...families.map((distribution) => ({ distribution }))],
  );
}
