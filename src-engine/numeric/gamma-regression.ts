import { crossProducts, dot, invertSymmetric, multiplyVector } from './least-squares.ts';

/** An independent normal prior. */
export interface CoefficientPrior {
  mean: number;
  deviation: number;
}

export interface GammaProblem {
  /** The first is a column of ones. */
  columns: Float64Array[];
  priors: CoefficientPrior[];
  /** What is forecast, over any part of the forecast that is fixed. Not negative; NaN where missing. */
  response: Float64Array;
  /** A response of more than this many times its forecast counts as if it were that large and no larger. */
  cap: number;
}

export interface GammaFit {
  coefficients: Float64Array;
  /** Row by row. */
  covariance: Float64Array;
}

const MOST_ITERATIONS = 12;

/** Response over forecast, capped, less 1; 0 where missing. */
function scoresAt({ columns, response, cap }: GammaProblem, coefficients: Float64Array): Float64Array {
  const scores = new Float64Array(response.length);
  columns.forEach((column, i) => {
    const coefficient = coefficients[i];
    for (let row = 0; row < scores.length; row++) scores[row] -= coefficient * column[row];
  });
  for (let row = 0; row < scores.length; row++)
    scores[row] = Math.min(cap, response[row] * Math.exp(scores[row])) - 1 || 0;
  return scores;
}

/**
 * The forecast exp(x'b) of least QLIKE, which is the gamma quasi-likelihood with a log link (McCullagh and Nelder 1989,
 * chapter 8), under a prior. The expected information does not depend on b, so Fisher scoring inverts one matrix.
 */
export function gammaRegression(problem: GammaProblem): GammaFit {
  const { columns, priors, response } = problem;
  const size = columns.length;
  const present = response.includes(NaN) ? response.map((value) => Number(value >= 0)) : undefined;
  const products = crossProducts(columns, present);
  let coefficients = Float64Array.from(priors, (prior) => prior.mean);
  let scores = scoresAt(problem, coefficients);
  const dispersionOf = (values: Float64Array): number => {
    const drift = dot(values, columns[0]) / products[0];
    return Math.max(1e-4, (dot(values, values) / products[0] - drift ** 2) / (1 + drift) ** 2);
  };
  const dispersion = dispersionOf(scores);
  const penalties = priors.map(({ deviation }) => dispersion / deviation ** 2);
  const inverse = invertSymmetric(products.map((entry, i) => entry + (i % (size + 1) === 0 ? penalties[i % size] : 0)));
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const slopes = coefficients.map((value, i) => dot(scores, columns[i]) - penalties[i] * (value - priors[i].mean));
    const move = multiplyVector(inverse, slopes);
    // The squared length of the move in standard errors.
    if (dot(move, slopes) < 0.01 * dispersion) break;
    const damping = iteration === 0 ? 0.7 : 0.9;
    coefficients = coefficients.map((value, i) => value + damping * move[i]);
    scores = scoresAt(problem, coefficients);
  }
  const remaining = dispersionOf(scores);
  return { coefficients, covariance: inverse.map((entry) => entry * remaining) };
}
