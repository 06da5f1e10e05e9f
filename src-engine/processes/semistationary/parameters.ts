import { z } from 'zod';
import { field } from '../../core/options.ts';
import { subordinatorLabels, SUBORDINATORS } from '../levy/subordinators.ts';

const kernelFields = {
  kernel: field(z.enum(['gamma', 'power-law']).default('gamma'), {
    label: 'Kernel',
    help: 'How a shock fades: as x^α e^(-λx), or as x^α (1 + λx)^(-γ-α), which can have long memory.',
    choiceLabels: { gamma: 'Gamma', 'power-law': 'Power law' },
  }),
  alpha: field(z.number().min(-0.499).max(2).default(-0.125), {
    label: 'Smoothness α',
    help: 'Below 0 the path is rougher than Brownian motion, above 0 smoother. The Hurst exponent is α + 1/2.',
  }),
  lambda: field(z.number().min(1e-8).max(1000).default(1), {
    label: 'Decay λ',
    help: 'The rate at which the kernel fades.',
    unit: 'a day',
  }),
  tailExponent: field(z.number().min(0.55).max(20).default(0.75), {
    label: 'Tail exponent γ',
    onlyWhen: { name: 'kernel', values: ['power-law'] },
    help: 'For the power-law kernel. Below 1 the memory is long.',
    advanced: true,
  }),
};

const levelFields = {
  output: field(z.enum(['value', 'log-variance']).default('value'), {
    label: 'The process is',
    help: 'As the log of a variance in percent squared a day, it also gives returns.',
    choiceLabels: { value: 'A value, such as a price', 'log-variance': 'Log variance' },
  }),
  level: field(z.number().min(-1e9).max(1e9).default(0), { label: 'Level μ', help: 'Added to the whole path.' }),
  drift: field(z.number().min(-1e9).max(1e9).default(0), {
    label: 'Drift a₀',
    help: 'The drift term integrates a₀ + a₁σ² over the past, with a weight that fades.',
    unit: 'a day',
    advanced: true,
  }),
  driftPerVariance: field(z.number().min(-1e9).max(1e9).default(0), {
    label: 'Drift per variance a₁',
    help: 'Lifts the path while volatility is high, or lowers it if negative.',
    advanced: true,
  }),
  driftDecay: field(z.number().min(1e-8).max(1000).default(1), {
    label: 'Drift decay',
    help: 'The rate of the exponential kernel of the drift term.',
    unit: 'a day',
    advanced: true,
  }),
};

const volatilityFields = {
  sigma: field(z.number().min(1e-12).max(1e9).default(1), {
    label: 'Volatility σ',
    help: 'The size of the shocks; under stochastic volatility, its median.',
  }),
  volatility: field(z.enum(['constant', 'exponential-ou']).default('constant'), {
    label: 'Volatility process',
    help: 'Constant, or with log σ an Ornstein-Uhlenbeck process.',
    choiceLabels: { constant: 'Constant', 'exponential-ou': 'Exponential Ornstein-Uhlenbeck' },
  }),
  beta: field(z.number().min(1e-8).max(1000).default(5), {
    label: 'Volatility reversion β',
    onlyWhen: { name: 'volatility', values: ['exponential-ou'] },
    help: 'For stochastic volatility: the rate at which log σ returns to its mean.',
    unit: 'a day',
    advanced: true,
  }),
  volatilityOfVolatility: field(z.number().min(0).max(100).default(1), {
    label: 'Volatility of log σ',
    onlyWhen: { name: 'volatility', values: ['exponential-ou'] },
    help: 'For stochastic volatility: the size of the shocks to log σ.',
    advanced: true,
  }),
  leverage: field(z.number().min(-1).max(1).default(0), {
    label: 'Leverage ρ',
    onlyWhen: { name: 'volatility', values: ['exponential-ou'] },
    help: 'For stochastic volatility: the correlation of its shocks with the Brownian part of the driver.',
    advanced: true,
  }),
};

const driverFields = {
  driver: field(z.enum(['brownian', 'normal-inverse-gaussian', ...SUBORDINATORS]).default('brownian'), {
    label: 'Driver',
    help: 'The source of the shocks, centred and scaled to a variance of 1 a day.',
    choiceLabels: { brownian: 'Brownian', 'normal-inverse-gaussian': 'Normal inverse Gaussian', ...subordinatorLabels },
  }),
  driverShape: field(z.number().min(1e-4).max(1e4).default(1), {
    label: 'Driver shape',
    onlyWhen: { name: 'driver', values: ['normal-inverse-gaussian', ...SUBORDINATORS] },
    help: 'For a Lévy driver. Small values give rare, large jumps; large ones are nearly Brownian.',
    unit: 'a day',
    advanced: true,
  }),
  driverAsymmetry: field(z.number().min(-0.99).max(0.99).default(0), {
    label: 'Driver asymmetry',
    onlyWhen: { name: 'driver', values: ['normal-inverse-gaussian'] },
    help: 'For the normal inverse Gaussian driver: above 0 the large jumps are upward.',
    advanced: true,
  }),
  jumpShare: field(z.number().min(0).max(1).default(1), {
    label: 'Jump share',
    onlyWhen: { name: 'driver', values: ['normal-inverse-gaussian', ...SUBORDINATORS] },
    help: 'For a Lévy driver: the share of its variance that is jumps. The rest is Brownian.',
    advanced: true,
  }),
};

export const schemeLabels = {
  cholesky: 'Exact, by Cholesky factor',
  circulant: 'Exact, by circulant embedding',
  hybrid: 'Hybrid',
  step: 'Step function',
};

const schemeFields = {
  scheme: field(z.enum(['automatic', 'cholesky', 'circulant', 'hybrid', 'step']).default('automatic'), {
    label: 'Scheme',
    help: 'Automatic is exact for a Gaussian process and hybrid otherwise. The step function is biased for α below 0.',
    choiceLabels: { automatic: 'Automatic', ...schemeLabels },
    advanced: true,
  }),
  subsampling: field(z.int().min(1).max(1000).default(1), {
    label: 'Subsampling',
    help: 'For the hybrid and step schemes: simulate this many steps for each that is kept.',
    advanced: true,
  }),
  truncation: field(z.number().min(0).max(1e9).default(0), {
    label: 'Truncation',
    help: 'For the hybrid and step schemes: how long before the path the integral starts. 0 lets the kernel decide.',
    unit: 'days',
    advanced: true,
  }),
};

export const semistationaryParameters = z.strictObject({
  ...kernelFields,
  ...levelFields,
  ...volatilityFields,
  ...driverFields,
  ...schemeFields,
});

export type SemistationaryParameters = z.infer<typeof semistationaryParameters>;
