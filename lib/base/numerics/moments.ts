/** The mean and the population standard deviation of a large sample, with no copy into a plain array. */
export function meanAndDeviation(values: Float64Array): [number, number] {
  let [total, squares] = [0, 0];
  for (let i = 0; i < values.length; i++) total += values[i];
  const mean = total / values.length;
  for (let i = 0; i < values.length; i++) squares += (values[i] - mean) ** 2;
  return [mean, Math.sqrt(squares / values.length)];
}
