import { InputError } from '../../core/errors.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import type { Buffers } from '../../numeric/buffers.ts';
import type { RandomStream } from '../../random/stream.ts';
import type { SimulationGrid } from '../simulator.ts';
import { convolutionSampler, simulatedSteps, type Discretisation } from './convolution.ts';
import { choleskySampler, circulantSampler, type GaussianSampler } from './exact.ts';
import { kernelReach } from './kernel.ts';
import type { schemeLabels, SemistationaryParameters } from './parameters.ts';
import { isGaussian, processOf, type SemistationaryProcess } from './process.ts';
import { meanSquareVolatility } from './volatility.ts';

export interface PathSampler {
  scheme: keyof typeof schemeLabels;
  /** Null for the exact schemes. */
  discretisation: Discretisation | null;
  /** Y and, unless it is constant, sigma at the end of each step. */
  draw(random: RandomStream, buffers?: Buffers): { values: Float64Array; volatility: Float64Array | null };
}

/** Up to this length a triangular product is faster than a transform. */
const LONGEST_AUTOMATIC_CHOLESKY = 128;
/** The automatic truncation leaves out this share of the variance, unless that takes more steps than the limit. */
const TRUNCATED_SHARE = 1e-4;
const LONGEST_AUTOMATIC_HISTORY = 2 ** 16;
const MOST_STEPS = 2 ** 24;
const BYTES_PER_STEP = 120;

function checkLength(steps: number): void {
  if (steps <= MOST_STEPS) return;
  throw new InputError(
    `One path would take ${formatFixed(steps)} steps and about ${formatFixed((steps * BYTES_PER_STEP) / 1e9, 1)} GB; the limit is ${formatFixed(MOST_STEPS)} steps.`,
    'Ask for fewer days or steps a day, less subsampling or a shorter truncation.',
  );
}

function discretise(
  process: SemistationaryProcess,
  parameters: SemistationaryParameters,
  { days, stepsPerDay }: SimulationGrid,
): Discretisation {
  const { subsampling, truncation, driftPerVariance, driftDecay } = parameters;
  const step = 1 / (stepsPerDay * subsampling);
  const limit = Math.max(days, LONGEST_AUTOMATIC_HISTORY * step);
  const driftReach = process.volatility && driftPerVariance !== 0 ? -Math.log(TRUNCATED_SHARE) / (2 * driftDecay) : 0;
  const reach =
    truncation || Math.max(kernelReach(process.kernel, TRUNCATED_SHARE, limit), Math.min(driftReach, limit));
  const scheme = parameters.scheme === 'step' ? 'step' : 'hybrid';
  return { scheme, step, subsampling, count: days * stepsPerDay, history: Math.ceil(reach / step - 1e-9) };
}

/** Adds the drift term's response to sigma^2 less its mean, with sigma constant over each step. */
function addVarianceDrift(
  values: Float64Array,
  volatility: Float64Array,
  meanSquare: number,
  { sigma, driftPerVariance, driftDecay }: SemistationaryParameters,
  { step, history, subsampling }: Discretisation,
): void {
  const persistence = Math.exp(-driftDecay * step);
  const gain = (driftPerVariance * sigma * sigma * -Math.expm1(-driftDecay * step)) / driftDecay;
  for (let i = 0, next = 0, drift = 0; i < values.length; i++) {
    for (const end = history + (i + 1) * subsampling; next < end; next++) {
      drift = persistence * drift + gain * (volatility[next] ** 2 - meanSquare);
    }
    values[i] += drift;
  }
}

function rescale(values: Float64Array, sigma: number, mean: number): Float64Array {
  if (sigma !== 1 || mean !== 0) for (let i = 0; i < values.length; i++) values[i] = mean + sigma * values[i];
  return values;
}

function discretisedSampler(
  process: SemistationaryProcess,
  parameters: SemistationaryParameters,
  grid: SimulationGrid,
): PathSampler {
  const discretisation = discretise(process, parameters, grid);
  checkLength(simulatedSteps(discretisation));
  const { scheme, history, subsampling, count } = discretisation;
  const sample = convolutionSampler(process, discretisation);
  const draw: PathSampler['draw'] = (random, buffers) => {
    const { values, volatility } = sample(random, buffers);
    rescale(values, parameters.sigma, process.mean);
    if (!volatility) return { values, volatility };
    if (parameters.driftPerVariance !== 0) {
      addVarianceDrift(values, volatility, meanSquareVolatility(process.volatility), parameters, discretisation);
    }
    const kept = new Float64Array(count);
    for (let i = 0; i < count; i++) kept[i] = parameters.sigma * volatility[history + (i + 1) * subsampling];
    return { values, volatility: kept };
  };
  return { scheme, discretisation, draw };
}

/** Does the work that all paths share. */
export function createPathSampler(parameters: SemistationaryParameters, grid: SimulationGrid): PathSampler {
  const process = processOf(parameters);
  const { scheme } = parameters;
  if (scheme === 'step' || scheme === 'hybrid' || !isGaussian(process))
    return discretisedSampler(process, parameters, grid);

  const count = grid.days * grid.stepsPerDay;
  checkLength(count);
  const exact = scheme !== 'automatic' ? scheme : count <= LONGEST_AUTOMATIC_CHOLESKY ? 'cholesky' : 'circulant';
  const create = exact === 'cholesky' ? choleskySampler : circulantSampler;
  const sample: GaussianSampler | null = create(process.kernel, 1 / grid.stepsPerDay, count);
  if (sample) {
    return {
      scheme: exact,
      discretisation: null,
      draw: (random) => ({ values: rescale(sample(random), parameters.sigma, process.mean), volatility: null }),
    };
  }
  if (scheme === 'automatic') return discretisedSampler(process, parameters, grid);
  throw new InputError(
    'This process is too smooth and too slow, for its step, to be drawn exactly by this scheme.',
    'Choose the automatic or the hybrid scheme, or fewer steps a day.',
  );
}
