import {
  changeOfFrequency,
  estimateRoughness,
  testRoughness,
} from '../../processes/semistationary/change-of-frequency.ts';
import { semistationaryParameters, type SemistationaryParameters } from '../../processes/semistationary/parameters.ts';
import { createPathSampler } from '../../processes/semistationary/path.ts';
import { testConstantVolatility } from '../../processes/semistationary/relative-volatility.ts';
import type { RandomStream } from '../../random/stream.ts';
import { defineExperiment } from '../monte-carlo.ts';

/** A gamma-kernel process with lambda = 1 unless told otherwise, seen `count` times over `days`. */
export interface Design {
  parameters: Partial<SemistationaryParameters> & { alpha: number };
  count: number;
  /** 1 if absent. */
  days?: number;
}

/** The hybrid scheme draws the past that it leaves out, so a short history is enough. */
export const stochasticVolatility = { volatility: 'exponential-ou', beta: 5, truncation: 0.5 } as const;

/** Exact without stochastic volatility, and by the hybrid scheme with it. */
function pathSource({ parameters, count, days = 1 }: Design, random: RandomStream): () => Float64Array {
  const sampler = createPathSampler(semistationaryParameters.parse(parameters), { days, stepsPerDay: count / days });
  return () => sampler.draw(random).values;
}

/** The error of the estimate of alpha, for each estimator: a power, applied to the path's first `count` values. */
export const estimationErrors = defineExperiment<Design & { estimators: { power: number; count: number }[] }>(
  'roughness-errors',
  (design, random) => {
    const nextPath = pathSource(design, random);
    return () => {
      const path = nextPath();
      const { alpha } = design.parameters;
      return design.estimators.map(({ power, count }) => changeOfFrequency(path.subarray(0, count), power) - alpha);
    };
  },
);

/** The p-value of the test of alpha = `hypothesis`. */
export const roughnessPValues = defineExperiment<Design & { hypothesis: number }>(
  'roughness-tests',
  (design, random) => {
    const nextPath = pathSource(design, random);
    return () => [testRoughness(estimateRoughness(nextPath(), 2), design.hypothesis).pValue];
  },
);

/** The p-values of the test of constant volatility, one a norm, with alpha estimated from the same path. */
export const constantVolatilityPValues = defineExperiment<Design>('constant-volatility-tests', (design, random) => {
  const nextPath = pathSource(design, random);
  return () => {
    const path = nextPath();
    return testConstantVolatility(path, changeOfFrequency(path, 2), 2).map((test) => test.pValue);
  };
});
