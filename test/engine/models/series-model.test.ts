import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { futureSteps } from '../../../src-engine/market/calendar.ts';
import { sliceHistory } from '../../../src-engine/market/history.ts';
import { estimatePeriodicity, periodicFactors } from '../../../src-engine/market/periodicity.ts';
import { prepareHistory } from '../../../src-engine/market/prepare-history.ts';
import { shortHistory } from '../../../src-engine/models/auto/short-history.ts';
import { targetAverages } from '../../../src-engine/models/direct-forecast.ts';
import { emptyPaths, fromSeriesModel } from '../../../src-engine/models/series-model.ts';
import { followSeries, seriesRecipe } from '../../../src-engine/models/variance-series.ts';
import { finite, mean } from '../../../src-engine/numeric/statistics.ts';
import { madeUpBars } from '../../support/bars.ts';
import { fitTo, historyOf } from '../../support/forecasting.ts';

const awkward = fc.array(fc.constantFrom(NaN, 0, 1e-6, 0.5, 1, 30), { minLength: 5, maxLength: 60 });

test('any returns give a positive series, whose rows do not change as it grows', () => {
  const property = fc.property(awkward, (tail) => {
    const history = historyOf({ returns: Float64Array.of(1, -2, 1, ...tail) });
    const start = sliceHistory(history, 'day', 0, 3);
    const recipe = seriesRecipe(start, 'day');
    const follow = followSeries(recipe);
    follow(start);
    const { values, observed } = follow(history);
    expect(values.every((value) => value > 0 && value < Infinity)).toBe(true);
    expect(values).toEqual(followSeries(recipe)(history).values);
    observed.forEach((value, row) => expect(value || 0).toBe(history.days.variance[row] || 0));
  });
  fc.assert(property, { seed: 1 });
});

test('a precise measure is left as it is, however small', () => {
  const history = historyOf({ realizedVariance: Float64Array.of(1, 2, 1e-9, 3) });
  expect(followSeries(seriesRecipe(history, 'day'))(history).values).toEqual(history.days.variance);
});

test('a price that never moves is refused in words', () => {
  const history = historyOf({ returns: Float64Array.of(0, 0, 1, 0) });
  expect(() => seriesRecipe(history, 'day')).toThrow(/too few days with a move in price/);
});

test("a target's averages skip what is missing", () => {
  const property = fc.property(awkward, fc.integer({ min: 1, max: 2 }), fc.nat(2), (list, first, extra) => {
    const values = Float64Array.from(list);
    const averages = targetAverages(values, { first, last: first + extra }, 1);
    expect(averages).toHaveLength(values.length - first - extra);
    averages.forEach((average, i) => {
      const plain = mean(finite(values.subarray(i + first, i + first + extra + 1)));
      if (Number.isNaN(plain)) expect(average).toBeNaN();
      else expect(average).toBeCloseTo(plain, 10);
    });
  });
  fc.assert(property, { seed: 1 });
});

test('the intraday pattern is put back, step by step and on average', async () => {
  const flat = fromSeriesModel<unknown, null>({
    ...shortHistory,
    options: z.object({}),
    fit: () => null,
    predictor:
      () =>
      (_, { horizon, drawCount }) => {
        const draws = emptyPaths(horizon, drawCount).map((step) => step.fill(2));
        return { by: 'step', mean: new Float64Array(horizon).fill(2), draws };
      },
    summarise: () => expect.unreachable(),
    sections: () => expect.unreachable(),
  });
  const { history } = prepareHistory(madeUpBars({ days: 30, barMinutes: 5 }).series);
  const factors = periodicFactors(estimatePeriodicity(history), futureSteps(history, '15m', 13));
  const { predict } = await fitTo(flat, history, { step: '15m' });
  const prediction = predict(
    [
      { first: 1, last: 1 },
      { first: 11, last: 13 },
    ],
    1,
  );
  expect(factors[0]).toBeGreaterThan(1.5 * factors[12]);
  [factors[0], mean(factors.subarray(10))].forEach((factor, target) => {
    expect(prediction.mean[target]).toBeCloseTo(2 * factor, 12);
    expect(prediction.draws[target][0]).toBeCloseTo(2 * factor, 12);
  });
});
