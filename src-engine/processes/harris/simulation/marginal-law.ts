import { z } from 'zod';
import { InputError } from '../../../core/errors.ts';
import { field } from '../../../core/options.ts';
import { type Gig, gigCdf, gigMean, gigVariance } from '../../../numeric/gig.ts';
import { gammaCdf, gammaSurvival, normalCdf } from '../../../numeric/special.ts';
import { sum } from '../../../numeric/statistics.ts';
import { categoricalSampler } from '../../../random/categorical.ts';
import { drawGamma } from '../../../random/gamma.ts';
import { GigSampler } from '../../../random/gig.ts';
import { modestNumber } from '../../levy/fields.ts';
import type { Sampler } from './path.ts';

/** Q: the law of the process at any one time. */
export interface MarginalLaw extends Sampler {
  mean: number;
  variance: number;
  cdf(x: number): number;
}

const MARGINAL_LABELS = {
  gig: 'Generalized inverse Gaussian',
  gamma: 'Gamma',
  'inverse-gamma': 'Inverse gamma',
  'inverse-gaussian': 'Inverse Gaussian',
  'log-normal': 'Log-normal',
  normal: 'Normal',
  discrete: 'Discrete',
};

const FOR_GIG = { name: 'marginal', values: ['gig'] };
const FOR_DISCRETE = { name: 'marginal', values: ['discrete'] };
const BY_MOMENTS = { name: 'marginal', values: ['gamma', 'inverse-gamma', 'inverse-gaussian', 'log-normal', 'normal'] };

export const weightList = z.array(z.number().min(0).max(1e9)).max(1000);

export const gigFields = {
  lambda: field(z.number().min(-500).max(500).default(-2), {
    label: 'GIG lambda',
    onlyWhen: FOR_GIG,
    help: 'The shape: between its two exponential tails, the density goes as x to the power lambda - 1.',
  }),
  kappa: field(z.number().min(1e-12).max(1e6).default(4), {
    label: 'GIG kappa',
    onlyWhen: FOR_GIG,
    help: 'The higher it is, the narrower the law.',
  }),
  eta: field(z.number().min(1e-15).max(1e15).default(1), {
    label: 'GIG eta',
    onlyWhen: FOR_GIG,
    help: 'The scale of the law.',
  }),
};

export const marginalFields = z.object({
  marginal: field(z.enum(Object.keys(MARGINAL_LABELS) as (keyof typeof MARGINAL_LABELS)[]).default('gig'), {
    label: 'Marginal law Q',
    help: 'GIG takes lambda, kappa and eta; discrete takes values and weights; the others a mean and a deviation.',
    choiceLabels: MARGINAL_LABELS,
  }),
  ...gigFields,
  mean: field(modestNumber.default(1), {
    label: 'Mean of Q',
    onlyWhen: BY_MOMENTS,
    help: 'The level that the process holds on average.',
  }),
  deviation: field(z.number().min(1e-9).max(1e9).default(0.5), {
    label: 'Standard deviation of Q',
    onlyWhen: BY_MOMENTS,
    help: 'How far its levels spread about that mean.',
  }),
  values: field(z.array(modestNumber).min(1).max(1000).default([1, 2, 3, 4, 5]), {
    label: 'Values of a discrete Q',
    onlyWhen: FOR_DISCRETE,
    help: 'The levels that the process can take.',
  }),
  probabilities: field(weightList.default([]), {
    label: 'Their weights',
    onlyWhen: FOR_DISCRETE,
    help: 'One for each value, in any unit; leave it empty for equal weights.',
  }),
});

export type MarginalParameters = z.infer<typeof marginalFields>;

/** Weights scaled to add up to 1; none means equal ones. `items` names what they weigh, in the plural. */
export function sharesOf(weights: number[], count: number, items: string): Float64Array {
  if (weights.length === 0) return new Float64Array(count).fill(1 / count);
  const total = sum(Float64Array.from(weights));
  if (weights.length === count && total > 0) return Float64Array.from(weights, (weight) => weight / total);
  throw new InputError(
    weights.length === count
      ? 'All the weights are zero.'
      : `The ${items} number ${count}, and their weights ${weights.length}.`,
    `Give one weight for each of the ${items}, at least one of them positive, or none for equal weights.`,
  );
}

export function gigLaw(law: Gig): MarginalLaw {
  const sampler = new GigSampler(law);
  return {
    mean: gigMean(law),
    variance: gigVariance(law),
    cdf: (x) => gigCdf(law, x),
    draw: (random) => sampler.draw(random),
  };
}

function discreteLaw({ values, probabilities }: MarginalParameters): MarginalLaw {
  const shares = sharesOf(probabilities, values.length, 'values');
  const expected = (of: (value: number) => number): number => sum(shares.map((share, i) => share * of(values[i])));
  const mean = expected((value) => value);
  const drawIndex = categoricalSampler(shares);
  return {
    mean,
    variance: expected((value) => (value - mean) ** 2),
    cdf: (x) => expected((value) => Number(value <= x)),
    draw: (random) => values[drawIndex(random)],
  };
}

/** Each positive law from its mean and `precision`, the squared mean over the variance. */
const positiveLaws = {
  gamma: (mean, precision) => ({
    cdf: (x) => gammaCdf((x * precision) / mean, precision),
    draw: (random) => (mean / precision) * drawGamma(random, precision),
  }),
  'inverse-gamma': (mean, precision) => ({
    cdf: (x) => gammaSurvival((mean * (precision + 1)) / x, precision + 2),
    draw: (random) => (mean * (precision + 1)) / drawGamma(random, precision + 2),
  }),
  'inverse-gaussian': (mean, precision) => gigLaw({ lambda: -0.5, kappa: precision, eta: mean }),
  'log-normal': (mean, precision) => {
    const spread = Math.sqrt(Math.log1p(1 / precision));
    return {
      cdf: (x) => normalCdf(Math.log(x / mean) / spread + spread / 2),
      draw: (random) => mean * Math.exp(spread * (random.normal() - spread / 2)),
    };
  },
} satisfies Record<string, (mean: number, precision: number) => Pick<MarginalLaw, 'cdf' | 'draw'>>;

export function marginalLaw(parameters: MarginalParameters): MarginalLaw {
  const { marginal, mean, deviation } = parameters;
  if (marginal === 'gig') return gigLaw(parameters);
  if (marginal === 'discrete') return discreteLaw(parameters);
  const variance = deviation ** 2;
  if (marginal === 'normal') {
    return {
      mean,
      variance,
      cdf: (x) => normalCdf((x - mean) / deviation),
      draw: (random) => mean + deviation * random.normal(),
    };
  }
  if (!(mean >= deviation / 1000 && mean <= deviation * 1000)) {
    throw new InputError(
      `The ${marginal} law needs a positive mean within a factor of 1,000 of its standard deviation.`,
      'Change the mean or the deviation, or choose the normal law.',
    );
  }
  const { cdf, draw } = positiveLaws[marginal](mean, mean ** 2 / variance);
  return { mean, variance, cdf: (x) => (x > 0 ? cdf(x) : 0), draw };
}
