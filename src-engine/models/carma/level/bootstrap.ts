import { defineParallelStep, type WorkContext } from '../../../core/work.ts';
import { minimizeResiduals } from '../../../numeric/levenberg-marquardt.ts';
import { mean } from '../../../numeric/statistics.ts';
import { type Arma, impliedArma } from '../../../processes/carma/arma.ts';
import type { Carma } from '../../../processes/carma/carma.ts';
import { createStream, type RandomStream } from '../../../random/stream.ts';
import { type CentredSample, errorProblem, type Estimate } from './estimate.ts';
import { predictionErrors } from './prediction-errors.ts';
import { shapeOf } from './shapes.ts';

const REPLICATIONS_PER_CHUNK = 50;
/** In the log of the mean. A series with a trend has no mean to speak of, and would shift it without bound. */
const GREATEST_SHIFT = 2;

/** A refit, with its mean and its driver's variance as multiples of the estimate's. */
export interface Replication {
  model: Carma;
  meanRatio: number;
  varianceRatio: number;
}

/** Exponential weights with mean 1, each held over a block of rows. */
function drawWeights(count: number, random: RandomStream): Float64Array {
  const block = Math.ceil(count ** (1 / 3));
  const weights = new Float64Array(count);
  for (let start = -random.integer(block); start < count; start += block) {
    weights.fill(random.exponential(), Math.max(0, start), start + block);
  }
  const average = mean(weights);
  return weights.map((weight) => weight / average);
}

/** theta(1) / phi(1): how far a shift in the errors' mean moves the series' mean. */
function longRunGain({ ar, ma }: Arma): number {
  return ma.reduce((total, term) => total + term, 1) / ar.reduce((total, term) => total - term, 1);
}

function replicate(sample: CentredSample, estimate: Estimate, random: RandomStream): Replication {
  const { values, step } = sample;
  const shape = shapeOf(estimate.design);
  const weights = drawWeights(values.length, random);
  const problem = errorProblem(shape, sample, weights.map(Math.sqrt));
  const { point, value } = minimizeResiduals(problem, estimate.point, { tolerance: 1e-6, maximumIterations: 30 });
  const model = shape.model(point);
  const arma = impliedArma(model, step);
  const original = impliedArma(estimate.model, step);
  const errors = predictionErrors(arma, values, new Float64Array(values.length));
  // A refit near a unit root would put the mean anywhere, so its gain is held near the estimate's.
  const gain = Math.min(longRunGain(arma), 2 * longRunGain(original));
  const shift = gain * mean(errors.map((error, i) => (weights[i] - 1) * error));
  const driverVariance = estimate.meanSquaredError / original.innovationVariance;
  return {
    model,
    meanRatio: Math.exp(Math.max(-GREATEST_SHIFT, Math.min(GREATEST_SHIFT, shift))),
    varianceRatio: value / estimate.design.count / arma.innovationVariance / driverVariance,
  };
}

const replicateChunk = defineParallelStep(
  'carma-bootstrap',
  ({ sample, estimate, count }: { sample: CentredSample; estimate: Estimate; count: number }, context) => {
    const random = createStream(context.seed, 'weights');
    return Array.from({ length: count }, (_, index) => {
      context.progress(index / count, 'Finding intervals');
      return replicate(sample, estimate, random);
    });
  },
);

/**
 * Method 2 again and again with random weights on blocks of errors. The errors are uncorrelated but far from
 * independent or normal, so the usual standard errors do not hold; refits also respect the constraints and flat ridges.
 */
export async function bootstrap(
  sample: CentredSample,
  estimate: Estimate,
  replications: number,
  context: WorkContext,
): Promise<Replication[]> {
  const inputs = Array.from({ length: Math.ceil(replications / REPLICATIONS_PER_CHUNK) }, (_, chunk) => ({
    sample,
    estimate,
    count: Math.min(REPLICATIONS_PER_CHUNK, replications - chunk * REPLICATIONS_PER_CHUNK),
  }));
  return inputs.length === 1
    ? replicateChunk.run(inputs[0], context)
    : (await context.map(replicateChunk, inputs)).flat();
}
