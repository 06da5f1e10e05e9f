import { evenlySpaced, quantile, sorted, variance } from './statistics.ts';

/** The kernel is cut off at this many bandwidths. */
const REACH = 5;

/** Silverman's (1986) rule of thumb, equation 3.31. Positive even for a constant sample. */
function bandwidthOf(ascending: Float64Array): number {
  const deviation = Math.sqrt(variance(ascending));
  const spread = Math.min(deviation, (quantile(ascending, 0.75) - quantile(ascending, 0.25)) / 1.34) || deviation;
  return 0.9 * (spread || 1e-6 * Math.abs(ascending[0]) || 1e-6) * ascending.length ** -0.2;
}

/** The Gaussian kernel estimate of a finite sample's density at ascending `points`. */
export function kernelDensity(sample: Float64Array, points: Float64Array): Float64Array {
  const ascending = sorted(sample);
  const bandwidth = bandwidthOf(ascending);
  const divisor = ascending.length * bandwidth * Math.sqrt(2 * Math.PI);
  let first = 0;
  return points.map((point) => {
    while (ascending[first] < point - REACH * bandwidth) first++;
    let total = 0;
    for (let i = first; i < ascending.length && ascending[i] <= point + REACH * bandwidth; i++) {
      total += Math.exp(-0.5 * ((ascending[i] - point) / bandwidth) ** 2);
    }
    return total / divisor;
  });
}

/** Evenly spaced points across all of a sample but its farthest 0.1% on each side. */
export function densityPoints(sample: Float64Array, count = 200): Float64Array {
  const ascending = sorted(sample);
  return evenlySpaced(quantile(ascending, 0.001), quantile(ascending, 0.999), count);
}
