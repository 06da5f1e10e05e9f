import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { InputError } from '../../../src-engine/core/errors.ts';
import { type ChunkRunner, createContext } from '../../../src-engine/core/work.ts';
import type { Leg } from '../../../src-engine/evaluation/backtest/leg.ts';
import type { BacktestPlan } from '../../../src-engine/evaluation/backtest/plan.ts';
import { runBacktest } from '../../../src-engine/evaluation/backtest/run.ts';
import { scoreBacktest } from '../../../src-engine/evaluation/backtest/score.ts';
import type { MarketHistory } from '../../../src-engine/market/history.ts';
import type { Model } from '../../../src-engine/models/model.ts';
import { findModel } from '../../../src-engine/models/registry.ts';
import { mean } from '../../../src-engine/numeric/statistics.ts';
import { dailyHistory } from '../../support/daily-data.ts';

const history = dailyHistory({ days: 260 });
const usual: BacktestPlan = {
  step: 'day',
  window: { kind: 'rolling', days: 100 },
  horizons: [1, 5],
  levels: [50, 90],
  drawCount: 200,
};

/** The law that `dailyHistory` is drawn from, one day ahead. `onFit` sees each window and its warm start. */
function trueModel(name: string, onFit: (rows: number[], previous: unknown) => void = () => {}): Model {
  return {
    name,
    label: name,
    description: '',
    options: z.strictObject({}),
    steps: ['day'],
    minimumDays: 1,
    refitDays: 10,
    fit({ days }, { previous }) {
      const first = history.days.time.indexOf(days.time[0]);
      onFit([first, first + days.time.length], previous);
      return first + days.time.length;
    },
    predictor:
      () =>
      ({ days: { variance } }, { targets, drawCount, random }) => {
        const centre = (variance[variance.length - 1] || 1) ** 0.9;
        return {
          mean: Float64Array.from(targets, () => centre * Math.exp(0.35 ** 2 / 2)),
          draws: targets.map(() => new Float64Array(drawCount).map(() => centre * Math.exp(0.35 * random.normal()))),
        };
      },
    summarise: () => ({ headline: '', parameters: {}, diagnostics: {}, warnings: [] }),
    sections: () => [],
  };
}

function run(models: Model[], plan: Partial<BacktestPlan> = {}, data: MarketHistory = history, runner?: ChunkRunner) {
  return runBacktest(
    data,
    models.map((model) => ({ model })),
    { ...usual, ...plan },
    createContext('1', undefined, runner),
  );
}

describe('windows', () => {
  async function fitsOf(plan: Partial<BacktestPlan>) {
    const fits: unknown[] = [];
    await run([trueModel('spy', (rows, previous) => fits.push([...rows, previous]))], plan);
    return fits;
  }

  test("roll at the model's own pace, with warm starts", async () => {
    const fits = await fitsOf({});
    expect(fits).toHaveLength(16);
    expect(fits.slice(0, 2)).toEqual([
      [0, 100, undefined],
      [10, 110, 100],
    ]);
  });

  test('expand, stay fixed, or cover the last days alone', async () => {
    expect(await fitsOf({ window: { kind: 'expanding', days: 100 }, refitEvery: 80 })).toEqual([
      [0, 100, undefined],
      [0, 180, undefined],
    ]);
    expect(await fitsOf({ window: { kind: 'train', share: 0.8 } })).toEqual([[0, 208, undefined]]);
    expect(await fitsOf({ testDays: 5 })).toEqual([[155, 255, undefined]]);
  });
});

test('each forecast stands beside the average variance of the steps after its origin', async () => {
  const { records, actual, constant } = await run([trueModel('true')]);
  const { variance } = history.days;
  expect(records[0].horizons[0].mean[37]).toBeCloseTo(variance[136] ** 0.9 * Math.exp(0.35 ** 2 / 2), 12);
  expect(actual[0]).toEqual(variance.subarray(100));
  expect(actual[1][37]).toBeCloseTo(mean(variance.subarray(137, 142)), 12);
  expect(constant[37]).toBeCloseTo(mean(variance.subarray(37, 137)), 12);
  expect([...records[0].horizons[1].mean.subarray(155)].map(Number.isNaN)).toEqual([false, true, true, true, true]);
});

