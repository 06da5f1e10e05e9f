import { median } from '../../../numeric/statistics.ts';
import {
  estimateByChanges,
  estimateByExpectation,
  estimateByLikelihood,
  type PathEstimate,
  type PathProblem,
} from './likelihood.ts';

/** The five estimators of Anzarut and Mena's section 3.1. */
export const ESTIMATOR_LABELS = ['NDNJ', 'Maximum likelihood', 'EM', 'Gibbs-a', 'Gibbs-b'];

/** Medians, which minimise the absolute error and, unlike the paper's modes, need no smoothing. */
export function centreOf({ marginal }: PathProblem, draws: PathEstimate[]): PathEstimate {
  return {
    alpha: median(Float64Array.from(draws, ({ alpha }) => alpha)),
    law: marginal.centre(draws.map(({ law }) => law)),
  };
}

/** The first three of `ESTIMATOR_LABELS`, which need no sampling. */
export function likelihoodEstimates(problem: PathProblem): PathEstimate[] {
  return [estimateByChanges, estimateByLikelihood, estimateByExpectation].map((estimate) => estimate(problem));
}
