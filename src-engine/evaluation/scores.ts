/** Patton's (2011) QLIKE, which ranks variance forecasts rightly against a noisy proxy. NaN for an actual of 0. */
export function qlike(actual: number, forecast: number): number {
  const ratio = actual / forecast;
  return actual > 0 ? ratio - Math.log(ratio) - 1 : NaN;
}

/** The continuous ranked probability score E|X - y| - E|X - X'| / 2, without bias, from two or more ascending draws. */
export function crps(ascending: Float64Array, actual: number): number {
  const count = ascending.length;
  let distance = 0;
  let spread = 0;
  for (let i = 0; i < count; i++) {
    distance += Math.abs(ascending[i] - actual);
    spread += (2 * i + 1 - count) * ascending[i];
  }
  return distance / count - spread / (count * (count - 1));
}

/**
 * The probability integral transform: the actual's rank among the draws, spread over its ties by `uniform`.
 * It is exactly uniform when the actual comes from the law of the draws, even one with an atom at 0.
 */
export function probabilityTransform(ascending: Float64Array, actual: number, uniform: number): number {
  if (Number.isNaN(actual)) return NaN;
  let below = 0;
  while (below < ascending.length && ascending[below] < actual) below++;
  let ties = 0;
  while (below + ties < ascending.length && ascending[below + ties] === actual) ties++;
  return (below + uniform * (ties + 1)) / (ascending.length + 1);
}
