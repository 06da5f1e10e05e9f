import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { har, logHar } from '../../../../src-engine/models/baselines/har.ts';
import { designOf, Regression } from '../../../../src-engine/models/baselines/har-regression.ts';
import { mean, variance } from '../../../../src-engine/numeric/statistics.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { dailyHistory } from '../../../support/daily-data.ts';
import { fitTo, historyOf } from '../../../support/forecasting.ts';

const history = dailyHistory({ days: 300 });
const values = history.days.variance;

/** The regression written out row by row. */
function plainForecast(horizon: number, transform: (x: number) => number) {
  const regressors = (origin: number) => [
    1,
    ...[1, 5, 22].map((span) => transform(mean(values.subarray(origin - span, origin)))),
  ];
  const origins = Array.from({ length: values.length - horizon - 21 }, (_, i) => 22 + i);
  const design = new Matrix(origins.map(regressors));
  const response = Matrix.columnVector(
    origins.map((origin) => transform(mean(values.subarray(origin, origin + horizon)))),
  );
  const coefficients = solve(design, response);
  const residualVariance = Matrix.sub(response, design.mmul(coefficients)).norm() ** 2 / (origins.length - 4);
  return { linear: Matrix.rowVector(regressors(values.length)).dot(coefficients), residualVariance };
}

test.each([1, 5, 22])('both agree with a plain regression at %i days', async (last) => {
  const [level, log] = await Promise.all(
    [har, logHar].map(async (model) => (await fitTo(model, history)).predict([{ first: 1, last }]).mean[0]),
  );
  const { linear, residualVariance } = plainForecast(last, Math.log);
  expect(level).toBeCloseTo(plainForecast(last, (x) => x).linear, 8);
  expect(log).toBeCloseTo(Math.exp(linear + residualVariance / 2), 8);
});

test('the variance of a first prediction is that from the whole covariance, with gaps too', () => {
  const observed = values.map((value, row) => (row % 17 === 0 ? NaN : value));
  const fit = { values, observed, noisy: false, logs: true, spans: [1, 5, 22] };
  const regression = new Regression(fit, designOf(fit), { first: 2, last: 2 });
  const [first, second] = [1, 2].map(() => regression.varianceAt(Float64Array.of(1, 0.5, -0.2, 0.1)));
  expect(first / second).toBeCloseTo(1, 10);
  expect(regression.ratios().findIndex(Number.isNaN)).toBe(34 - 23);
});

test('log-HAR finds the mean of squared returns, zeros among them', async () => {
  const returns = createStream('ticks')
    .fillNormal(new Float64Array(3000))
    .map((x) => Math.round(4 * x) / 4);
  const {
    mean: [forecast],
    draws,
  } = (await fitTo(logHar, historyOf({ returns }))).predict([{ first: 1, last: 1 }], 500);
  // The slopes are noise of about 0.05 each; the normal correction would give 1.5 and more.
  expect(Math.abs(Math.log(forecast))).toBeLessThan(0.2);
  expect(draws[0]).toContain(0);
});

test('draws join up into paths, also beyond the reach of the window', async () => {
  const targets = [1, 2, 1000, 1001].map((step) => ({ first: step, last: step }));
  const [first, second, far, next] = (await fitTo(logHar, history))
    .predict(targets, 2000)
    .draws.map((draws) => draws.map(Math.log));
  // In an AR(1) with coefficient 0.9 a path's second step has 0.81 + 1 shock variances, and its change 0.01 + 1.
  expect(variance(second.map((x, i) => x - first[i])) / variance(second)).toBeLessThan(0.7);
  expect(variance(far)).toBeGreaterThan(variance(second));
  expect(variance(next.map((x, i) => x - far[i]))).toBeGreaterThan(variance(first) / 2);
});
