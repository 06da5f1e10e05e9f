import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { field } from '../../core/options.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import {
  atomsFromRates,
  intensityList,
  rateList,
  requireFeasibleRate,
  spreadField,
  truncationFields,
  truncationFact,
} from '../levy/fields.ts';
import { mixtureMean, mixtureShots } from '../levy/gamma-mixture.ts';
import type { Preset, Simulator } from '../simulator.ts';
import { checkCarma } from './conditions.ts';
import { carmaFromFields, coefficientList, halfLifeList, priceFields } from './fields.ts';
import { mgCarmaSections } from './mg-carma-views.ts';
import { type MgCarma, mgCarmaMoments } from './mg-carma.ts';
import { simulateCarma } from './path.ts';
import { priceColumns } from './price.ts';
import { varianceFact } from '../path-summaries.ts';
import { halfLifeFact, kernelBlocks } from './views.ts';

const SLOW_INTENSITIES = [0.006, 0.0015, 0.00025, 0.0045];
const FAST_INTENSITIES = [0.012, 0.003, 0.0005, 0.009];

/**
 * Todorov and Tauchen's Table 2, corrected so that the daily variance is 1 as their text says: Figure 3's lambda23 is
 * printed as .0700, and Figure 4's lambda11 and lambda14 as .0044 and -.0044.
 */
export const TABLE_2 = [
  {
    figure: 3,
    halfLife: 50,
    share: 30,
    intensities: SLOW_INTENSITIES,
    priceRates: [0.26, 0, -0.043, -0.26],
    varianceRates: [0, 0.056, 0.007, 0.028],
  },
  {
    figure: 4,
    halfLife: 50,
    share: 10,
    intensities: SLOW_INTENSITIES,
    priceRates: [0.44, 0, -0.074, -0.44],
    varianceRates: [0, 0.044, 0.0054, 0.022],
  },
  {
    figure: 5,
    halfLife: 10,
    share: 30,
    intensities: FAST_INTENSITIES,
    priceRates: [0.36, 0, -0.06, -0.36],
    varianceRates: [0, 0.022, 0.0028, 0.011],
  },
  {
    figure: 6,
    halfLife: 10,
    share: 10,
    intensities: FAST_INTENSITIES,
    priceRates: [0.62, 0, -0.1, -0.62],
    varianceRates: [0, 0.017, 0.0022, 0.0087],
  },
];
export const FAST_HALF_LIFE = 0.03;
export const B1 = 0.01;

const [figure3] = TABLE_2;

const parameters = z.strictObject({
  halfLives: field(halfLifeList.default([figure3.halfLife, FAST_HALF_LIFE]), {
    label: 'Half-lives',
    help: 'One for each root of a(z): how long a shock to the variance takes to halve.',
    unit: 'days',
  }),
  b: field(coefficientList.min(1).default([1, B1]), {
    label: 'b0, ..., bq',
    help: 'The coefficients of b(z) = b0 + b1 z + ..., no more of them than half-lives.',
  }),
  intensities: field(intensityList.default(figure3.intensities), {
    label: 'Intensities c',
    help: 'One for each atom, or kind of jump. Larger means more jumps.',
    unit: 'a day',
  }),
  priceRates: field(rateList.default(figure3.priceRates), {
    label: 'Price rates λ1',
    help: 'One for each atom: its price jumps are about 1/λ percent, downward if λ is negative. 0 means none.',
  }),
  varianceRates: field(rateList.default(figure3.varianceRates), {
    label: 'Variance rates λ2',
    help: "One for each atom: its jumps of the variance's driver are about 1/λ. 0 means none.",
  }),
  ...priceFields,
  compensate: field(z.boolean().default(true), {
    label: 'Centre the price jumps',
    help: "Takes the jumps' mean out of the returns, so that the drift is the whole expected return.",
    advanced: true,
  }),
  a: field(coefficientList.default([]), {
    label: 'a1, ..., ap',
    help: 'If given, they set a(z) in place of the half-lives, and so allow complex roots.',
    advanced: true,
  }),
  spread: spreadField,
  ...truncationFields,
});

export type MgCarmaParameters = z.infer<typeof parameters>;

export function mgCarmaFromParameters(settings: MgCarmaParameters): MgCarma {
  const { intensities, varianceRates, priceRates } = settings;
  const atoms = atomsFromRates(
    intensities,
    { 'variance rates': varianceRates, 'price rates': priceRates },
    settings.spread,
  );
  if (varianceRates.some((rate) => rate < 0)) {
    throw new InputError(
      'Non-negativity fails: a variance rate is negative, so the driver would jump down.',
      'Make every variance rate positive, or 0 for an atom that moves only the price.',
    );
  }
  if (mixtureMean(atoms, 0) === 0) {
    throw new InputError(
      'No atom moves the variance, so it would stay at 0.',
      'Give an atom a positive intensity and variance rate.',
    );
  }
  return { model: carmaFromFields(settings, 'a'), atoms };
}

const presets = TABLE_2.map(({ figure, halfLife, share, ...atoms }): Preset<MgCarmaParameters> => ({
  name: `mg-carma-${figure}`,
  label: `MG-CARMA Figure ${figure}: half-life ${halfLife} days, ${share}% jumps`,
  days: 1000,
  stepsPerDay: 16,
  parameters: parameters.parse({ halfLives: [halfLife, FAST_HALF_LIFE], ...atoms }),
}));

export const mgCarmaSimulator: Simulator<MgCarmaParameters> = {
  name: 'mg-carma',
  label: 'MG-CARMA price model',
  description:
    "Todorov and Tauchen's prices, whose jumps are linked to those of a CARMA variance by a mixture of gammas.",
  parameters,
  presets,
  preview(settings) {
    const mgCarma = mgCarmaFromParameters(settings);
    const tolerated = checkCarma(mgCarma.model, ['causality', 'non-negativity']);
    const { dailyVariance, jumpShare, leverage, driver } = mgCarmaMoments(mgCarma);
    const items = [
      varianceFact(dailyVariance),
      { label: 'Jump share', value: `${formatFixed(100 * jumpShare, 1)}%`, detail: 'of the daily variance' },
      { label: 'Leverage', value: formatFixed(leverage, 2), detail: 'correlation of price and variance jumps' },
      halfLifeFact(mgCarma.model),
      truncationFact(requireFeasibleRate(mixtureShots(mgCarma.atoms, settings.tolerance, settings.truncation))),
    ];
    return [{ kind: 'facts', items }, ...kernelBlocks(mgCarma.model, driver, tolerated)];
  },
  simulate(settings, grid, random, buffers) {
    const { model, atoms } = mgCarmaFromParameters(settings);
    const noise = mixtureShots(atoms, settings.tolerance, settings.truncation);
    const drift = settings.drift - (settings.compensate ? noise.shotMean[1] : 0);
    return priceColumns(
      simulateCarma(model, noise, grid, random, buffers),
      { ...settings, drift },
      1 / grid.stepsPerDay,
      random,
      buffers,
    );
  },
  describe: (settings, grid, paths) => mgCarmaSections(mgCarmaFromParameters(settings), grid, paths),
};
