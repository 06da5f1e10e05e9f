import { describe, expect, test } from 'vitest';
import { createContext } from '../../../src-engine/core/work.ts';
import { measuresAt, sliceHistory, type Step, stepsPerDay } from '../../../src-engine/market/history.ts';
import { prepareHistory } from '../../../src-engine/market/prepare-history.ts';
import type { MarketSeries } from '../../../src-engine/market/series.ts';
import type { Model, Prediction } from '../../../src-engine/models/model.ts';
import { models } from '../../../src-engine/models/registry.ts';
import { calendarAfter } from '../../../src-engine/models/walk-forward.ts';
import { createStream } from '../../../src-engine/random/stream.ts';
import { madeUpBars } from '../../support/bars.ts';
import { dailySeries } from '../../support/daily-data.ts';
import { fitTo, historyOf } from '../../support/forecasting.ts';

const TARGETS = [
  { first: 1, last: 1 },
  { first: 2, last: 2 },
  { first: 1, last: 3 },
];
const DRAWS = 400;

function withPrices(series: MarketSeries, change: (price: number, row: number) => number): MarketSeries {
  const { open, high, low, close } = series.columns;
  const prices = { open: open?.map(change), high: high?.map(change), low: low?.map(change), close: close?.map(change) };
  return { ...series, columns: { ...series.columns, ...prices } };
}

/** Fits on all but the last six days, and forecasts from two days later, in the middle of the day if by slot. */
async function fitted(model: Model, step: Step, series: MarketSeries) {
  const { history } = prepareHistory(series, { priceBasis: model.priceBasis });
  const perDay = stepsPerDay(history, step);
  const fitEnd = (history.days.time.length - 6) * perDay;
  const origin = fitEnd + Math.floor(2.5 * perDay);
  const request = { step, options: model.options.parse({}), purpose: 'rolling' } as const;
  const fit = await model.fit(sliceHistory(history, step, 0, fitEnd), request, createContext('fit'));
  const predict = (predictor = model.predictor(fit), at = origin, drawCount = DRAWS) =>
    predictor(sliceHistory(history, step, 0, at), {
      targets: TARGETS,
      drawCount,
      random: createStream('draws'),
      future: calendarAfter(history, step, at, 3),
    });
  const lastSlot = origin * (history.slotsPerDay / perDay) - 1;
  const originTime = measuresAt(history, '15m').time[lastSlot];
  return { fit, fitEnd, originTime, predict, next: measuresAt(history, step).variance[origin] };
}

/** The same seed must give every draw again. Finite differences raise the data's rounding to 1e-7, and 1e-5 in a draw. */
function expectRescaled(rescaled: Prediction, plain: Prediction, factor: number) {
  const departure = (values: Float64Array, expected: Float64Array) =>
    Math.max(...expected.map((value, i) => Math.abs(values[i] / factor - value) / (value || 1)));
  expect(departure(rescaled.mean, plain.mean)).toBeLessThan(1e-6);
  plain.draws.forEach((draws, target) => expect(departure(rescaled.draws[target], draws)).toBeLessThan(1e-4));
}

// The reader converts a file's unit. This is the case in which it has guessed wrongly, or the market is a very quiet one.
describe.each(models.filter(({ steps }) => steps.includes('day')))('$name', (model) => {
  test.each([
    ['realized variance', 'realized', 'realizedVariance', 1e-4],
    ['returns', 'returns', 'returns', 1e-2],
  ] as const)('gives the same forecast, rescaled, from %s in decimals', async (_, kind, name, unit) => {
    const column = dailySeries({ days: Math.max(150, model.minimumDays), kind }).columns[name];
    const forecastIn = async (factor: number) => {
      const history = historyOf({ [name]: column?.map((value) => factor * value) });
      return (await fitTo(model, history, { purpose: 'rolling' })).predict(TARGETS, DRAWS);
    };
    expectRescaled(await forecastIn(unit), await forecastIn(1), 1e-4);
  });
});

describe.each(models.flatMap((model) => model.steps.map((step) => ({ name: model.name, model, step }))))(
  '$name by $step',
  ({ model, step }) => {
    const design = { days: Math.max(30, model.minimumDays) + 10, barMinutes: 5, jumpsPerDay: 0.2, noise: 0.005 };
    let made: Promise<{ series: MarketSeries } & Awaited<ReturnType<typeof fitted>>> | undefined;
    const original = () => {
      const { series } = madeUpBars(design);
      return (made ??= fitted(model, step, series).then((result) => ({ series, ...result })));
    };

    test('uses nothing after the origin', async () => {
      const { series, originTime, predict, next } = await original();
      // Wild enough to move every cleaning rule, jump threshold and periodic factor that could see it.
      const random = createStream('another future');
      const shocks = series.time.map((time) => (time < originTime ? 1 : 1.3 * Math.exp(0.02 * random.normal())));
      const changed = await fitted(
        model,
        step,
        withPrices(series, (price, row) => price * shocks[row]),
      );
      expect(changed.next).not.toBe(next);
      expect(changed.predict()).toEqual(predict());
    });

    test('gives the same forecast, rescaled, from prices in another currency with returns a tenth the size', async () => {
      const { series, predict } = await original();
      // A power of the price scales every return exactly, but not those of an average of two prices.
      const onCloses = { ...model, priceBasis: undefined };
      const plain = model.priceBasis ? (await fitted(onCloses, step, series)).predict() : predict();
      const rescaled = await fitted(
        onCloses,
        step,
        withPrices(series, (price) => 7000 * price ** 0.1),
      );
      expectRescaled(rescaled.predict(), plain, 0.01);
    });

    test('has a fit that survives being stored or sent', async () => {
      const { fit, predict } = await original();
      expect(predict(model.predictor(structuredClone(fit)))).toEqual(predict());
    });

    test('answers the same after earlier calls', async () => {
      const { fit, fitEnd, predict } = await original();
      const predictor = model.predictor(fit);
      predict(predictor, fitEnd);
      predict(predictor, fitEnd + 1);
      const fresh = predict().mean;
      predict(predictor).mean.forEach((value, target) => expect(value / fresh[target]).toBeCloseTo(1, 9));
    });

    test('gives the draws asked for, none negative, and means without any', async () => {
      const { predict } = await original();
      expect(predict().draws.map((draws) => draws.filter((draw) => draw >= 0 && draw < Infinity).length)).toEqual([
        DRAWS,
        DRAWS,
        DRAWS,
      ]);
      expect(predict(undefined, undefined, 0).mean.filter((value) => value > 0 && value < Infinity)).toHaveLength(3);
    });
  },
);
