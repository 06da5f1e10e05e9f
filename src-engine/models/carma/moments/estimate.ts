import { InputError } from '../../../core/errors.ts';
import { stageOf, type WorkContext } from '../../../core/work.ts';
import { crossProducts, dot, invertSymmetric, multiplyVector } from '../../../numeric/least-squares.ts';
import {
  intoBounds,
  minimizeResiduals,
  type ResidualMinimum,
  type ResidualProblem,
  residualSlopes,
} from '../../../numeric/levenberg-marquardt.ts';
import { createStream, type RandomStream } from '../../../random/stream.ts';
import { commonPaths, type DailySample } from './common-paths.ts';
import { type Features, featuresOf, GREATEST, LEAST, pointOf } from './family.ts';
import { type Available, batchDeviations, meanOf, momentsOf } from './statistics.ts';

// The simulated method of moments that Todorov and Tauchen propose in section 6.3.

/** What is assumed where the data cannot tell. */
export const ASSUMED = { jumpShare: 0.1, priceActivity: 0.012, leverage: 0 };
const START: Features = { dailyVariance: 1, halfLife: 20, activity: 0.04, noise: 0.1, ...ASSUMED };
const ROUGH_STEPS = 400_000;
const LEAST_DAYS = 4000;
const MOST_DAYS = 60_000;
const DATA_BATCHES = 12;
const DRAW_COUNT = 2000;
const DESCENT = { step: 0.02, tolerance: 0.01, maximumIterations: 20 };

export interface MomentDesign {
  /** In units of its mean variance. */
  sample: DailySample;
  available: Available;
  returnsPerDay: number;
  /** How many returns the final simulation holds; 0 stops after the first, rough stage. */
  simulatedSteps: number;
}

export interface MomentEstimate {
  point: Float64Array;
  draws: Float64Array[];
  converged: boolean;
  simulatedDays: number;
  /** Each moment in the data and in the model, and the standard error of their difference. */
  labels: string[];
  observed: Float64Array;
  simulated: Float64Array;
  errors: Float64Array;
}

const norm = (values: Float64Array): number => Math.sqrt(dot(values, values));

function boundsOf({ bipower, returns }: Available): Pick<ResidualProblem, 'lower' | 'upper'> {
  const { leverage, ...jumps } = ASSUMED;
  const fixed = { ...(!bipower && jumps), ...(!returns && { leverage }) };
  return { lower: pointOf({ ...LEAST, ...fixed }), upper: pointOf({ ...GREATEST, ...fixed }) };
}

/** One simulation's random numbers, and the moments that they give at any point. */
function stageWith({ available, returnsPerDay }: MomentDesign, steps: number, context: WorkContext) {
  const days = Math.round(Math.min(MOST_DAYS, Math.max(LEAST_DAYS, steps / returnsPerDay)));
  const simulate = commonPaths(days, returnsPerDay, createStream(context.seed, 'paths'));
  let evaluations = 0;
  const momentsAt = (point: Float64Array) => {
    context.progress(1 - Math.exp(-++evaluations / 50), 'Matching moments');
    return momentsOf(simulate(featuresOf(point)), available);
  };
  const problem = (observed: Float64Array, errors: Float64Array): ResidualProblem => ({
    ...boundsOf(available),
    count: observed.length,
    residuals: (point, misses) =>
      momentsAt(point).forEach(({ terms }, k) => (misses[k] = (meanOf(terms) - observed[k]) / errors[k])),
  });
  return { days, momentsAt, problem };
}

