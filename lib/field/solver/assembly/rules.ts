/** Constants that workspace.ts works out and stores once, at addresses that every thread knows. */

const START: usize = (__heap_base + 63) & ~63;

/** The Gauss rules of orders 1 to 10 on [−½, ½]. Order n has 16 nodes and then 16 weights, of which the unused are zero. */
export function gaussRule(order: i32): usize {
  return START + 256 * order;
}

export function node(order: i32, i: i32): f64 {
  return load<f64>(gaussRule(order) + 8 * i);
}

export function weight(order: i32, i: i32): f64 {
  return load<f64>(gaussRule(order) + 8 * i, 128);
}

/** The normal distribution function and its density, in pairs, at z = 6.25 − i/64 for i from 0 to 800. */
export function normalTable(): usize {
  return gaussRule(11);
}

/** The coefficients of z²ⁿ in J0(z), up to n = 39. */
export function seriesTable(): usize {
  return normalTable() + 16 * 801;
}

/** The coefficients of 1/zⁿ in Hankel's expansion of J0(z), up to n = 21: the even ones are P's, and the odd ones −Q's. */
export function hankelTable(): usize {
  return seriesTable() + 8 * 40;
}

export function firstFreeByte(): usize {
  return hankelTable() + 8 * 22;
}
