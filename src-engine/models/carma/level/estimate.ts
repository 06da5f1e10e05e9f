import { minimizeResiduals, type ResidualMinimum, type ResidualProblem } from '../../../numeric/levenberg-marquardt.ts';
import { autocorrelation, finite } from '../../../numeric/statistics.ts';
import { impliedArma } from '../../../processes/carma/arma.ts';
import { integratedAutocovariance } from '../../../processes/carma/autocovariance.ts';
import type { Carma } from '../../../processes/carma/carma.ts';
import { predictionErrors } from './prediction-errors.ts';
import { type Shape, type ShapeDesign, shapeOf } from './shapes.ts';

// Brockwell and Lindner's two estimators (section 4).

/** Integrated variances over their mean, less 1, so that nothing depends on their unit. NaN is a missing value. */
export interface CentredSample {
  values: Float64Array;
  /** In days. */
  step: number;
}

export interface Estimate {
  design: ShapeDesign;
  /** Method 1. */
  preliminary: Carma;
  /** Method 2, with its coordinates in the shape. */
  model: Carma;
  point: Float64Array;
  meanSquaredError: number;
  converged: boolean;
}

/** Method 2's sum of squares, with each error times its entry of `scales` if they are given. */
export function errorProblem(shape: Shape, { values, step }: CentredSample, scales?: Float64Array): ResidualProblem {
  return {
    ...shape,
    count: values.length,
    residuals(point, errors) {
      predictionErrors(impliedArma(shape.model(point), step), values, errors);
      if (scales) for (let i = 0; i < errors.length; i++) errors[i] *= scales[i];
    },
  };
}

function best(minima: ResidualMinimum[]): ResidualMinimum {
  return minima.reduce((least, minimum) => (minimum.value < least.value ? minimum : least));
}

/** Method 1: the least squared distance between the model's autocorrelations and the sample's, at a few lags. */
function matchAutocorrelations(shape: Shape, { values, step }: CentredSample, lags: number[]): ResidualMinimum {
  const longest = Math.max(...lags);
  const sample = autocorrelation(values, longest);
  const problem: ResidualProblem = {
    ...shape,
    count: lags.length,
    residuals(point, misses) {
      const covariances = integratedAutocovariance(shape.model(point), step, longest);
      lags.forEach((lag, k) => (misses[k] = covariances[lag] / covariances[0] - sample[lag]));
    },
  };
  return best(
    shape.starts.map((start) => minimizeResiduals(problem, start, { tolerance: 1e-4, maximumIterations: 25 })),
  );
}

/** Method 2, from Method 1's answer and, as that can sit on a flat edge, from a plain start too. */
export function estimateCarma(sample: CentredSample, order: number, lags: number[], oscillating = false): Estimate {
  const count = finite(sample.values).length;
  const design = { order, oscillating, step: sample.step, count };
  const shape = shapeOf(design);
  const first = matchAutocorrelations(shape, sample, lags).point;
  const problem = errorProblem(shape, sample);
  const { point, value, converged } = best(
    [first, shape.starts[0]].map((start) => minimizeResiduals(problem, start, { tolerance: 1e-8 })),
  );
  return {
    design,
    preliminary: shape.model(first),
    model: shape.model(point),
    point,
    meanSquaredError: value / count,
    converged,
  };
}

/** Schwarz's criterion from the Gaussian quasi-likelihood, up to a constant; lower is better. */
export function informationCriterion({ design: { count }, point, meanSquaredError }: Estimate): number {
  return count * Math.log(meanSquaredError) + point.length * Math.log(count);
}
