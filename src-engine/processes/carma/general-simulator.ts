import { z } from 'zod';
import { field } from '../../core/options.ts';
import { formatNumber } from '../../core/wording/numbers.ts';
import { blockSums } from '../../numeric/running-sums.ts';
import { requireFeasibleRate, subordinatorFields, truncationFields, truncationFact } from '../levy/fields.ts';
import { createSubordinator } from '../levy/subordinators.ts';
import type { Preset, Simulator } from '../simulator.ts';
import { integratedAutocovariance, spotAutocovariance } from './autocovariance.ts';
import { meanGain } from './carma.ts';
import { checkCarma } from './conditions.ts';
import { carmaFromFields, coefficientList, halfLifeList, priceFields } from './fields.ts';
import { simulateCarma } from './path.ts';
import { priceColumns } from './price.ts';
import { columnOf, momentsTable, pooledCovariance, pooledMean, varianceFact } from '../path-summaries.ts';
import { dailyAutocorrelationFigure, halfLifeFact, kernelBlocks } from './views.ts';

const parameters = z.strictObject({
  a: field(coefficientList.default([3.07141, 0.11793]), {
    label: 'a1, ..., ap',
    help: 'The coefficients of a(z) = z^p + a1 z^(p-1) + ... + ap. Its roots may be real, complex or repeated.',
  }),
  b: field(coefficientList.min(1).default([0.23938, 1]), {
    label: 'b0, ..., bq',
    help: 'The coefficients of b(z) = b0 + b1 z + ..., with q < p. Brockwell and Lindner end on 1; Todorov and Tauchen start on it.',
  }),
  halfLives: field(halfLifeList.default([]), {
    label: 'Half-lives',
    help: 'If given, they set the roots of a(z) in place of its coefficients.',
    unit: 'days',
    advanced: true,
  }),
  ...subordinatorFields,
  ...priceFields,
  asVariance: field(z.boolean().default(true), {
    label: 'Use as a variance',
    help: 'Requires a non-negative kernel and adds returns. Turn it off for a process of either sign.',
    advanced: true,
  }),
  ...truncationFields,
});

type Parameters = z.infer<typeof parameters>;

function build(settings: Parameters) {
  const driver = createSubordinator(settings.driver, settings.driverMean, settings.driverVariance);
  const noise = requireFeasibleRate(driver.shots(settings.tolerance, settings.truncation));
  return { model: carmaFromFields(settings, 'halfLives'), driver, noise };
}

function preset(name: string, label: string, changes: Partial<Parameters>): Preset<Parameters> {
  return { name, label, days: 1000, stepsPerDay: 16, parameters: parameters.parse(changes) };
}

export const generalSimulator: Simulator<Parameters> = {
  name: 'carma',
  label: 'CARMA(p,q) variance',
  description: 'Spot variance of any order, driven by gamma, inverse Gaussian or compound Poisson jumps.',
  parameters,
  presets: [
    preset('carma-gamma', 'CARMA(2,1) for DM/US$, gamma driver', {}),
    preset('carma-inverse-gaussian', 'CARMA(2,1) for DM/US$, inverse Gaussian driver', { driver: 'inverse-gaussian' }),
    preset('carma-compound-poisson', 'CARMA(2,1) for DM/US$, compound Poisson driver', { driver: 'compound-poisson' }),
    preset('carma-ou', 'Ornstein-Uhlenbeck variance', { a: [0.05], b: [1], driverMean: 0.05, driverVariance: 0.04 }),
    preset('carma-complex', 'CARMA(3,2) with complex roots', { a: [2.2, 3.65, 0.65], b: [2, 2.5, 1] }),
    preset('carma-repeated', 'CARMA(3,2) with a triple root', {
      a: [1.5, 0.75, 0.125],
      b: [2, 3, 1],
      driverMean: 0.0625,
      driverVariance: 0.02,
    }),
  ],
  preview(settings) {
    const { model, driver, noise } = build(settings);
    const tolerated = checkCarma(model, settings.asVariance ? ['causality', 'non-negativity'] : ['causality']);
    const level = driver.mean * meanGain(model);
    const deviation = Math.sqrt(driver.variance * spotAutocovariance(model, 1, 0)[0]);
    const items = [
      settings.asVariance ? varianceFact(level) : { label: 'Mean', value: formatNumber(level) },
      { label: 'Standard deviation', value: formatNumber(deviation), detail: 'of the spot value' },
      halfLifeFact(model),
      truncationFact(noise),
    ];
    return [{ kind: 'facts', items }, ...kernelBlocks(model, driver, tolerated)];
  },
  simulate(settings, grid, random, buffers) {
    const { model, noise } = build(settings);
    const path = simulateCarma(model, noise, grid, random, buffers);
    if (settings.asVariance) return priceColumns(path, settings, 1 / grid.stepsPerDay, random, buffers);
    return [
      { key: 'value', label: 'V', values: path.spot },
      { key: 'driver_increment', label: 'Jumps of the driver', values: path.increments[0] },
      { key: 'integral', label: 'Integral of V over a step', values: path.integrated },
    ];
  },
  describe(settings, { stepsPerDay }, paths) {
    const { model, driver } = build(settings);
    const [spotKey, integralKey] = settings.asVariance
      ? ['spot_variance', 'integrated_variance']
      : ['value', 'integral'];
    const spot = paths.map((path) => columnOf(path, spotKey));
    const daily = paths.map((path) => blockSums(columnOf(path, integralKey), stepsPerDay));
    const moments = momentsTable([
      ['Mean of the spot value', driver.mean * meanGain(model), pooledMean(spot)],
      ['Variance of the spot value', driver.variance * spotAutocovariance(model, 1, 0)[0], pooledCovariance(spot)],
      [
        'Variance of the daily integral',
        driver.variance * integratedAutocovariance(model, 1, 0)[0],
        pooledCovariance(daily),
      ],
    ]);
    return [
      { title: 'Against theory', blocks: [moments, { ...dailyAutocorrelationFigure(model, daily[0]), width: 'full' }] },
    ];
  },
};
