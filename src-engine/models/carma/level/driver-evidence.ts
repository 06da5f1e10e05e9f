import { defineParallelStep, type WorkContext } from '../../../core/work.ts';
import { crossProducts, dot, invertSymmetric, multiplyVector } from '../../../numeric/least-squares.ts';
import { shiftPolynomial } from '../../../numeric/polynomial.ts';
import { finite, mean, quantile, sorted } from '../../../numeric/statistics.ts';
import type { Arma } from '../../../processes/carma/arma.ts';
import { autoregressivePolynomial, autoregressiveRoots, type Carma, meanGain } from '../../../processes/carma/carma.ts';
import { type SubordinatorName, SUBORDINATORS } from '../../../processes/levy/subordinators.ts';
import { drawGamma } from '../../../random/gamma.ts';
import { createStream, type RandomStream } from '../../../random/stream.ts';
import { type DrivenCarma, simulateVariances } from './drivers.ts';
import { predictionErrors } from './prediction-errors.ts';

// Which driver made the data, by synthetic likelihood (Wood 2010). Samples are simulated under each driver, with the
// parameters and the measurement noise varied around their estimates. A linear discriminant of the samples' quantiles
// then discounts whatever an error in those could explain, which a plain distance between distributions cannot do.

export interface DriverEvidence {
  /** In the order of SUBORDINATORS, from equal prior odds. */
  probabilities: number[];
  /** Whether the data are like any driver's samples. If not, the probabilities mean nothing. */
  fits: boolean;
}

/** Below this probability the data are said not to tell the drivers apart. */
export const CONVINCING_PROBABILITY = 0.8;

export interface DriverProblem {
  /** NaN where missing. */
  observed: Float64Array;
  stepsPerDay: number;
  /** The estimate's ARMA form. */
  arma: Arma;
  /** The estimate's bootstrap replications. */
  draws: DrivenCarma[];
}

/** The features are means between these quantiles, which lie closer together where the jumps are. */
const SHARES = [0, 0.02, 0.1, 0.3, 0.6, 0.8, 0.92, 0.97, 0.993, 1];
const FIRST_UPPER_SLICE = 4;

function sliceMeans(sample: Float64Array): number[] {
  const ascending = sorted(finite(sample));
  const slice = (k: number): Float64Array =>
    ascending.subarray(Math.floor(SHARES[k] * ascending.length), Math.ceil(SHARES[k + 1] * ascending.length));
  return SHARES.slice(1).map((_, k) => mean(slice(k)) || 0);
}

/** The shape of the distribution of the level, and of its ratio to and its rise over two forecasts of it. */
function featuresOf(values: Float64Array, arma: Arma): Float64Array {
  const level = mean(finite(values));
  const scaled = values.map((value) => value / level + 1e-6);
  const errors = predictionErrors(
    arma,
    scaled.map((value) => value - 1),
    new Float64Array(scaled.length),
  );
  const forecasts = [
    scaled.map((_, i) => (i > 0 ? scaled[i - 1] : NaN)),
    scaled.map((value, i) => Math.max(1e-3, value - errors[i])),
  ];
  return Float64Array.from([
    ...sliceMeans(scaled).map(Math.log),
    ...forecasts.flatMap((forecast) => [
      ...sliceMeans(scaled.map((value, i) => value / forecast[i])).map((ratio) => Math.log(ratio || 1)),
      ...sliceMeans(scaled.map((value, i) => value - forecast[i]))
        .slice(FIRST_UPPER_SLICE)
        .map((rise) => Math.asinh(20 * rise)),
    ]),
  ]);
}

/** The kernel with only `share` of its fastest exponential, if that is real and positive. */
function withFastPart(model: Carma, share: number): Carma {
  const { re: root, im } = autoregressiveRoots(model)[model.a.length - 1];
  if (model.a.length === 1 || im !== 0) return model;
  // Dividing a(z) by z - root leaves the slower roots, and b(root) over that quotient at the root is the part's weight.
  const slower = shiftPolynomial(shiftPolynomial(autoregressivePolynomial(model), root).slice(1), -root);
  const weight = shiftPolynomial(model.b, root)[0] / shiftPolynomial(slower, root)[0];
  if (!(weight > 0 && weight < Infinity)) return model;
  return { a: model.a, b: model.b.map((coefficient, k) => coefficient - (1 - share) * weight * slower[k]) };
}

