import { z } from 'zod';
import { field } from '../../../core/options.ts';
import type { Figure } from '../../../core/report.ts';
import { columnOf, pooledCovariance, pooledMean, varianceFact } from '../../path-summaries.ts';
import { modestNumber } from '../../levy/fields.ts';
import type { Simulator } from '../../simulator.ts';
import { exponentialHolding } from './holding-times.ts';
import { gigFields, gigLaw } from './marginal-law.ts';
import { harrisPath } from './path.ts';
import { harrisPrices, patternFactors } from './prices.ts';
import { alphaField } from './process-simulators.ts';
import { againstTheory, type HarrisProcess, processFacts, theoryFigures } from './views.ts';

const schema = z.strictObject({
  alpha: alphaField,
  ...gigFields,
  mu: field(modestNumber.default(0), { label: 'Drift mu', help: "The log price's steady change.", unit: '% a day' }),
  beta: field(modestNumber.default(0), {
    label: 'Risk premium beta',
    help: 'Further drift for each unit of variance.',
    unit: '% per %²',
  }),
  jumpsPerDay: field(z.number().min(0).max(1e6).default(0), {
    label: 'Price jumps',
    help: 'How often the price jumps, on average.',
    unit: 'a day',
  }),
  jumpDeviation: field(z.number().min(0).max(1e6).default(0.5), {
    label: 'Size of price jumps',
    help: 'The standard deviation of a jump, which is normal with mean 0.',
    unit: '%',
  }),
  pattern: field(z.array(z.number().min(1e-6).max(1e6)).max(10_000).default([]), {
    label: 'Periodic factors',
    help: 'Relative variance in equal parts of the cycle; leave it empty for no pattern.',
  }),
  cycleDays: field(z.int().min(1).max(366).default(1), {
    label: 'Length of the cycle',
    help: '1 for a daily pattern, 5 for a weekly one.',
    unit: 'days',
  }),
});

type Parameters = z.infer<typeof schema>;

/** Half hours of a stock's day: busy at the open, quiet at lunch, busier into the close. */
const HALF_HOURS = [2.9, 1.6, 1.15, 0.9, 0.75, 0.62, 0.55, 0.55, 0.6, 0.7, 0.72, 0.8, 1.16];

function processOf(parameters: Parameters): HarrisProcess {
  return { marginal: gigLaw(parameters), holding: exponentialHolding(parameters.alpha) };
}

function jumpVariance({ jumpsPerDay, jumpDeviation }: Parameters): number {
  return jumpsPerDay * jumpDeviation ** 2;
}

function patternFigures({ pattern, cycleDays }: Parameters): Figure[] {
  if (pattern.length < 2) return [];
  const values = patternFactors(pattern);
  const middles = values.map((_, part) => ((part + 0.5) * cycleDays) / values.length);
  const figure: Figure = {
    kind: 'figure',
    id: 'implied-pattern',
    title: 'Periodic factor',
    x: { scale: 'linear', label: 'Time into the cycle (days)', values: middles },
    panels: [{ label: 'Variance (1 = average)', series: [{ mark: 'bars', name: 'Factor', tone: 'accent', values }] }],
  };
  return [figure];
}

export const gigHarrisSimulator: Simulator<Parameters> = {
  name: 'gig-harris',
  label: 'GIG-Harris prices',
  description: 'Prices whose spot variance is a Harris process with a GIG law, with jumps and a periodic pattern.',
  parameters: schema,
  presets: [
    {
      name: 'gig-harris',
      label: 'GIG-Harris prices, with the variance of Figure 3',
      days: 250,
      stepsPerDay: 78,
      parameters: schema.parse({}),
    },
    {
      name: 'gig-harris-stock',
      label: 'A stock: minute returns, jumps and a daily pattern',
      days: 250,
      stepsPerDay: 390,
      parameters: schema.parse({
        alpha: 1.3,
        lambda: -1.5,
        kappa: 2,
        eta: 1.5,
        mu: 0.03,
        jumpsPerDay: 0.2,
        pattern: HALF_HOURS,
      }),
    },
  ],
  preview(parameters) {
    const process = processOf(parameters);
    const items = [varianceFact(process.marginal.mean + jumpVariance(parameters)), ...processFacts(process)];
    return [{ kind: 'facts', items }, ...theoryFigures(process), ...patternFigures(parameters)];
  },
  simulate(parameters, grid, random) {
    const { marginal, holding } = processOf(parameters);
    const prices = harrisPrices(harrisPath(marginal, holding, grid.days, random), parameters, grid, random);
    let logPrice = 0;
    return [
      {
        key: 'log_price',
        label: 'Log price (% from the start)',
        values: prices.returns.map((value) => (logPrice += value)),
      },
      { key: 'return', label: 'Return (%)', values: prices.returns },
      { key: 'spot_variance', label: 'Spot variance (%² a day)', values: prices.spot },
      { key: 'adjusted_variance', label: 'Without the pattern (%² a day)', values: prices.adjusted },
      { key: 'price_jump', label: 'Price jumps (%)', values: prices.jumps },
      { key: 'integrated_variance', label: 'Integrated variance (%² a step)', values: prices.integrated },
    ];
  },
  describe(parameters, { stepsPerDay }, paths) {
    const process = processOf(parameters);
    const { mean } = process.marginal;
    const column = (key: string): Float64Array[] => paths.map((path) => columnOf(path, key));
    const blocks = againstTheory(process, column('adjusted_variance'), stepsPerDay, [
      ['Integrated variance (%² a day)', mean, stepsPerDay * pooledMean(column('integrated_variance'))],
      ['Variance of jumps (%² a day)', jumpVariance(parameters), stepsPerDay * pooledCovariance(column('price_jump'))],
      ['Mean return (% a day)', parameters.mu + parameters.beta * mean, stepsPerDay * pooledMean(column('return'))],
    ]);
    return [{ title: 'Against theory', blocks }];
  },
};
