import { describe, expect, test } from 'vitest';
import type { CarmaFit } from '../../../../src-engine/models/carma/level/fit.ts';
import { predictionErrors } from '../../../../src-engine/models/carma/level/prediction-errors.ts';
import { commonPaths } from '../../../../src-engine/models/carma/moments/common-paths.ts';
import { mgCarmaWith } from '../../../../src-engine/models/carma/moments/family.ts';
import { StateFilter } from '../../../../src-engine/models/carma/state-filter.ts';
import type { FitSummary } from '../../../../src-engine/models/model.ts';
import { findModel } from '../../../../src-engine/models/registry.ts';
import type { SeriesFit } from '../../../../src-engine/models/series-model.ts';
import { mean, variance } from '../../../../src-engine/numeric/statistics.ts';
import { impliedArma } from '../../../../src-engine/processes/carma/arma.ts';
import { brokenConditions } from '../../../../src-engine/processes/carma/conditions.ts';
import { mgCarmaFromParameters, mgCarmaSimulator } from '../../../../src-engine/processes/carma/mg-carma-simulator.ts';
import { mgCarmaMoments } from '../../../../src-engine/processes/carma/mg-carma.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { simulate, simulatedHistory } from '../../../support/carma.ts';
import { dailyHistory } from '../../../support/daily-data.ts';
import { fitTo, historyOf } from '../../../support/forecasting.ts';

const [carma, mgCarma] = ['carma', 'mg-carma'].map(findModel);
const MODEL_41 = { model: { a: [3.07141, 0.11793], b: [0.23938, 1] }, driverMean: 0.3291, driverVariance: 0.3954 };

const trueVariances = (preset: string, days: number) =>
  simulatedHistory({ preset, days, stepsPerDay: 1 }, 'recovery', 'integrated_variance');

/** Each true value is within 1.5 times the reach of its 95% interval, which is about three standard errors. */
function expectRecovery(parameters: FitSummary['parameters'], truth: Record<string, number>) {
  for (const [name, value] of Object.entries(truth)) {
    const { estimate, lower, upper } = parameters[name];
    expect(value, name).toBeGreaterThan(estimate - 1.5 * (estimate - lower));
    expect(value, name).toBeLessThan(estimate + 1.5 * (upper - estimate));
  }
}

describe('carma', () => {
  test('recovers model (4.1), its order and its driver, as a parameter set that simulates', async () => {
    const history = await trueVariances('carma-inverse-gaussian', 10_000);
    const { parameters, diagnostics, parameterSet } = (
      await fitTo(carma, history, { options: { replications: 50 } })
    ).summarise();
    expect(diagnostics).toMatchObject({ order: 2, driver: 'Inverse Gaussian', converged: true });
    expectRecovery(parameters, { a1: 3.07141, a2: 0.11793, b0: 0.23938, driverMean: 0.3291, driverVariance: 0.3954 });
    expect(parameters.a1.upper / parameters.a1.lower).toBeLessThan(1.4);
    const { summary } = await simulate({ parameterSet, days: 20_000, stepsPerDay: 1 });
    expect(summary.columns.integrated_variance.mean).toBeCloseTo(0.668, 1);
  });

  test('recovers an Ornstein-Uhlenbeck process, with a tenth of its days missing', async () => {
    const history = await trueVariances('carma-ou', 5000);
    for (let day = 0; day < 5000; day += 50) history.days.variance.fill(NaN, day, day + 5);
    const { parameters, diagnostics } = (
      await fitTo(carma, history, { options: { replications: 50, driver: 'gamma' } })
    ).summarise();
    expect(diagnostics.order).toBe(1);
    expectRecovery(parameters, { a1: 0.05, driverMean: 0.05, driverVariance: 0.04 });
  });

  test('recovers complex roots at order 3, and every refit keeps to the constraints', async () => {
    const history = await trueVariances('carma-complex', 10_000);
    const fitted = await fitTo(carma, history, { options: { order: '3', replications: 30, driver: 'gamma' } });
    const { parameters, headline } = fitted.summarise();
    expect(headline).toContain('complex roots');
    expectRecovery(parameters, { a1: 2.2, a2: 3.65, a3: 0.65, b0: 2, b1: 2.5 });
    expect((fitted.fit as SeriesFit<CarmaFit>).fit.draws.flatMap(({ model }) => brokenConditions(model))).toEqual([]);
  });

  test("the state filter predicts as the implied ARMA does, with that model's error variance", async () => {
    const values = (await trueVariances('carma-gamma', 20_000)).days.variance;
    const level = (0.3291 * 0.23938) / 0.11793;
    const arma = impliedArma(MODEL_41.model, 1);
    const errors = predictionErrors(
      arma,
      values.map((value) => value - level),
      new Float64Array(values.length),
    );
    const filter = new StateFilter({ ...MODEL_41, noiseVariance: 0 }, 1);
    for (const row of [500, 501, 900]) {
      filter.follow(values, row);
      expect(filter.inherited(1)[0] + filter.fresh(0)).toBeCloseTo(values[row] - errors[row], 7);
    }
    const squares = errors.map((error) => error * error);
    expect(Math.abs(mean(squares) - 0.3954 * arma.innovationVariance)).toBeLessThan(
      4 * Math.sqrt(variance(squares) / 20_000),
    );
  });

  test('errors after a gap are those of the exact Gaussian predictor', () => {
    // An AR(1) row after two missing ones is predicted by phi³ x, with variance 1 + phi² + phi⁴.
    const values = Float64Array.of(0, 0, 0, 0, 0, 2, NaN, NaN, 3, 1);
    const errors = predictionErrors({ ar: [0.5], ma: [0], innovationVariance: 1 }, values, new Float64Array(10));
    const scale = 1.3125 ** (1 / 16);
    [2, 0, 0, 2.75 / Math.sqrt(1.3125), -0.5].forEach((error, k) =>
      expect(errors[5 + k]).toBeCloseTo(scale * error, 12),
    );
  });

  test('warns of a trend, and still gives finite forecasts', async () => {
    const history = historyOf({ realizedVariance: new Float64Array(200).map((_, day) => Math.exp(day / 20)) });
    const { summarise: description, predict } = await fitTo(carma, history, { purpose: 'rolling' });
    expect(description().warnings.join()).toContain('long for this sample');
    const { mean: means, draws } = predict([{ first: 1, last: 22 }], 100);
    expect([...means, ...draws[0]].every((value) => value > 0 && value < Infinity)).toBe(true);
  });

  test('refuses a series without dynamics', async () => {
    const history = dailyHistory({ days: 200 });
    history.days.variance.fill(2);
    await expect(fitTo(carma, history)).rejects.toThrow('the same in every row');
  });
});