/** The sandwich covariance, as draws: random errors in the moments, carried to the parameters through their slopes. */
function drawPoints(
  problem: ResidualProblem,
  point: Float64Array,
  misses: Float64Array,
  deviations: Float64Array[],
  random: RandomStream,
): Float64Array[] {
  const slopes = residualSlopes(problem, point, misses, 2 * DESCENT.step);
  const products = crossProducts(slopes);
  // A parameter that moves no moment ranges over all its bounds, and does not drag the others with it.
  const ridges = point.map((_, k) => (2 / (problem.upper[k] - problem.lower[k] || 1)) ** 2);
  ridges.forEach((ridge, k) => (products[k * point.length + k] += ridge));
  const inverse = invertSymmetric(products);
  const multipliers = new Float64Array(deviations[0].length);
  return Array.from({ length: DRAW_COUNT }, () => {
    random.fillNormal(multipliers);
    const errors = Float64Array.from(deviations, (own) => dot(own, multipliers));
    const move = multiplyVector(
      inverse,
      ridges.map((ridge, k) => dot(slopes[k], errors) + Math.sqrt(ridge) * random.normal()),
    );
    return intoBounds(
      point.map((value, k) => value + move[k]),
      problem,
    );
  });
}

/**
 * Two stages. A short simulation, weighted by the data's own errors, finds the neighbourhood. A long one then weighs
 * each moment by the larger of the data's and the model's error, since a sample that missed the rare jumps looks too sure.
 */
export function estimateByMoments(design: MomentDesign, context: WorkContext): MomentEstimate {
  const moments = momentsOf(design.sample, design.available);
  const days = design.sample.realized.length;
  const observed = Float64Array.from(moments, ({ terms }) => meanOf(terms));
  if (observed.some(Number.isNaN)) {
    throw new InputError(
      'The data have too many gaps to measure how the variance changes over 1 to 60 days.',
      'Use a stretch with fewer missing days.',
    );
  }
  const dataErrors = Float64Array.from(batchDeviations(moments, DATA_BATCHES, days), (own) =>
    Math.max(1e-4, norm(own)),
  );
  const refined = design.simulatedSteps > 0;

  let stage = stageWith(design, ROUGH_STEPS, stageOf(context, 'rough', 0, refined ? 0.2 : 1));
  const rough = stage.problem(observed, dataErrors);
  const starts = refined ? [START, { ...START, halfLife: 8, activity: 0.1, priceActivity: 0.3 }] : [START];
  let minimum: ResidualMinimum = starts
    .map((start) => minimizeResiduals(rough, pointOf(start), DESCENT))
    .reduce((best, other) => (other.value < best.value ? other : best));

  const assess = (point: Float64Array) => {
    const simulated = stage.momentsAt(point);
    const batchLength = Math.max(Math.min(days, 200), Math.min(days, 10 * featuresOf(point).halfLife));
    const batchCount = Math.max(DATA_BATCHES, Math.floor(stage.days / batchLength));
    // The simulation's own error adds to the sample's.
    const inflation = Math.sqrt(1 + days / stage.days);
    const deviations = batchDeviations(simulated, batchCount, days);
    return {
      simulated: Float64Array.from(simulated, ({ terms }) => meanOf(terms)),
      errors: dataErrors.map((error, k) => inflation * Math.max(error, norm(deviations[k]))),
      unitDeviations: deviations.map((own) => {
        const size = norm(own) || 1;
        return own.map((deviation) => deviation / size);
      }),
    };
  };
  if (refined) {
    stage = stageWith(design, design.simulatedSteps, stageOf(context, 'fine', 0.2, 1));
    minimum = minimizeResiduals(stage.problem(observed, assess(minimum.point).errors), minimum.point, DESCENT);
  }

  const { point, converged } = minimum;
  const { simulated, errors, unitDeviations } = assess(point);
  const misses = simulated.map((value, k) => (value - observed[k]) / errors[k]);
  const draws = drawPoints(
    stage.problem(observed, errors),
    point,
    misses,
    unitDeviations,
    createStream(context.seed, 'draws'),
  );
  return {
    point,
    draws,
    converged,
    simulatedDays: stage.days,
    labels: moments.map(({ label }) => label),
    observed,
    simulated,
    errors,
  };
}
