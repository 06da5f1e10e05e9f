import { type Buffers, freshBuffers } from '../../numeric/buffers.ts';
import { createConvolver } from '../../numeric/convolver.ts';
import { smoothSequence } from '../../numeric/smooth-sequence.ts';
import type { RandomStream } from '../../random/stream.ts';
import type { LevyDriver } from '../levy/driver.ts';
import { kernelReach, kernelValue, type Kernel } from './kernel.ts';
import { hybridWeights, schemeCovariance, stepWeights, type SchemeWeights } from './scheme-weights.ts';
import { fillVolatility, type LogVolatility } from './volatility.ts';

/** X(t) = int g(t - s) sigma(s-) dL(s), where L has mean 0 and variance 1 a day (Bennedsen, Lunde and Pakkanen, 2). */
export interface Semistationary {
  kernel: Kernel;
  /** Null for sigma = 1. */
  volatility: LogVolatility | null;
  /** `share` of the variance of L comes from this driver, centred and scaled; the rest is Brownian. */
  jumps: { driver: LevyDriver; share: number } | null;
}

export interface Discretisation {
  scheme: 'step' | 'hybrid';
  /** In days: the step that is simulated, of which every `subsampling`-th is kept. */
  step: number;
  subsampling: number;
  /** How many values are kept. */
  count: number;
  /** M: how many steps before time 0 the integral starts. */
  history: number;
}

export interface SchemePath {
  values: Float64Array;
  /** At the start of every simulated step, history included, and at the end. Null if constant; reused by the next draw. */
  volatility: Float64Array | null;
}

/** Weights are dropped once the rest of them hold this share of the variance, which no sample could reveal. */
const NEGLIGIBLE_SHARE = 1e-20;

export function simulatedSteps({ history, count, subsampling }: Discretisation): number {
  return history + count * subsampling;
}

/** The weights of the path's last value. */
export function weightsOf(kernel: Kernel, discretisation: Discretisation): SchemeWeights {
  const { scheme, step } = discretisation;
  const total = simulatedSteps(discretisation);
  const count = Math.min(total, Math.ceil(kernelReach(kernel, NEGLIGIBLE_SHARE, total * step) / step));
  return (scheme === 'step' ? stepWeights : hybridWeights)(kernel, step, count);
}

/**
 * The standard deviation of the integral over the past that is not simulated, at each kept value, under unit volatility.
 * It moves so slowly that the hybrid scheme draws it as one normal for the whole path, with the volatility at which the
 * history starts. Long memory needs it.
 */
function remoteDeviations(kernel: Kernel, { scheme, step, subsampling, count, history }: Discretisation): Float64Array {
  if (scheme === 'step') return new Float64Array(count);
  const share = (i: number): number => kernel.tailShare((history + (i + 1) * subsampling) * step);
  return smoothSequence((i) => Math.sqrt(kernel.variance * share(i)), count);
}

/** The exact autocovariances of the scheme's last value at lags in kept steps, under unit volatility. */
export function simulatedCovariances(kernel: Kernel, discretisation: Discretisation, lags: Float64Array): Float64Array {
  const { step, subsampling, count } = discretisation;
  const weights = weightsOf(kernel, discretisation);
  const remote = remoteDeviations(kernel, discretisation);
  return lags.map(
    (lag) => schemeCovariance(weights, step, lag * subsampling) + remote[count - 1] * remote[count - 1 - lag],
  );
}

/** Draws both noises of every step, scaled to variance 1 and multiplied by the volatility at the step's start. */
function createNoise(process: Semistationary, discretisation: Discretisation, weights: SchemeWeights) {
  const { kernel, jumps } = process;
  const { step, history } = discretisation;
  const total = simulatedSteps(discretisation);
  const increments = new Float64Array(total);
  const within = new Float64Array(weights.within.length > 0 ? total : 0);
  const firstWithin = Math.max(0, history - weights.within.length);
  const volatility = process.volatility && new Float64Array(total + 1);
  const jumpIncrements = new Float64Array(jumps ? total : 0);

  // A step's jump is put at a uniform time within it. That is exact for a single jump, and in second moments always.
  const addJumps = ({ driver, share }: NonNullable<typeof jumps>, random: RandomStream): void => {
    driver.fillIncrements(random, jumpIncrements, step);
    const scale = Math.sqrt(share / (driver.variance * step));
    const brownian = Math.sqrt(1 - share);
    for (let i = 0; i < total; i++) {
      const jump = scale * (jumpIncrements[i] - driver.mean * step);
      increments[i] = brownian * increments[i] + jump;
      if (i < firstWithin || within.length === 0) continue;
      const placement = (kernelValue(kernel, random.uniform() * step) - weights.increment[0]) / weights.within[0];
      within[i] = brownian * within[i] + jump * placement;
    }
  };

  const draw = (random: RandomStream): void => {
    random.fillNormal(increments);
    random.fillNormal(within.subarray(firstWithin));
    if (process.volatility && volatility) fillVolatility(process.volatility, step, increments, random, volatility);
    if (jumps) addJumps(jumps, random);
    if (!volatility) return;
    for (let i = 0; i < total; i++) increments[i] *= volatility[i];
    for (let i = firstWithin; i < within.length; i++) within[i] *= volatility[i];
  };
  return { increments, within, volatility, draw };
}

/** Paths by FFT convolution of the weights with the noise (equation 5 and appendix B.2). */
export function convolutionSampler(
  process: Semistationary,
  discretisation: Discretisation,
): (random: RandomStream, buffers?: Buffers) => SchemePath {
  const { scheme, step, subsampling, count, history } = discretisation;
  const weights = weightsOf(process.kernel, discretisation);
  const noise = createNoise(process, discretisation, weights);
  const root = Math.sqrt(step);
  const scaled = weights.increment.map((weight) => weight * root);
  const convolve = createConvolver(scaled, simulatedSteps(discretisation), history);
  const remote = remoteDeviations(process.kernel, discretisation);

  return (random, buffers = freshBuffers) => {
    noise.draw(random);
    const fine = convolve(noise.increments, buffers.take(count * subsampling));
    const values = subsampling === 1 ? fine : new Float64Array(count).map((_, i) => fine[(i + 1) * subsampling - 1]);
    if (scheme === 'hybrid') {
      const past = random.normal() * (noise.volatility?.[0] ?? 1);
      for (let i = 0, latest = history + subsampling - 1; i < count; i++, latest += subsampling) {
        let near = 0;
        for (let k = 0; k < weights.within.length && k <= latest; k++)
          near += weights.within[k] * noise.within[latest - k];
        values[i] += root * near + past * remote[i];
      }
    }
    return { values, volatility: noise.volatility };
  };
}
