export function sum(values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: Float64Array): number {
  return sum(values) / values.length;
}

/** The sample variance, with divisor n - 1. */
export function variance(values: Float64Array): number {
  const centre = mean(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += (values[i] - centre) ** 2;
  return total / (values.length - 1);
}

/** A copy without the missing values. */
export function finite(values: Float64Array): Float64Array {
  const kept = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (Number.isFinite(values[i])) kept[count++] = values[i];
  return kept.subarray(0, count);
}

/** An ascending copy. */
export function sorted(values: Float64Array): Float64Array {
  return values.slice().sort();
}

/** The quantile of an ascending sample by linear interpolation (Hyndman and Fan's type 7). */
export function quantile(ascending: Float64Array, probability: number): number {
  const position = probability * (ascending.length - 1);
  const below = Math.floor(position);
  const above = Math.min(below + 1, ascending.length - 1);
  return ascending[below] + (position - below) * (ascending[above] - ascending[below]);
}

export function median(values: Float64Array): number {
  return quantile(sorted(values), 0.5);
}

/** Sample autocovariances at lags 0..maximumLag, with divisor n. Pairs with a NaN are left out and the rest scaled up. */
export function autocovariance(values: Float64Array, maximumLag: number): Float64Array {
  const centre = mean(finite(values));
  const result = new Float64Array(maximumLag + 1);
  for (let lag = 0; lag <= maximumLag; lag++) {
    let total = 0;
    let pairs = 0;
    for (let i = lag; i < values.length; i++) {
      const product = (values[i] - centre) * (values[i - lag] - centre);
      if (Number.isNaN(product)) continue;
      total += product;
      pairs++;
    }
    result[lag] = pairs === 0 ? 0 : (total / pairs) * (1 - lag / values.length);
  }
  return result;
}

export function autocorrelation(values: Float64Array, maximumLag: number): Float64Array {
  const covariances = autocovariance(values, maximumLag);
  return covariances.map((covariance) => covariance / covariances[0]);
}

/** `count` evenly spaced values, both ends included. */
export function evenlySpaced(first: number, last: number, count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, i) => first + ((last - first) * i) / Math.max(1, count - 1));
}