test('the true model has calibrated bands, PIT and value at risk', async () => {
  const plan: Partial<BacktestPlan> = {
    horizons: [1],
    window: { kind: 'rolling', days: 500 },
    risk: { horizon: 1, levels: [95, 99] },
  };
  const data = dailyHistory({ days: 4500, leverage: -0.5 });
  const scores = scoreBacktest(await run([trueModel('true')], plan, data), '1');
  const [{ bands, pit, qlikeRatio }] = scores.horizons[0].models;
  for (const { level, coverage, calm, turbulent } of bands) {
    const error = Math.sqrt((level * (100 - level)) / 4000);
    expect(Math.abs(coverage - level)).toBeLessThan(3 * error);
    expect(turbulent.width).toBeGreaterThan(2 * calm.width);
  }
  for (const share of pit) expect(Math.abs(share - 10)).toBeLessThan(3.5 * Math.sqrt(900 / 4000));
  expect(qlikeRatio).toBeLessThan(0.3);
  expect(scores.risk).toHaveLength(2);
  for (const { kupiec, shortfallRatio } of scores.risk) {
    expect(kupiec.p).toBeGreaterThan(0.01);
    // Breaches seek out the days on which 200 draws and 500 past returns put the shortfall too low, which adds up to 6%
    // over 40,000 origins. The 40 breaches here have a standard error of 3%.
    expect(Math.abs(shortfallRatio - 1.03)).toBeLessThan(0.1);
  }
});

describe('failures', () => {
  const failingAt = (fails: (origin: number) => boolean) =>
    trueModel('fragile', ([, origin]) => {
      if (fails(origin)) throw new Error('No maximum.');
    });

  test('are counted, and the models are compared on the origins they share', async () => {
    const backtest = await run([trueModel('true'), failingAt((origin) => origin === 130)]);
    expect(backtest.records[1].failures).toEqual([
      { time: history.days.time[129], origins: 10, message: 'No maximum.' },
    ]);
    const [{ origins, models }] = scoreBacktest(backtest, '1').horizons;
    expect(origins).toBe(150);
    expect(models[0].qlike).toBe(models[1].qlike);
  });

  test('at most origins take the model out of the comparison, not the origins', async () => {
    const [{ origins, models }] = scoreBacktest(
      await run([trueModel('true'), failingAt((origin) => origin > 110)]),
      '1',
    ).horizons;
    expect([origins, models.length]).toEqual([160, 1]);
  });

  test('include a forecast that is not a number', async () => {
    const broken = { ...trueModel('broken'), predictor: () => () => ({ mean: Float64Array.of(NaN), draws: [] }) };
    expect((await run([trueModel('true'), broken])).records[1].failures).toHaveLength(16);
  });

  test('of every model end the run with the cause', async () => {
    const running = run([failingAt(() => true)]);
    await expect(running).rejects.toThrow(InputError);
    await expect(running).rejects.toThrow('No maximum.');
  });
});

test('missing outcomes are skipped, and outcomes of 0 are left out of QLIKE alone', async () => {
  const data = structuredClone(history);
  data.days.variance.set([NaN, NaN, 0], 150);
  const [daily, weekly] = scoreBacktest(await run([trueModel('true')], {}, data), '1').horizons;
  expect([daily.origins, daily.zeroOutcomes, weekly.origins]).toEqual([158, 1, 152]);
  expect(daily.models[0].qlike).toBeLessThan(0.1);
});

test('two identical models tie', async () => {
  const [other, benchmark] = scoreBacktest(await run([trueModel('one'), trueModel('two')]), '1').horizons[0].models;
  expect(other).toMatchObject({ qlikeRatio: 1, crps: benchmark.crps, dieboldMariano: { p: 1 }, confidenceSetP: 1 });
  expect(benchmark.confidenceSetP).toBe(1);
});

test('chunks carry only their own rows, and give the same numbers in any order and company', async () => {
  const bytes: number[] = [];
  const backwards: ChunkRunner = async (chunk, items) => {
    const outputs = [];
    for (const { input, seed } of [...items].reverse()) {
      bytes.push((input as { leg: Leg }).leg.history.days.variance.buffer.byteLength);
      outputs.unshift(await chunk.run(structuredClone(input), createContext(seed)));
    }
    return outputs;
  };
  const together = await run([findModel('har'), findModel('log-har')], {}, history, backwards);
  expect(Math.max(...bytes)).toBe(8 * (100 + 20 + 4));
  const unregistered = { ...findModel('log-har') };
  expect(together.records[1]).toEqual((await run([unregistered])).records[0]);
});
