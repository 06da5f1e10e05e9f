import { expect, test } from 'vitest';
import { futureSteps } from '../../../../src-engine/market/calendar.ts';
import { carmaLog } from '../../../../src-engine/models/carma-log/carma-log.ts';
import { CALENDAR_TERMS, dayClassifier } from '../../../../src-engine/models/covariates/calendar-terms.ts';
import type { FitSummary } from '../../../../src-engine/models/model.ts';
import { rough } from '../../../../src-engine/models/rough/rough.ts';
import { cholesky, multiplyLower, toeplitz } from '../../../../src-engine/numeric/cholesky.ts';
import { mean, variance } from '../../../../src-engine/numeric/statistics.ts';
import { maternCorrelations } from '../../../../src-engine/processes/semistationary/matern.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { fitTo, historyOf } from '../../../support/forecasting.ts';

const random = createStream('log variance');
const plain = { options: { covariates: false } };

/** The width of a 95% interval is four standard errors. */
function expectNear({ parameters }: FitSummary, truth: Record<string, number>) {
  for (const [name, value] of Object.entries(truth)) {
    const { estimate, lower, upper } = parameters[name];
    expect(Math.abs(estimate - value), name).toBeLessThan(upper - lower);
  }
}

/** The daily averages of an Ornstein-Uhlenbeck process of variance 0.4. */
function averagedProcess(days: number, halfLife: number): Float64Array {
  const decay = 0.5 ** (1 / (10 * halfLife));
  let value = 0;
  const step = () => (value = decay * value + Math.sqrt(0.4 * (1 - decay ** 2)) * random.normal());
  return new Float64Array(days).map(() => mean(new Float64Array(10).map(step)));
}

test('rough recovers a gamma-kernel process behind noise', async () => {
  const factor = cholesky(toeplitz(maternCorrelations(-0.1, 0.02, 1000)), 1000) ?? expect.unreachable();
  const process = multiplyLower(factor, random.fillNormal(new Float64Array(1000)));
  const realizedVariance = process.map((x) => Math.exp(-1 + x + 0.3 * random.normal()));
  const description = (await fitTo(rough, historyOf({ realizedVariance }), plain)).summarise();
  expectNear(description, { alpha: -0.1, lambda: 0.02, level: -1, deviation: 1, noise: 0.3 });
  // The prior's interval is 0.6 wide.
  const { lower, upper } = description.parameters.alpha;
  expect(upper - lower).toBeLessThan(0.3);
});

test('carma-log recovers two time scales, and its coefficients have their roots', async () => {
  const [slow, fast] = [25, 1].map((halfLife) => averagedProcess(4000, halfLife));
  const realizedVariance = slow.map((x, day) =>
    day % 50 === 7 ? NaN : Math.exp(x + fast[day] + 0.3 * random.normal()),
  );
  const description = (await fitTo(carmaLog, historyOf({ realizedVariance }), plain)).summarise();
  expectNear(description, { halfLife1: 25, halfLife2: 1, noise: 0.3 });
  const { a1, a2, halfLife1, halfLife2 } = description.parameters;
  const [one, other] = [halfLife1, halfLife2].map(({ estimate }) => Math.LN2 / estimate);
  expect(a1.estimate).toBeCloseTo(one + other, 9);
  expect(a2.estimate).toBeCloseTo(one * other, 9);
});

test('the interval of the level is that of the mean of an Ornstein-Uhlenbeck process, near a unit root too', async () => {
  const stream = createStream('persistent level');
  let state = 0;
  const realizedVariance = new Float64Array(1000).map(() =>
    Math.exp((state += 0.1 * stream.normal()) + 0.2 * stream.normal()),
  );
  const fitted = await fitTo(carmaLog, historyOf({ realizedVariance }), { options: { covariates: false, order: 1 } });
  const { level, deviation, halfLife1 } = fitted.summarise().parameters;
  const span = (1000 * Math.LN2) / halfLife1.estimate;
  const error = deviation.estimate * Math.sqrt((2 / span) * (1 + Math.expm1(-span) / span));
  // The ends of the interval are quantiles of a few hundred draws, so its width is good to about 7%.
  expect(Math.abs((level.upper - level.lower) / (3.92 * error) - 1)).toBeLessThan(0.25);
});