/** The deviation of the log noise if it alone made the typical change from one row to the next. */
function greatestNoise(observed: Float64Array): number {
  const changes = sorted(finite(observed.subarray(1).map((value, i) => Math.abs(Math.log(value / observed[i])))));
  return Math.min(1.5, quantile(changes, 0.5) / (0.6745 * Math.SQRT2) || 0);
}

function drawSample(
  { observed, stepsPerDay, draws }: DriverProblem,
  driver: SubordinatorName,
  noiseBound: number,
  random: RandomStream,
): Float64Array {
  const drawn = draws[random.integer(draws.length)];
  // About a quarter of the samples have no noise, and a few have more than the data seem to allow.
  const noiseShare = Math.max(0, 1.5 * random.uniform() - 0.35);
  const spread = noiseShare * noiseBound;
  // Least squares takes noise for a fast part of the kernel, so a noisy sample may have less of that part.
  const model = withFastPart(drawn.model, 1 - Math.min(1, 1.3 * noiseShare * random.uniform()));
  const driverVariance = drawn.driverVariance * Math.exp(0.15 * random.normal());
  const driven = { model, driverMean: (drawn.driverMean * meanGain(drawn.model)) / meanGain(model), driverVariance };
  const values = simulateVariances(driven, driver, stepsPerDay, observed.length, random);
  const shape = random.uniform() < 0.5 ? 1 / spread ** 2 : Infinity;
  const noise = (): number =>
    shape < Infinity ? drawGamma(random, shape) / shape : Math.exp(spread * random.normal());
  return observed.map((value, i) => (Number.isNaN(value) ? NaN : values[i] * noise()));
}

const simulateFeatures = defineParallelStep(
  'carma-driver-samples',
  ({ problem, driver, count }: { problem: DriverProblem; driver: SubordinatorName; count: number }, context) => {
    const random = createStream(context.seed);
    const noiseBound = greatestNoise(problem.observed);
    return Array.from({ length: count }, (_, index) => {
      context.progress(index / count, 'Comparing drivers');
      return featuresOf(drawSample(problem, driver, noiseBound, random), problem.arma);
    });
  },
);

/** The samples that a covariance was estimated from lie nearer their centres than a fresh one would, by about this much. */
const MISFIT_MARGIN = 1.3;

/** From `count` samples of each driver. */
export async function weighDrivers(
  problem: DriverProblem,
  count: number,
  context: WorkContext,
): Promise<DriverEvidence> {
  const simulated = await context.map(
    simulateFeatures,
    SUBORDINATORS.map((driver) => ({ problem, driver, count })),
  );
  // A refit with very rare jumps can give a sample without any.
  const groups = simulated.map((group) => group.filter((features) => features.every(Number.isFinite)));
  const data = featuresOf(problem.observed, problem.arma);
  const centres = groups.map((group) => data.map((_, k) => mean(Float64Array.from(group, (features) => features[k]))));
  const residuals = groups.flatMap((group, g) =>
    group.map((features) => features.map((value, k) => value - centres[g][k])),
  );
  const products = crossProducts(Array.from(data, (_, k) => Float64Array.from(residuals, (residual) => residual[k])));
  const precision = invertSymmetric(products.map((product) => product / residuals.length));
  const distance = (gap: Float64Array): number => dot(gap, multiplyVector(precision, gap));
  const distances = centres.map((centre) => distance(data.map((value, k) => value - centre[k])));
  const least = Math.min(...distances);
  // The covariance is estimated and the features are not normal, so the normal log odds would be about twice too sure.
  const weights = distances.map((own) => Math.exp((least - own) / 4));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return {
    probabilities: weights.map((weight) => weight / total),
    fits: least < MISFIT_MARGIN * quantile(sorted(Float64Array.from(residuals, distance)), 0.99),
  };
}