describe('mg-carma', () => {
  const featuresOfPreset = (index: number) => {
    const { parameters } = mgCarmaSimulator.presets[index];
    const moments = mgCarmaMoments(mgCarmaFromParameters(parameters));
    const activity = parameters.intensities.slice(1).reduce((total, intensity) => total + intensity);
    const { meanSpotVariance: diffusiveVariance, jumpShare, leverage } = moments;
    return {
      moments,
      features: { diffusiveVariance, halfLife: parameters.halfLives[0], activity, jumpShare, leverage, noise: 0 },
    };
  };

  test.each([0, 1, 2, 3])('its family holds preset %i, up to the rounding of Table 2', (index) => {
    const { moments, features } = featuresOfPreset(index);
    const rebuilt = mgCarmaMoments(mgCarmaWith(features));
    for (const key of ['dailyVariance', 'jumpShare', 'leverage'] as const)
      expect(rebuilt[key]).toBeCloseTo(moments[key], 10);
    // Rates printed to two digits can be 2.3% off, and enter squared.
    expect(Math.abs(rebuilt.varianceOfSpotVariance / moments.varianceOfSpotVariance - 1)).toBeLessThan(0.05);
  });

  test('common random numbers make the path continuous in the intensity', () => {
    const { features } = featuresOfPreset(3);
    const draw = commonPaths(2000, 16, createStream('common'));
    const [first, second] = [1, 1.0001].map(
      (factor) => draw({ ...features, activity: factor * features.activity }).realized,
    );
    expect(mean(first.map((value, day) => Math.abs(value - second[day])))).toBeLessThan(1e-3 * mean(first));
  });

  test('recovers Figure 5 from its prices, as a parameter set with the fitted moments', async () => {
    const history = await simulatedHistory({ preset: 'mg-carma-5', days: 8000 }, 'recovery');
    const { parameters, parameterSet } = (
      await fitTo(mgCarma, history, { options: { simulatedReturns: 0.3 } })
    ).summarise();
    const { moments, features } = featuresOfPreset(2);
    const { halfLife, activity, jumpShare, leverage } = features;
    expectRecovery(parameters, {
      halfLife,
      activity,
      jumpShare,
      leverage,
      varianceOfVariance: moments.varianceOfSpotVariance,
    });
    expect(parameters.halfLife.upper / parameters.halfLife.lower).toBeLessThan(2);
    expect(parameters.leverage.upper).toBeLessThan(0);
    const reopened = mgCarmaMoments(mgCarmaFromParameters(mgCarmaSimulator.parameters.parse(parameterSet?.parameters)));
    expect(reopened.jumpShare).toBeCloseTo(parameters.jumpShare.estimate, 3);
  });

  test('says what it cannot estimate without bipower variation and returns', async () => {
    const history = dailyHistory({ days: 150, kind: 'realized' });
    const { parameters, warnings } = (await fitTo(mgCarma, history, { purpose: 'rolling' })).summarise();
    expect(Object.keys(parameters)).toEqual(['dailyVariance', 'halfLife', 'varianceOfVariance', 'activity', 'noise']);
    expect(warnings.join()).toMatch(/no bipower.*no returns/);
  });
});

test('forecast draws are never negative, average to the stated mean and reach the long-run level', async () => {
  const history = await trueVariances('carma-gamma', 3000);
  const { predict } = await fitTo(carma, history, { options: { order: '2' }, purpose: 'rolling' });
  // So sudden a calm takes the linear estimate of the state below zero.
  history.days.variance.fill(1e-4, 2990);
  const { mean: means, draws } = predict(
    [1, 2, 20, 150].map((step) => ({ first: step, last: step })),
    2000,
  );
  draws.forEach((own, k) => {
    expect(Math.min(...own)).toBeGreaterThan(0);
    expect(Math.abs(mean(own) - means[k])).toBeLessThan(4 * Math.sqrt(variance(own) / 2000));
  });
  expect(Math.abs(means[3] - 0.668)).toBeLessThan(0.1);
});
