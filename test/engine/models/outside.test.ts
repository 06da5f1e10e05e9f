import { describe, expect, test } from 'vitest';
import { createContext } from '../../../src-engine/core/work.ts';
import { runBacktest } from '../../../src-engine/evaluation/backtest/run.ts';
import { qlikeLosses } from '../../../src-engine/evaluation/backtest/score.ts';
import { comingEvents } from '../../../src-engine/evaluation/forecast/coming-events.ts';
import { simulateForecast } from '../../../src-engine/evaluation/forecast/paths.ts';
import { futureSteps } from '../../../src-engine/market/calendar.ts';
import { type MarketHistory, sliceHistory, type Step } from '../../../src-engine/market/history.ts';
import { attachOutside, type OutsideInputs } from '../../../src-engine/market/outside/attach.ts';
import { prepareHistory } from '../../../src-engine/market/prepare-history.ts';
import type { MarketSeries } from '../../../src-engine/market/series.ts';
import { learnEventKinds } from '../../../src-engine/models/events/law.ts';
import type { Model } from '../../../src-engine/models/model.ts';
import { findModel, models } from '../../../src-engine/models/registry.ts';
import { mean, variance } from '../../../src-engine/numeric/statistics.ts';
import { createStream } from '../../../src-engine/random/stream.ts';
import { madeUpBars } from '../../support/bars.ts';
import { dailySeries } from '../../support/daily-data.ts';
import { fitTo } from '../../support/forecasting.ts';
import { madeUpStock, reportsOf } from '../../support/stock.ts';

const stock = madeUpStock({ days: 1030, reportMove: 8 });
const INFORMED = models.filter(({ takesOutside }) => takesOutside);
const noiseOf = (seed: string) => {
  const returns = createStream(seed).fillNormal(new Float64Array(stock.series.time.length));
  return { name: seed, series: { ...stock.implied, kind: 'returns' as const, columns: { returns } } };
};
const historyWith = (inputs: OutsideInputs, series = stock.series) =>
  attachOutside(prepareHistory(series).history, { name: 'stock', series }, inputs).history;
const upTo = (history: MarketHistory, origin: number) => sliceHistory(history, 'day', 0, origin);

async function pathsFrom(model: Model, history: MarketHistory, step: Step = 'day', horizon = 22) {
  const { fit } = await fitTo(model, history, { purpose: 'rolling', step });
  return simulateForecast(model.predictor(fit), history, { step, horizon, drawCount: 2000 }, createStream('paths'));
}

test.each(INFORMED)('$name uses nothing after the origin from any input', async (model) => {
  const random = createStream('another future');
  const forecastWith = async (change: (values: Float64Array) => Float64Array) => {
    const changed = (series: MarketSeries) => ({
      ...series,
      columns: Object.fromEntries(Object.entries(series.columns).map(([name, values]) => [name, change(values)])),
    });
    const named = (name: string) => ({ name, series: changed(stock.implied) });
    const inputs = {
      implied: [named('implied')],
      predictor: [named('predictor')],
      events: [reportsOf(stock.reportDates)],
    };
    // The origin is the evening of a report, when most hangs on the next day.
    return (await pathsFrom(model, upTo(historyWith(inputs, changed(stock.series)), 346))).terms[21];
  };
  const shocks = stock.series.time.map((_, day) => (day < 346 ? 1 : Math.exp(0.1 * random.normal())));
  expect(await forecastWith((values) => values.map((value, day) => value * shocks[day]))).toEqual(
    await forecastWith((values) => values),
  );
});

