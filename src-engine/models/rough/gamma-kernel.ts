import { formatNumber } from '../../core/wording/numbers.ts';
import { gammaKernelVariance } from '../../processes/semistationary/matern.ts';
import type { ProcessFamily } from '../log-variance/process.ts';
import { halvingIn } from '../parameter-uncertainty.ts';
import { maternCorrelationsBySeries } from './matern-series.ts';

const FASTEST_RATE = 2;
const RATE_GROWTH = 3;

/** The shape is the logit of alpha + 1/2, which keeps alpha within (-1/2, 1/2), and the log of lambda. */
const alphaOf = (shape: Float64Array): number => 1 / (1 + Math.exp(-shape[0])) - 0.5;
const lambdaOf = (shape: Float64Array): number => Math.exp(shape[1]);

function roughnessInWords(alpha: number): string {
  if (Math.abs(alpha) < 0.05) return 'about as rough as Brownian motion';
  return `${alpha < 0 ? 'rougher' : 'smoother'} than Brownian motion, with a Hurst exponent of ${formatNumber(alpha + 0.5, 2)}`;
}

/** The Brownian semistationary process with kernel x^alpha e^(-lambda x) (Bennedsen, Lunde and Pakkanen, 3.4). */
export const gammaKernel: ProcessFamily = {
  priors: () => [
    { mean: -1.4, deviation: 1 },
    { mean: Math.log(0.005), deviation: 1 },
  ],
  correlations: (shape, duration, count) =>
    maternCorrelationsBySeries(alphaOf(shape), lambdaOf(shape) * duration, count),
  // The Matérn correlation is a mixture of exponentials with rates from lambda up.
  rates(shape, duration) {
    const slowest = lambdaOf(shape) * duration;
    const rates = [slowest, 1.5 * slowest];
    while (rates[rates.length - 1] < FASTEST_RATE) rates.push(RATE_GROWTH * rates[rates.length - 1]);
    return rates;
  },
  quantities: () => [
    { name: 'alpha', label: 'Roughness index', of: ({ shape }) => alphaOf(shape), meaning: roughnessInWords },
    {
      name: 'lambda',
      label: 'Rate (per day)',
      of: ({ shape }) => lambdaOf(shape),
      meaning: (lambda) => halvingIn(Math.LN2 / lambda, 'the slowest part of a shock halves'),
    },
  ],
  headline: ({ shape }) =>
    `Log variance is ${roughnessInWords(alphaOf(shape))}; ` +
    `${halvingIn(Math.LN2 / lambdaOf(shape), 'the slowest part of a shock halves')}.`,
  parameterSet({ shape, variance, level }) {
    const alpha = Math.max(-0.499, alphaOf(shape));
    const lambda = lambdaOf(shape);
    const sigma = Math.sqrt(variance / gammaKernelVariance(alpha, lambda));
    return { simulator: 'semistationary', parameters: { output: 'log-variance', alpha, lambda, level, sigma } };
  },
};
