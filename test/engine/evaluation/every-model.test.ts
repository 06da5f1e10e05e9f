import { describe, expect, test } from 'vitest';
import { createContext } from '../../../src-engine/core/work.ts';
import { calendarAfter } from '../../../src-engine/evaluation/backtest/outcomes.ts';
import { measuresAt, sliceHistory, type Step, stepsPerDay } from '../../../src-engine/market/history.ts';
import { prepareHistory } from '../../../src-engine/market/prepare-history.ts';
import type { MarketSeries } from '../../../src-engine/market/series.ts';
import type { Model } from '../../../src-engine/models/model.ts';
import { models } from '../../../src-engine/models/registry.ts';
import { median, quantile, sorted } from '../../../src-engine/numeric/statistics.ts';
import { createStream } from '../../../src-engine/random/stream.ts';
import { madeUpBars } from '../../support/bars.ts';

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
      ...{ targets: TARGETS, drawCount, random: createStream('draws') },
      future: calendarAfter(history, step, at, 3),
    });
  const lastSlot = origin * (history.slotsPerDay / perDay) - 1;
  const originTime = measuresAt(history, '15m').time[lastSlot];
  const isSampled = () => 'rhat' in model.describe(fit, sliceHistory(history, step, 0, fitEnd)).diagnostics;
  return { fit, fitEnd, isSampled, originTime, predict, next: measuresAt(history, step).variance[origin] };
}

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

    test('gives the same forecast, rescaled, in other units', async () => {
      const { series, predict, isSampled } = await original();
      // Prices in another currency, with returns a tenth the size.
      const rescaled = (
        await fitted(
          model,
          step,
          withPrices(series, (price) => 7000 * price ** 0.1),
        )
      ).predict();
      const { mean, draws } = predict();
      // Rounding can send a sampler down another path, and a backtest's short chains then agree to some 3% only.
      const tolerance = isSampled() ? 0.1 : 0.01;
      // Four standard errors of the difference in rank between two medians.
      const slack = 4 * Math.sqrt(0.5 / DRAWS);
      TARGETS.forEach((_, target) => {
        expect(Math.abs((100 * rescaled.mean[target]) / mean[target] - 1)).toBeLessThan(tolerance);
        const centre = 100 * median(rescaled.draws[target]);
        expect(centre).toBeGreaterThan(quantile(sorted(draws[target]), 0.5 - slack) * (1 - tolerance));
        expect(centre).toBeLessThan(quantile(sorted(draws[target]), 0.5 + slack) * (1 + tolerance));
      });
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