describe('a report', () => {
  const history = historyWith({ events: [reportsOf(stock.reportDates)] });
  const auto = findModel('auto');

  test('shows in the terms and the prices on the day after its date, at about its true size', async () => {
    const paths = await pathsFrom(auto, upTo(history, 1030));
    const [{ step, move, chance }] = comingEvents(paths);
    expect([step, chance > 95]).toEqual([10, true]);
    // Sixteen reports tell a standard deviation to 18%, and the prior pulls it down by a tenth.
    expect(Math.abs(Math.log(move / 8))).toBeLessThan(0.55);
    const added = variance(paths.returns[9]) - variance(paths.returns[8]);
    expect(Math.abs(Math.log(added / move ** 2))).toBeLessThan(0.25);
    expect(10 * paths.terms[9].mean - 9 * paths.terms[8].mean).toBeGreaterThan(0.9 * move ** 2);
  });

  test('leaves no echo', async () => {
    const day = 31 + 63 * 15;
    const shifted = (size: number) => {
      const columns = Object.entries(stock.series.columns).map(([name, values]) => [
        name,
        values.map((price, row) => (row >= day ? size * price : price)),
      ]);
      return upTo(
        historyWith(
          { events: [reportsOf(stock.reportDates, 'after-close')] },
          { ...stock.series, columns: Object.fromEntries(columns) },
        ),
        day + 1,
      );
    };
    const [mild, wild] = await Promise.all([1, 0.83].map((size) => pathsFrom(auto, shifted(size))));
    expect(wild.terms[4].mean / mild.terms[4].mean).toBeCloseTo(1, 2);
  });
});

test('a kind of event with an effect is learned, and one without shrinks away', () => {
  const series = dailySeries({ days: 1500, deviation: 0.1 });
  const kinds = { loud: 3, quiet: 11 };
  const realizedVariance = series.columns.realizedVariance.map((value, day) =>
    day % 21 === kinds.loud ? 2 * value : value,
  );
  const events = Object.entries(kinds).flatMap(([kind, phase]) =>
    [...series.time].filter((_, day) => day % 21 === phase).map((date) => ({ date, symbol: '', kind, time: null })),
  );
  const history = historyWith(
    { events: [{ name: 'macro', list: { kind: 'events', zone: null, events } }] },
    { ...series, columns: { realizedVariance } },
  );
  const [loud, quiet] = learnEventKinds(history, 'day');
  // 71 events with errors of 0.17 tell a log factor to 0.02.
  expect(Math.abs(Math.log(loud.factors[0] / 2))).toBeLessThan(0.09);
  expect(Math.abs(Math.log(quiet.factors[0]))).toBeLessThan(0.07);
});

test('an announcement with a time of day lifts its own slots', async () => {
  const { series } = madeUpBars({ days: 30, barMinutes: 5 });
  const plain = prepareHistory(series).history;
  const events = [{ date: futureSteps(plain, 'day', 1).time[0], symbol: '', kind: 'fomc', time: 14 * 60 }];
  const history = historyWith({ events: [{ name: 'macro', list: { kind: 'events', zone: null, events } }] }, series);
  const [without, informed] = await Promise.all(
    [plain, history].map((one) => pathsFrom(findModel('rough'), one, '15m', 26)),
  );
  const ratios = informed.steps.map(({ mean }, slot) => mean / without.steps[slot].mean);
  expect(ratios[17]).toBeCloseTo(1, 9);
  expect(ratios[18]).toBeGreaterThan(3);
});

describe('predictors', () => {
  const lossWith = async (model: string, inputs: OutsideInputs) => {
    const plan = {
      step: 'day',
      window: { kind: 'train', share: 0.6 },
      horizons: [1],
      levels: [],
      drawCount: 0,
    } as const;
    const { actual, records } = await runBacktest(
      historyWith(inputs),
      [{ model: findModel(model) }],
      plan,
      createContext('1'),
    );
    return mean(qlikeLosses(actual[0], records[0].horizons[0].mean));
  };
  const knowing = [{ name: 'knowing', series: stock.implied }];

  test.each(['rough', 'multiscale', 'log-har-x'])(
    '%s gains from one that knows, in either role, and loses nothing to noise',
    async (model) => {
      const alone = await lossWith(model, {});
      expect(await lossWith(model, { implied: knowing })).toBeLessThan(0.95 * alone);
      expect(await lossWith(model, { predictor: knowing })).toBeLessThan(0.98 * alone);
      expect(await lossWith(model, { predictor: [...'abcde'].map(noiseOf) })).toBe(alone);
    },
  );
});
