import { ReusedBuffers } from '../../numeric/buffers.ts';
import {
  changeOfFrequency,
  estimateRoughness,
  standardErrorAt,
  testRoughness,
} from '../../processes/semistationary/change-of-frequency.ts';
import { semistationaryParameters } from '../../processes/semistationary/parameters.ts';
import { createPathSampler } from '../../processes/semistationary/path.ts';
import { testConstantVolatility } from '../../processes/semistationary/relative-volatility.ts';
import type { RandomStream } from '../../random/stream.ts';
import { defineExperiment } from '../monte-carlo.ts';

/** A gamma-kernel process, seen at times 0, step, ..., count * step. */
export interface Design {
  alpha: number;
  count: number;
  /** 1 / count if absent. */
  step?: number;
  /** 1 if absent. */
  lambda?: number;
  /** The rate of log sigma; absent for constant volatility. */
  beta?: number;
  leverage?: number;
}

/**
 * Exact under constant volatility, and by the hybrid scheme otherwise; as that draws the past that it leaves out, a short
 * history is enough. Time is counted in steps, which only rescales the path.
 */
function pathSource(design: Design, random: RandomStream): () => Float64Array {
  const { alpha, count, step = 1 / count, lambda = 1, beta, leverage } = design;
  const volatility = beta && {
    volatility: 'exponential-ou',
    beta: beta * step,
    volatilityOfVolatility: Math.sqrt(step),
    leverage,
    truncation: count / 2,
  };
  const parameters = semistationaryParameters.parse({ alpha, lambda: lambda * step, ...(volatility || {}) });
  const sampler = createPathSampler(parameters, { days: count + 1, stepsPerDay: 1 });
  const buffers = new ReusedBuffers();
  return () => {
    buffers.recycle();
    return sampler.draw(random, buffers).values;
  };
}

/** The error of the estimate of alpha, for each estimator: a power, applied to the path's first `count` steps. */
export const estimationErrors = defineExperiment<Design & { estimators: { power: number; count: number }[] }>(
  'roughness-errors',
  (design, random) => {
    const nextPath = pathSource(design, random);
    return () => {
      const path = nextPath();
      return design.estimators.map(
        ({ power, count }) => changeOfFrequency(path.subarray(0, count + 1), power) - design.alpha,
      );
    };
  },
);

/**
 * The p-values of two tests of alpha = `hypothesis`. The first is the one that reproduces the printed tables, though the
 * text does not say so: Lambda at the hypothesis, with the variations at lag 1. The second is the one that we report.
 */
export const roughnessPValues = defineExperiment<Design & { hypothesis: number }>(
  'roughness-tests',
  (design, random) => {
    const nextPath = pathSource(design, random);
    return () => {
      const path = nextPath();
      const reported = estimateRoughness(path, 2);
      const printed = { ...reported, standardError: standardErrorAt(path, 2, design.hypothesis, 1) };
      return [printed, reported].map((estimate) => testRoughness(estimate, design.hypothesis).pValue);
    };
  },
);

/** The p-values of the test of constant volatility, one a norm, with alpha estimated from the same path. */
export const constantVolatilityPValues = defineExperiment<Design>('constant-volatility-tests', (design, random) => {
  const nextPath = pathSource(design, random);
  return () => {
    const path = nextPath();
    return testConstantVolatility(path, 2).map((test) => test.pValue);
  };
});
