import { z } from 'zod';
import { field } from '../../core/options.ts';
import { eulerFields, formulaText, modestNumber, rateList, stableIndex, truncationFields } from '../levy/fields.ts';

const MOST_FACTORS = 12;
const numberList = z.array(modestNumber).max(MOST_FACTORS);

/** The defaults superpose two Ornstein-Uhlenbeck factors with half-lives of 35 days and 1 day, and a mean variance of 1. */
export const genericParameters = z.strictObject({
  start: field(numberList.min(1).default([0.6, 0.4]), {
    label: 'Factors at the start',
    help: 'One value for each of the factors X1, X2, ..., before the burn-in.',
  }),
  factorDrifts: field(formulaText.default('-0.02 * X1; -0.7 * X2'), {
    label: 'Drifts a(X, t)',
    help: 'One formula for each factor, with semicolons between them. They may use X1, X2, ... and the day t.',
  }),
  factorLoadings: field(formulaText.default('1, 0; 0, 1'), {
    label: 'Loadings b(X, t)',
    help: 'One row for each factor, with semicolons between rows. A row has one formula for each driver, with commas between them.',
  }),
  weights: field(numberList.default([]), {
    label: 'Weights c',
    help: 'One for each factor. Left empty, every weight is 1.',
  }),
  link: field(formulaText.default('x'), {
    label: 'Variance h(x)',
    help: 'The spot variance as a formula in x, the weighted sum of the factors: x, max(x, 0) or exp(x), say.',
    unit: '%² a day',
  }),
  priceDrift: field(formulaText.default('0'), {
    label: 'Drift of the price',
    help: 'A formula that may use the factors, t and the spot variance V.',
    unit: '% a day',
  }),
  driverBrownian: field(numberList.default([]), {
    label: 'Brownian parts of the drivers',
    help: "One for each driver: its Brownian motion's standard deviation over a day. Left empty, the drivers only jump.",
  }),
  correlations: field(z.array(z.number().min(-1).max(1)).max(MOST_FACTORS).default([]), {
    label: 'Correlations with the price',
    help: "One for each driver: the correlation of its Brownian motion with the price's. Left empty, they are 0.",
  }),
  priceBrownian: field(z.number().min(0).max(1e6).default(1), {
    label: 'Brownian part of the price',
    help: 'Its standard deviation over a day, which the volatility multiplies. 0 makes the price pure-jump.',
    advanced: true,
  }),
  jumpLaw: field(z.enum(['gamma', 'compound-poisson', 'tempered-stable']).default('gamma'), {
    label: 'Jumps',
    help: 'The law of each atom. Compound Poisson jumps are exponential in size. Tempered stable ones are centred to a mean of 0.',
    choiceLabels: { gamma: 'Gamma', 'compound-poisson': 'Compound Poisson', 'tempered-stable': 'Tempered stable' },
  }),
  index: field(stableIndex.default(1.5), {
    label: 'Stable index',
    help: 'From 1 on the jumps have infinite variation. Their series is cut at 2,000 a day unless you set the level.',
    onlyWhen: { name: 'jumpLaw', values: ['tempered-stable'] },
  }),
  intensities: field(z.array(z.number().min(0).max(1e6)).max(50).default([0.06, 0.35]), {
    label: 'Intensities c',
    help: 'One for each atom, or kind of jump. Give 0 for a model without jumps.',
    unit: 'a day',
  }),
  driverRates: field(
    z
      .array(rateList)
      .max(MOST_FACTORS)
      .default([
        [5, 0],
        [0, 1.25],
      ]),
    {
      label: 'Rates of the drivers',
      help: "A list for each driver, with one rate λ for each atom. The atom's jumps are about 1/λ, and 0 means none.",
    },
  ),
  priceRates: field(rateList.default([]), {
    label: 'Rates of the price jumps',
    help: 'One for each atom: its jumps in the price are about 1/λ percent, downward if λ is negative. They are centred.',
  }),
  scaledPriceRates: field(rateList.default([]), {
    label: 'Rates of the scaled price jumps',
    help: 'The same for jumps that the volatility multiplies.',
    advanced: true,
  }),
  ...eulerFields,
  ...truncationFields,
});

export type GenericParameters = z.infer<typeof genericParameters>;
