import { z } from 'zod';
import { parseOptions } from '../../core/options.ts';
import { meanGain } from '../../processes/carma/carma.ts';
import { checkCarma } from '../../processes/carma/conditions.ts';
import { carmaFromFields, coefficientList } from '../../processes/carma/fields.ts';
import { generalSimulator } from '../../processes/carma/general-simulator.ts';
import {
  mgCarmaFromParameters,
  type MgCarmaParameters,
  mgCarmaSimulator,
} from '../../processes/carma/mg-carma-simulator.ts';
import { type MgCarma, mgCarmaMoments } from '../../processes/carma/mg-carma.ts';
import { subordinatorFields } from '../../processes/levy/fields.ts';
import { createStream } from '../../random/stream.ts';
import { createForecaster } from '../carma/forecast.ts';
import { scenarioOf } from '../carma/level/fit.ts';
import { GREATEST, LEAST, mgCarmaWith } from '../carma/moments/family.ts';
import { measuresOf, scenarioWith, smoothVariance } from '../carma/moments/fit.ts';
import type { Available } from '../carma/moments/statistics.ts';
import { calibrateScatter, type Scatter } from '../carma/scatter.ts';
import { type GivenBehaviour, parameter, positive, type Specification } from './specification.ts';

export const HALF_LIVES = ['halfLife1', 'halfLife2', 'halfLife3', 'halfLife4'];

export const coefficientParameters = {
  a: parameter(
    z.array(positive).min(1).max(12),
    'a1, ..., ap',
    'The coefficients of a(z) = z^p + a1 z^(p-1) + ... + ap, with time in days.',
  ),
  b: parameter(
    coefficientList.min(1).default([1]),
    'b0, ..., bq',
    'The coefficients of b(z) = b0 + b1 z + ..., with q below p. A fit makes the last one 1.',
  ),
};

const FROM_DATA = "the scatter of their measured variance about the model's";

const carmaParameters = z.strictObject({
  ...coefficientParameters,
  driver: subordinatorFields.driver,
  driverMean: parameter(positive, 'Driver mean', "E L(1): the driver's mean rise in a day."),
  driverVariance: parameter(
    positive,
    'Driver variance',
    'The variance of that rise, Var L(1). A larger one means fewer and larger jumps.',
  ),
});

export const givenCarma: Specification<z.infer<typeof carmaParameters>> = {
  model: 'carma',
  parameters: carmaParameters,
  unread: [...HALF_LIVES, 'meanVariance'],
  simulator: 'carma',
  fromSimulator(values) {
    const settings = parseOptions(generalSimulator.parameters, values, 'the carma simulator');
    const { driver, driverMean, driverVariance } = settings;
    return { ...carmaFromFields(settings, 'halfLives'), driver, driverMean, driverVariance };
  },
  create({ a, b, driver, driverMean, driverVariance }): GivenBehaviour<{ step: number; scatter: Scatter }> {
    const model = { a, b };
    checkCarma(model, ['causality', 'non-negativity']);
    const scenario = scenarioOf({ model, driverMean, driverVariance }, driver);
    return {
      fromData: FROM_DATA,
      meanVariance: driverMean * meanGain(model),
      onSeries: {
        fit({ observed, stepsPerDay, noisy }, _, { seed }) {
          const step = 1 / stepsPerDay;
          return {
            step,
            scatter: calibrateScatter(scenario, step, observed, noisy ? 'gamma' : 'log-normal', createStream(seed)),
          };
        },
        predictor(fit) {
          const forecast = createForecaster({ ...fit, scenarios: [scenario] });
          return (series, request) => forecast(series.observed, request);
        },
      },
    };
  },
};

function mgCarmaBehaviour(
  mgCarma: MgCarma,
  noise: number,
  drift: number,
): GivenBehaviour<{ available: Available; returnsPerDay: number; scatter: Scatter }> {
  const { dailyVariance, jumpShare } = mgCarmaMoments(mgCarma);
  return {
    fromData: FROM_DATA,
    meanVariance: dailyVariance,
    onSeries: {
      fit(series, _, { seed }) {
        const { available, returnsPerDay } = measuresOf(series);
        const smooth = smoothVariance(series, { available, returnsPerDay }, jumpShare);
        const scenario = scenarioWith(mgCarma, noise, returnsPerDay);
        const scatter = calibrateScatter(
          scenario,
          1,
          smooth,
          series.noisy ? 'gamma' : 'log-normal',
          createStream(seed),
        );
        return { available, returnsPerDay, scatter };
      },
      predictor(fit) {
        const scenarios = [scenarioWith(mgCarma, noise, fit.returnsPerDay)];
        const forecast = createForecaster({
          scenarios,
          step: 1,
          scatter: fit.scatter,
          ...(fit.available.returns && { drift }),
        });
        return (series, request) => forecast(smoothVariance(series, fit, jumpShare), request);
      },
    },
  };
}

const featureParameters = z.strictObject({
  dailyVariance: parameter(
    positive,
    'Daily variance',
    'The long-run variance of returns, price jumps included.',
    '%² a day',
  ),
  halfLife: parameter(
    z.number().min(0.1).max(1e5),
    'Half-life',
    'How long a shock to the variance takes to halve.',
    'days',
  ),
  activity: parameter(z.number().min(1e-4).max(100), 'Activity', "The intensity c of the variance's jumps.", 'a day'),
  jumpShare: parameter(z.number().min(0).lt(1).default(0.1), 'Jump share', "The price jumps' share of the variance."),
  leverage: parameter(
    z.number().min(LEAST.leverage).max(GREATEST.leverage).default(0),
    'Leverage',
    'The correlation of price jumps with variance jumps.',
  ),
  noise: parameter(
    z.number().min(0).max(5).default(0),
    'Noise',
    "The variance of the log of a factor that scales one day's variance and leaves no trace.",
  ),
});

export const givenMgCarma: Specification<z.infer<typeof featureParameters>> = {
  model: 'mg-carma',
  parameters: featureParameters,
  unread: ['varianceOfVariance'],
  create: ({ dailyVariance, ...features }) =>
    mgCarmaBehaviour(
      mgCarmaWith({ ...features, diffusiveVariance: dailyVariance * (1 - features.jumpShare) }),
      features.noise,
      0,
    ),
};

/** The simulator's atoms are more general than the few features that a fit reports. */
export const givenMgCarmaAtoms: Specification<MgCarmaParameters> = {
  model: 'mg-carma',
  parameters: mgCarmaSimulator.parameters,
  simulator: 'mg-carma',
  create(settings) {
    const mgCarma = mgCarmaFromParameters(settings);
    checkCarma(mgCarma.model, ['causality', 'non-negativity']);
    return mgCarmaBehaviour(mgCarma, 0, settings.drift);
  },
};
