import FFT from 'fft.js';
import { createConvolver } from '../../numeric/convolver.ts';
import { transformSize } from '../../numeric/fft.ts';
import type { Objective } from '../../numeric/derivatives.ts';
import { finite, mean } from '../../numeric/statistics.ts';

/** Of each lag, the number of observed pairs over the number of observations. */
function pairShares(values: Float64Array, count: number): Float64Array {
  const { length } = values;
  if (count === length) return values.map((_, lag) => 1 - lag / length);
  const present = values.map((value) => Number(!Number.isNaN(value)));
  return createConvolver(
    present,
    length,
    0,
  )(present.slice().reverse())
    .reverse()
    .map((pairs) => pairs / count);
}

/** Transforms real values padded with zeros, into one buffer of (real, imaginary) pairs in order of frequency. */
function realTransformer(size: number): (values: Float64Array) => Float64Array {
  const plan = new FFT(size);
  const padded = new Float64Array(size);
  const transform = new Float64Array(2 * size);
  return (values) => {
    padded.set(values);
    plan.realTransform(transform, padded);
    return transform;
  };
}

/** Frequencies are pooled into bands 3% wide, over which a smooth spectrum hardly changes. */
function bandEdges(first: number, end: number): number[] {
  const edges = [first];
  for (let edge = first; edge < end;) edges.push((edge = Math.min(end, Math.max(edge + 1, Math.floor(1.03 * edge)))));
  return edges;
}

/**
 * Minus the debiased Whittle log likelihood (Sykulski, Olhede, Guillaumin, Lilly and Early 2019): the periodogram is
 * set against its own expectation for this sample, gaps (NaN) included, so that aliasing and leakage bias nothing.
 * A point is the argument of `correlations`, then the logs of the process' and the noise's variance.
 */
export function whittleObjective(values: Float64Array, correlations: (shape: Float64Array) => Float64Array): Objective {
  const known = finite(values);
  const centre = mean(known);
  const size = transformSize(values.length);
  const shares = pairShares(values, known.length);
  // Padding adds frequencies below the sample's lowest, where taking out the mean has removed the power.
  const edges = bandEdges(Math.round(size / values.length), size / 2);
  const bandMeans = (valueAt: (frequency: number) => number): number[] =>
    edges.slice(1).map((end, band) => {
      let total = 0;
      for (let k = edges[band]; k < end; k++) total += valueAt(k);
      return total / (end - edges[band]);
    });
  const transformed = realTransformer(size);
  const transform = transformed(values.map((value) => value - centre || 0));
  const periodogram = bandMeans((k) => (transform[2 * k] ** 2 + transform[2 * k + 1] ** 2) / known.length);

  let lastShape = new Float64Array(0);
  let expected: number[] = [];
  return (point) => {
    const shape = point.slice(0, -2);
    if (lastShape.length === 0 || shape.some((x, i) => x !== lastShape[i])) {
      const weighted = correlations(shape);
      for (let lag = 0; lag < weighted.length; lag++) weighted[lag] *= shares[lag];
      const cosines = transformed(weighted);
      expected = bandMeans((k) => 2 * cosines[2 * k] - weighted[0]);
      lastShape = shape;
    }
    const [variance, noiseVariance] = point.slice(-2).map(Math.exp);
    let total = 0;
    for (let band = 0; band < expected.length; band++) {
      const power = variance * expected[band] + noiseVariance;
      total += (edges[band + 1] - edges[band]) * (Math.log(power) + periodogram[band] / power);
    }
    return (total * known.length) / size;
  };
}
