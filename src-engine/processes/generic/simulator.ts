import type { Block, Figure } from '../../core/report.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import { evenlySpaced } from '../../numeric/statistics.ts';
import { truncationFact } from '../levy/fields.ts';
import { varianceFact } from '../path-summaries.ts';
import type { Preset, Simulator } from '../simulator.ts';
import { type GenericModel, genericModelOf } from './model.ts';
import { type GenericParameters, genericParameters } from './parameters.ts';
import { FactorState, simulateGeneric } from './path.ts';

function preset(name: string, label: string, changes: Partial<GenericParameters>): Preset<GenericParameters> {
  return { name, label, days: 1000, stepsPerDay: 16, parameters: genericParameters.parse(changes) };
}

function driftFigure({ drifts }: GenericModel, start: Float64Array, factor: number): Figure {
  const reach = 3 * (Math.abs(start[factor]) || 1);
  const points = evenlySpaced(start[factor] > 0 ? 0 : -reach, reach, 121);
  const values = points.map((point) => {
    const drift = drifts[factor](start.map((value, k) => (k === factor ? point : value)));
    return Number.isFinite(drift) ? drift : NaN;
  });
  return {
    kind: 'figure',
    id: `factor-drift-${factor + 1}`,
    title: `Drift of X${factor + 1}`,
    caption: 'With everything else held at its start.',
    width: drifts.length > 1 ? 'half' : 'full',
    x: { scale: 'linear', label: `X${factor + 1}`, values: points },
    panels: [{ label: 'Change a day', series: [{ mark: 'line', name: 'Drift', tone: 'accent', values }] }],
  };
}

function preview(settings: GenericParameters): Block[] {
  const model = genericModelOf(settings);
  const { values, variance } = new FactorState(model, settings);
  const items = [
    { ...varianceFact(variance), label: 'Volatility at the start' },
    {
      label: 'Size',
      value: formatCount(model.drifts.length, 'factor'),
      detail: formatCount(model.brownian.length, 'driver'),
    },
    ...(model.jumps ? [truncationFact(model.jumps.noise)] : []),
  ];
  return [{ kind: 'facts', items }, ...model.drifts.map((_, factor) => driftFigure(model, values, factor))];
}

export const genericSimulator: Simulator<GenericParameters> = {
  name: 'generic-sv',
  label: 'Generic stochastic volatility',
  description:
    'Prices whose variance is a function of factors that follow equations you type, with Brownian and jump drivers.',
  parameters: genericParameters,
  presets: [
    preset('superposed-ou', 'Two superposed Ornstein-Uhlenbeck factors', {}),
    preset('generic-leverage', 'Ornstein-Uhlenbeck variance with jumps that lower the price', {
      start: [0.8],
      factorDrifts: '-0.05 * X1',
      factorLoadings: '1',
      intensities: [0.08],
      driverRates: [[2]],
      priceRates: [-0.7],
    }),
    preset('generic-affine', 'Square-root variance with rare jumps in price and variance', {
      start: [0.9],
      factorDrifts: '0.025 * (0.55 - X1)',
      factorLoadings: '0.1 * sqrt(V), 1',
      link: 'max(x, 0)',
      driverBrownian: [1, 0],
      correlations: [-0.5, 0],
      jumpLaw: 'compound-poisson',
      intensities: [0.006],
      driverRates: [[0], [0.7]],
      priceRates: [-0.4],
    }),
    preset('generic-pure-jump', 'Log-normal variance and a price of infinite variation', {
      start: [0],
      factorDrifts: '-0.03 * X1',
      factorLoadings: '0.15',
      link: 'exp(x)',
      driverBrownian: [1],
      priceBrownian: 0,
      jumpLaw: 'tempered-stable',
      intensities: [0.36, 0.2],
      driverRates: [],
      scaledPriceRates: [-1, 1],
      truncation: 200,
    }),
  ],
  preview,
  simulate: simulateGeneric,
  describe: () => [],
};
