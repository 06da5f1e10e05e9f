import { expect, test } from 'vitest';
import { InputError } from '../../../../src-engine/core/errors.ts';
import { givenModel } from '../../../../src-engine/models/given/given-model.ts';
import { specifications } from '../../../../src-engine/models/given/registry.ts';
import { findModel } from '../../../../src-engine/models/registry.ts';
import { gigMean } from '../../../../src-engine/numeric/gig.ts';
import { mean, variance } from '../../../../src-engine/numeric/statistics.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { dailyHistory } from '../../../support/daily-data.ts';
import { fitTo, historyOf } from '../../../support/forecasting.ts';
import { expectMean } from '../../../support/moments.ts';

const history = dailyHistory({ days: 400 });
const steps = (...ahead: number[]) => ahead.map((last) => ({ first: last, last }));
const GARCH = { omega: 0.05, alpha: 0.04, gamma: 0.1, beta: 0.85, mu: 0.02 };

test('GARCH follows its recursion exactly, whatever the data would have estimated', async () => {
  const returns = createStream('given')
    .fillNormal(new Float64Array(300))
    .map((normal) => 1.3 * normal);
  const { predict } = await fitTo(givenModel({ model: 'garch', parameters: GARCH }), historyOf({ returns }));
  const next = returns.reduce(
    (level, value) => 0.05 + (value < 0.02 ? 0.14 : 0.04) * (value - 0.02) ** 2 + 0.85 * level,
    1,
  );
  const { mean: means, draws } = predict(steps(1, 10), 20_000);
  [0, 9].forEach((later, k) => {
    expect(means[k]).toBeCloseTo(0.05 / 0.06 + 0.94 ** later * (next - 0.05 / 0.06), 9);
    expectMean(draws[k], means[k]);
  });
});

test('HAR runs its one-step regression forward', async () => {
  const model = givenModel({ constant: 0.1, daily: 0.4, weekly: 0.3, monthly: 0.2 }, 'har');
  const values = [...history.days.variance];
  const average = (span: number) => mean(Float64Array.from(values.slice(-span)));
  for (let step = 0; step < 7; step++) values.push(0.1 + 0.4 * average(1) + 0.3 * average(5) + 0.2 * average(22));
  expect((await fitTo(model, history)).predict(steps(7)).mean[0]).toBeCloseTo(values[values.length - 1], 9);
});

const law = { lambda: -2, kappa: 4, eta: 0.7 };
const logLevels = { level: -0.4, deviation: 0.5, noise: 0.3 };

test.each([
  [{ model: 'rough', alpha: -0.3, lambda: 0.1, ...logLevels }, Math.exp(-0.4 + 0.34 / 2)],
  [{ model: 'carma-log', a1: 1.1, a2: 0.1, b0: 0.4, ...logLevels }, Math.exp(-0.4 + 0.34 / 2)],
  [{ simulator: 'carma', parameters: { driverMean: 0.5 } }, (0.5 * 0.23938) / 0.11793],
  [{ model: 'mg-carma', dailyVariance: 0.8, halfLife: 10, activity: 0.2 }, 0.8],
  [{ simulator: 'gig-harris', parameters: { alpha: 0.1, ...law } }, gigMean(law)],
  [{ model: 'harris-paper', alpha: 0.1, ...law }, gigMean(law)],
  [{ model: 'harris', alpha: 0.1, ...law, eta: 300 }, gigMean({ ...law, eta: 300 })],
])('far ahead, %j forecasts the mean that its parameters imply', async (written, expected) => {
  const { mean: means, draws } = (await fitTo(givenModel(written), history)).predict(steps(1, 200), 1500);
  expect(Math.abs(means[1] / expected - 1)).toBeLessThan(0.005);
  draws.forEach((sample, k) => expectMean(sample, means[k]));
});

test('far ahead, the rough model has the spread that was given', async () => {
  const model = givenModel({ model: 'rough', alpha: -0.3, lambda: 0.1, ...logLevels });
  const [draws] = (await fitTo(model, history)).predict(steps(60), 5000).draws;
  expect(Math.abs(variance(draws.map(Math.log)) / 0.34 - 1)).toBeLessThan(4 * Math.sqrt(2 / 5000));
});

test.each([...new Set(specifications.map(({ model }) => model))])(
  "the JSON of a %s fit gives about that fit's forecast",
  async (name) => {
    const options = name === 'carma' ? { driver: 'compound-poisson' } : {};
    const fitted = await fitTo(findModel(name), history, { options, purpose: 'rolling' });
    const { parameters, parameterSet } = fitted.summarise();
    const given = await fitTo(
      givenModel(JSON.parse(JSON.stringify({ model: name, step: 'day', parameters, parameterSet }))),
      history,
    );
    // The fit also has covariates and the uncertainty of its parameters.
    const [own, other] = [fitted, given].map(({ predict }) => predict([{ first: 1, last: 5 }]).mean[0]);
    expect(Math.abs(Math.log(other / own))).toBeLessThan(0.15);
    expect(given.summarise().warnings).toEqual([]);
    if (name === 'carma') expect(given.summarise().diagnostics.driver).toBe('compound-poisson');
  },
);

test('parameters in another unit, and values that are not read, are pointed out', async () => {
  const model = givenModel({ model: 'garch', ...GARCH, omega: 5e-6, halfLife: 3 });
  expect((await fitTo(model, history)).summarise().warnings).toEqual([
    expect.stringContaining('returns in percent'),
    expect.stringContaining('halfLife'),
  ]);
});

test.each([
  [{ model: 'garch', ...GARCH, omega: -1 }, '"omega"'],
  [{ model: 'garch', omega: 1, alpha: 0.1 }, '"beta"'],
  [{ model: 'garch', ...GARCH, beta: 0.95 }, '"alpha" + "beta" + "gamma" / 2 is 1.040'],
  [{ model: 'garch', ...GARCH, gamma: -0.1 }, '"gamma"'],
  [{ model: 'garch', ...GARCH, nu: 2 }, '"nu"'],
  [{ model: 'garch', ...GARCH, alpah: 0.1 }, '"alpah"'],
  [{ model: 'ewma', decay: 1.2 }, '"decay"'],
  [{ model: 'log-har', constant: 0, daily: 0.6, weekly: 0.5 }, '"daily", "weekly" add up'],
  [{ model: 'rough', alpha: 0.5, lambda: 1, ...logLevels }, '"alpha"'],
  [{ model: 'carma-log', a1: 1, a2: 4, b0: 1, ...logLevels }, 'complex or repeated'],
  [{ model: 'carma', a1: -1, driverMean: 1, driverVariance: 1 }, '"a1"'],
  [{ simulator: 'carma', parameters: { a: [1, 4] } }, 'Non-negativity'],
  [{ simulator: 'semistationary' }, '"output"'],
  [{ simulator: 'gamma-mixture' }, 'does not describe a forecasting model'],
  [{ model: 'harris', alpha: 1, ...law, kappa: 0 }, '"kappa"'],
  [{ model: 'auto' }, 'no parameters that can be given'],
  [GARCH, 'do not say which model'],
])('%j is refused', (written, message) => {
  expect(() => givenModel(written)).toThrow(InputError);
  expect(() => givenModel(written)).toThrow(message);
});

test("another model's parameters are refused", () => {
  expect(() => givenModel({ model: 'garch', ...GARCH }, 'har')).toThrow('those of the garch model');
});
