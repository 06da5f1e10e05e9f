import { formatNumber } from '../../core/wording/numbers.ts';
import { integratedAutocovariance } from '../../processes/carma/autocovariance.ts';
import { type Carma, carmaFromRoots } from '../../processes/carma/carma.ts';
import { halvingIn, type Quantity } from '../parameter-uncertainty.ts';
import type { ProcessFamily, ProcessParameters } from '../log-variance/process.ts';

/** The prior's half-lives in days, by step and order. */
const HALF_LIVES = {
  day: [[20], [50, 2], [100, 8, 1]],
  '15m': [[2], [15, 0.2], [40, 1.5, 0.08]],
};
const PART_NAMES = [['shocks'], ['slow shocks', 'fast shocks'], ['slow shocks', 'medium shocks', 'fast shocks']];
/** Roots stay this far apart in the logarithm, where their exponentials can be told apart. */
const LEAST_GAP = 0.2;

/** The shape is the log of the slowest rate, the logs of the gaps between log rates, then the place of each zero of b(z). */
function ratesOf(shape: Float64Array): number[] {
  const rates = [Math.exp(shape[0])];
  for (let i = 1; i < (shape.length + 1) / 2; i++) rates.push(rates[i - 1] * Math.exp(LEAST_GAP + Math.exp(shape[i])));
  return rates.map((rate, i) => Math.min(rate, 100 * 2 ** i));
}

/** A zero of b(z) between each pair of roots makes the model causal and invertible, with a positive, falling kernel. */
function carmaOf(shape: Float64Array): Carma {
  const rates = ratesOf(shape);
  const zeros = rates
    .slice(1)
    .map((rate, i) => rates[i] * (rate / rates[i]) ** (1 / (1 + Math.exp(-shape[rates.length + i]))));
  return carmaFromRoots(
    rates.map((rate) => -rate),
    zeros.map((zero) => -zero),
  );
}

function quantitiesOf(order: number, duration: number): Quantity<ProcessParameters>[] {
  const coefficient = (name: string, of: (model: Carma) => number, meaning: string): Quantity<ProcessParameters> => {
    return { name, label: 'Coefficient (time in days)', of: ({ shape }) => of(carmaOf(shape)), meaning: () => meaning };
  };
  const parts = PART_NAMES[order - 1];
  return [
    ...parts.map((_, i) => coefficient(`a${i + 1}`, ({ a }) => a[i], `the coefficient of z^${order - 1 - i} in a(z)`)),
    ...parts.slice(1).map((_, i) => coefficient(`b${i}`, ({ b }) => b[i], `the coefficient of z^${i} in b(z)`)),
    ...parts.map((part, i) => ({
      name: `halfLife${i + 1}`,
      label: 'Half-life (days)',
      of: ({ shape }: ProcessParameters) => Math.LN2 / ratesOf(shape)[i],
      meaning: (days: number) => halvingIn(days, `${part} halve`),
    })),
    {
      name: 'driverVariance',
      label: 'Variance a day',
      of: ({ shape, variance }) =>
        (variance * duration ** 2) / integratedAutocovariance(carmaOf(shape), duration, 0)[0],
      meaning: () => 'the variance of the driving Lévy process over a day',
    },
  ];
}

/** CARMA(p, p - 1) with real roots, averaged over each step, in Brockwell and Lindner's form. */
export function carmaFamily(order: number): ProcessFamily {
  return {
    priors(step) {
      const logRates = HALF_LIVES[step][order - 1].map((days) => Math.log(Math.LN2 / days));
      const gaps = logRates.slice(1).map((logRate, i) => Math.log(logRate - logRates[i] - LEAST_GAP));
      return [
        { mean: logRates[0], deviation: 1 },
        ...gaps.map((mean) => ({ mean, deviation: 0.4 })),
        ...gaps.map(() => ({ mean: 0.5, deviation: 1 })),
      ];
    },
    correlations(shape, duration, count) {
      const covariances = integratedAutocovariance(carmaOf(shape), duration, count - 1);
      for (let lag = count - 1; lag >= 0; lag--) covariances[lag] /= covariances[0];
      return covariances;
    },
    rates: (shape, duration) => ratesOf(shape).map((rate) => rate * duration),
    quantities: (duration) => quantitiesOf(order, duration),
    headline({ shape }) {
      const halfLives = ratesOf(shape).map((rate) => formatNumber(Math.LN2 / rate, 3));
      return `Log variance follows a CARMA(${order},${order - 1}) whose shocks halve in ${halfLives.join(', ').replace(/, (?!.*, )/, ' and ')} days.`;
    },
  };
}
