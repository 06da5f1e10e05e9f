import gammaincinv from '@stdlib/math-base-special-gammaincinv';
import { describe, expect, test } from 'vitest';
import { createContext } from '../../../src-engine/core/work.ts';
import { runBacktest } from '../../../src-engine/evaluation/backtest/run.ts';
import { tailRisks } from '../../../src-engine/evaluation/risk/tail.ts';
import { prepareHistory } from '../../../src-engine/market/prepare-history.ts';
import type { MarketSeries } from '../../../src-engine/market/series.ts';
import { targetAverages } from '../../../src-engine/models/direct-forecast.ts';
import { findModel } from '../../../src-engine/models/registry.ts';
import { blockSums } from '../../../src-engine/numeric/running-sums.ts';
import { mean, median } from '../../../src-engine/numeric/statistics.ts';
import { forecastTask } from '../../../src-engine/tasks/forecast.ts';
import { dailySeries } from '../../support/daily-data.ts';
import { madeUpStock } from '../../support/stock.ts';

const forecastOf = async (series: MarketSeries, input = {}) =>
  forecastTask.run(
    forecastTask.input.parse(input),
    { datasets: { series: [{ name: 'stock', series }] }, files: [], earlierRuns: [] },
    createContext('1'),
  );
const annual = (variance: number) => Math.sqrt(252 * variance);

describe('under constant volatility', () => {
  const { series } = madeUpStock({ days: 1500, deviation: 0 });

  test('terms count the night, and follow the chi-squared law', async () => {
    const { summary, report } = await forecastOf(series, { scale: 'variance', levels: [90] });
    const { forecast, median, days } = summary.terms[21];
    expect([summary.basis, days]).toEqual(['close-to-close', 22]);
    // Some 700 days in effect tell a variance to 5%, and the last days move it as much again.
    expect(Math.abs(Math.log(forecast / 1.5))).toBeLessThan(0.2);
    expect(summary.average.forecast).toBeLessThan(1.05);
    expect(Math.abs(median / forecast / (gammaincinv(0.5, 11) / 11) - 1)).toBeLessThan(0.08);
    expect(report.headline).toMatch(/^Over the 22 days to \d+ \w+ 2021, expect .*close to close \(90% band/);
  });

  test('terms, prices and risk come from the same paths', async () => {
    const { summary, exports } = await forecastOf(series, { horizon: 5, allPaths: true, position: -2000 });
    const returns = exports[1].columns.find(({ key }) => key === 'return').values as Float64Array;
    const moves = returns.map((total, row) => total - (row % 5 > 0 ? returns[row - 1] : 0));
    const realized = blockSums(
      moves.map((move) => move * move),
      5,
    ).map((total) => annual(total / 5));
    const last = returns.filter((_, row) => row % 5 === 4);
    expect(mean(realized)).toBeCloseTo(summary.terms[4].mean, 8);
    // 50,000 squared returns tell their mean to 0.7%.
    expect(Math.abs(annual(mean(moves.map((move) => move * move))) / summary.terms[4].forecast - 1)).toBeLessThan(
      0.015,
    );
    expect(summary.price.steps[4].median).toBeCloseTo(summary.price.last * Math.exp(median(last) / 100), 4);
    expect(summary.risk.at(-1).valueAtRisk).toBeCloseTo(tailRisks(last, [99])[0].valueAtRisk, 8);
    expect(summary.position.risk.at(-1).valueAtRisk).toBeCloseTo(20 * tailRisks(last, [99], -1)[0].valueAtRisk, 8);
  });

  test('the edges of the cone are smooth, and hold the median', async () => {
    const { terms } = (await forecastOf(series, { horizon: 66, model: 'rough' })).summary;
    for (const end of ['lower', 'upper']) {
      const edge = terms.slice(15).map(({ bands }) => bands[0][end]);
      expect(
        Math.max(...edge.slice(2).map((value, i) => Math.abs(value - 2 * edge[i + 1] + edge[i]) / value)),
      ).toBeLessThan(0.012);
    }
    expect(terms.slice(1).every(({ median, bands: [{ lower, upper }] }) => lower < median && median < upper)).toBe(
      true,
    );
  });
});

test('opens that copy the close before change nothing much', async () => {
  const { series } = madeUpStock({ days: 1200, deviation: 0 });
  const { high, low, close } = series.columns;
  const open = close.map((price, day) => close[day - 1] ?? price);
  const columns = {
    open,
    close,
    high: high.map((price, day) => Math.max(price, open[day])),
    low: low.map((price, day) => Math.min(price, open[day])),
  };
  const [sound, stale] = await Promise.all(
    [series, { ...series, columns }].map((one) => forecastOf(one, { draws: 200 })),
  );
  expect(Math.abs(stale.summary.terms[21].forecast / sound.summary.terms[21].forecast - 1)).toBeLessThan(0.05);
});

test("the night's share is followed as it moves", async () => {
  const overOpenHours = async (night) => {
    const { summary } = await forecastOf(madeUpStock({ days: 1000, deviation: 0, night }).series, {
      model: 'rough',
      draws: 200,
    });
    return (summary.terms[21].forecast / summary.average.forecast) ** 2;
  };
  // A share of 0.2 for good gives 1.2 times the open hours, and one of 1.5 for good gives 2.5.
  expect((await overOpenHours((day) => (day < 900 ? 0.2 : 1.5))) / (await overOpenHours(0.2))).toBeGreaterThan(1.4);
});

test('data without prices are forecast over their open hours, and say so', async () => {
  const { summary, report } = await forecastOf(dailySeries({ days: 200, kind: 'realized' }), { draws: 200 });
  expect([summary.basis, summary.terms[21].forecast]).toEqual(['open-hours', summary.average.forecast]);
  expect(report.headline).toContain('in open hours only');
});

describe('after a crash at the end of a short history', () => {
  const { series } = madeUpStock({ days: 300, deviation: 0.05 });
  const crashed = (values: Float64Array, from: number) =>
    values.map((price, day) => (day >= from ? 0.78 * price : price));
  const { open, high, low, close } = series.columns;
  const fallOn = (day: number) => ({
    ...series,
    columns: {
      open: crashed(open, day + 1),
      high: crashed(high, day + 1),
      low: crashed(low, day),
      close: crashed(close, day),
    },
  });

  test.each(['auto', 'log-har', 'har', 'multiscale', 'gjr'])(
    'the days together of %s agree with its own days',
    async (model) => {
      const { steps, average } = (await forecastOf(fallOn(297), { model, draws: 200, scale: 'variance' })).summary;
      expect(average.forecast / mean(Float64Array.from(steps, ({ forecast }) => forecast))).toBeCloseTo(1, 9);
    },
  );

  test('log-HAR forecasts nothing below all that its window holds', async () => {
    const { history } = prepareHistory(fallOn(200));
    const plan = {
      step: 'day',
      window: { kind: 'rolling', days: 100 },
      horizons: [5],
      levels: [],
      drawCount: 0,
    } as const;
    const { records } = await runBacktest(history, [{ model: findModel('log-har') }], plan, createContext('1'));
    expect(Math.min(...records[0].horizons[0].mean)).toBeGreaterThan(
      Math.min(...targetAverages(history.days.variance, { first: 1, last: 5 }, 0)),
    );
  });
});
