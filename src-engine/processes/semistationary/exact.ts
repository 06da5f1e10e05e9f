import { InputError } from '../../core/errors.ts';
import { cholesky, multiplyLower, toeplitz } from '../../numeric/cholesky.ts';
import { transformOf, transformSize } from '../../numeric/fft.ts';
import type { Transform } from '../../numeric/transform.ts';
import type { RandomStream } from '../../random/stream.ts';
import type { Kernel } from './kernel.ts';

/** Draws one path of the Gaussian process with a unit driver and unit volatility, free of discretisation error. */
export type GaussianSampler = (random: RandomStream) => Float64Array;

/** The factor of a longer path would take over 100 MB and many seconds. */
const LONGEST_CHOLESKY = 4096;

/** Bennedsen, Lunde and Pakkanen, appendix B.1. Null if rounding leaves the covariance singular. */
export function choleskySampler(kernel: Kernel, step: number, count: number): GaussianSampler | null {
  if (count > LONGEST_CHOLESKY) {
    throw new InputError(
      `The Cholesky scheme takes paths of at most ${LONGEST_CHOLESKY} steps, and this one has ${count}.`,
      'Choose circulant embedding, which is exact too.',
    );
  }
  const covariances = kernel.correlations(step, count).map((correlation) => correlation * kernel.variance);
  const factor = cholesky(toeplitz(covariances), count);
  const normals = new Float64Array(count);
  return factor && ((random) => multiplyLower(factor, random.fillNormal(normals)));
}

/**
 * Fills the first row of a circulant matrix that holds the path's correlations. The lags that the path does not have
 * are free, so there the fall is eased to a halt: a kink where the row turns back gives a smooth process negative
 * eigenvalues, and would otherwise take a far longer row (as in the cut-off embedding of Gneiting and others 2006).
 */
function embed({ data }: Transform, kernel: Kernel, step: number, count: number): void {
  const size = data.length / 2;
  const half = size / 2;
  const correlations = kernel.correlations(step, half + 1);
  data.fill(0)[0] = 1;
  for (let lag = 1, eased = 0; lag <= half; lag++) {
    const position = Math.max(0, lag - count + 1) / (half - count + 2);
    eased += position * position * (correlations[lag - 1] - correlations[lag]);
    data[2 * lag] = data[2 * (size - lag)] = correlations[lag] + eased;
  }
}

/** The standard deviation of each frequency, or null if the eigenvalues fall below zero by more than rounding. */
function amplitudesOf(transform: Transform, variance: number): Float64Array | null {
  transform.forward();
  const { data } = transform;
  const size = data.length / 2;
  const amplitudes = new Float64Array(size);
  let negative = 0;
  for (let k = 0; k < size; k++) {
    if (data[2 * k] < 0) negative -= data[2 * k] / size;
    else amplitudes[k] = Math.sqrt((variance * data[2 * k]) / size);
  }
  // No correlation is off by more than `negative`.
  return negative < 1e-12 ? amplitudes : null;
}

/** One transform gives two independent paths. The second is kept for the next call with the same stream. */
function pairSampler(transform: Transform, amplitudes: Float64Array, count: number): GaussianSampler {
  const { data } = transform;
  let spare: { random: RandomStream; path: Float64Array } | null = null;
  const part = (offset: number): Float64Array => {
    const path = new Float64Array(count);
    for (let i = 0; i < count; i++) path[i] = data[2 * i + offset];
    return path;
  };
  return (random) => {
    const kept = spare;
    spare = null;
    if (kept?.random === random) return kept.path;
    random.fillNormal(data);
    for (let i = 0; i < data.length; i++) data[i] *= amplitudes[i >> 1];
    transform.inverse();
    spare = { random, path: part(1) };
    return part(0);
  };
}

/** Its transform takes a gigabyte. */
const LARGEST_EMBEDDING = 2 ** 25;

/** Circulant embedding (Davies and Harte 1987; Wood and Chan 1994). Null if no embedding of a fair size exists. */
export function circulantSampler(kernel: Kernel, step: number, count: number): GaussianSampler | null {
  // A smooth process that is still correlated at the path's end needs room for the easing.
  const needsRoom = kernel.alpha > 0 && kernel.tailShare(step * count) > 1e-12;
  const shortest = transformSize((needsRoom ? 2.5 : 2) * (count - 1));
  for (let size = shortest; size <= Math.min(LARGEST_EMBEDDING, Math.max(2 * shortest, 2 ** 20)); size *= 2) {
    const transform = transformOf(size);
    embed(transform, kernel, step, count);
    const amplitudes = amplitudesOf(transform, kernel.variance);
    if (amplitudes) return pairSampler(transform, amplitudes, count);
  }
  return null;
}