test('covariates find a quiet weekday and leverage, and the draws average to the mean', async () => {
  const returns = new Float64Array(1500);
  let state = 0;
  const realizedVariance = returns.map((_, day) => {
    const value = Math.exp(state - (day % 5 === 0 ? 0.3 : 0) + 0.3 * random.normal());
    const shock = random.normal();
    returns[day] = Math.sqrt(value) * shock;
    state = 0.95 * state - 0.15 * shock + 0.1 * random.normal();
    return value;
  });
  const forecastAfter = async (lastReturn: number) => {
    returns[1499] = lastReturn * Math.sqrt(realizedVariance[1499]);
    const { predict } = await fitTo(carmaLog, historyOf({ realizedVariance, returns }));
    return predict(
      [1, 2, 20].map((step) => ({ first: step, last: step })),
      4000,
    );
  };
  const [rise, fall] = [await forecastAfter(1), await forecastAfter(-1)];
  // The next day is a Monday.
  expect(Math.abs(Math.log(rise.mean[0] / rise.mean[1]) + 0.3)).toBeLessThan(0.12);
  expect(Math.abs(Math.log(fall.mean[0] / rise.mean[0]) - 0.3)).toBeLessThan(0.12);
  // The mean is that of the best parameters, which leaves out some 3% at most.
  fall.draws.forEach((draws, i) => {
    expect(Math.abs(mean(draws) - fall.mean[i])).toBeLessThan(
      4 * Math.sqrt(variance(draws) / 4000) + 0.03 * fall.mean[i],
    );
  });
});

test('one broken day does not drag the forecast down', async () => {
  const realizedVariance = averagedProcess(500, 20).map((x) => Math.exp(x + 0.3 * random.normal()));
  const forecast = async () =>
    (await fitTo(rough, historyOf({ realizedVariance }), { purpose: 'rolling' })).predict([{ first: 1, last: 1 }])
      .mean[0];
  const usual = await forecast();
  realizedVariance[499] *= 1e-6;
  expect((await forecast()) / usual).toBeGreaterThan(0.5);
});

test('a lasting break in the level is followed within days', async () => {
  const realizedVariance = averagedProcess(500, 20).map(
    (x, day) => (day < 490 ? 1 : 1000) * Math.exp(x / 2 + 0.3 * random.normal()),
  );
  const { predict } = await fitTo(rough, historyOf({ realizedVariance }), { purpose: 'rolling' });
  expect(Math.abs(Math.log(predict([{ first: 1, last: 1 }]).mean[0] / 1000))).toBeLessThan(1.5);
});

test.each([
  ['2021-11-25', '2021-11-24', ['thursday', 'usHoliday']],
  ['2021-11-26', '2021-11-24', ['friday', 'afterHoliday', 'usHalfDay']],
  ['2021-10-01', '2021-09-30', ['friday', 'monthStart']],
  ['2021-01-15', '2021-01-14', ['friday', 'beforeUsHoliday']],
  ['2021-12-31', '2021-12-30', ['friday', 'yearEnd', 'monthEnd']],
  ['2021-11-01', '2021-10-29', ['monday', 'monthStart']],
])('the kinds of %s', (date, previous, names) => {
  const kinds = dayClassifier(
    CALENDAR_TERMS.map(({ name }) => name),
    { calendar: 'weekdays' },
  )(Date.parse(date), Date.parse(previous));
  expect(CALENDAR_TERMS.filter((_, i) => (kinds >> i) & 1).map(({ name }) => name)).toEqual(names);
});

test('a closure that the calendar does not know tells a forecast nothing', async () => {
  const history = historyOf({ realizedVariance: averagedProcess(400, 10).map(Math.exp) });
  const { fit } = await fitTo(rough, history);
  const future = futureSteps(history, 'day', 4);
  const meanOnFourthDay = (days: number[]) => {
    const [time, weekday, slot] = [future.time, future.weekday, future.slot].map((column) =>
      Float64Array.from(days, (day) => column[day]),
    );
    const request = { targets: [{ first: 2, last: 2 }], future: { time, weekday, slot }, drawCount: 0, random };
    return rough.predictor(fit)(history, request).mean[0];
  };
  expect(meanOnFourthDay([0, 3])).toBe(meanOnFourthDay([2, 3]));
});

test.each([
  ['london', '2024-05-03', '2024-05-02', ['friday', 'beforeHoliday']],
  ['xetra', '2024-03-28', '2024-03-27', ['thursday', 'beforeUsHoliday', 'monthEnd', 'beforeHoliday']],
  ['sunday-thursday', '2024-06-09', '2024-06-06', ['sunday']],
] as const)('the terms follow the calendar of %s', (calendar, date, previous, expected) => {
  const names = CALENDAR_TERMS.map(({ name }) => name);
  const kinds = dayClassifier(names, { calendar })(Date.parse(date), Date.parse(previous));
  expect(names.filter((_, i) => (kinds >> i) & 1)).toEqual(expected);
});
