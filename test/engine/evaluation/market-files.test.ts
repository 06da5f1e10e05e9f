import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createContext } from '../../../src-engine/core/work.ts';
import type { BacktestPlan } from '../../../src-engine/evaluation/backtest/plan.ts';
import { runBacktest } from '../../../src-engine/evaluation/backtest/run.ts';
import { scoreBacktest } from '../../../src-engine/evaluation/backtest/score.ts';
import { prepareHistory } from '../../../src-engine/market/prepare-history.ts';
import { findModel } from '../../../src-engine/models/registry.ts';
import { readSeries } from '../../../src-engine/reading/read-series.ts';
import { forecastTask } from '../../../src-engine/tasks/forecast.ts';
import { fileSource } from '../../../src-main/jobs/file-source.ts';
import { hasMarketData, marketFile } from '../../support/market-data.ts';

const seriesOf = (name: string) => readSeries([fileSource(marketFile('series', name))], {}).series;

async function scoresOf(name: string, models: string[], plan: Partial<BacktestPlan>) {
  const { history } = prepareHistory(seriesOf(`${name}.csv.gz`));
  const contestants = models.map((model) => ({ model: findModel(model) }));
  const usual: BacktestPlan = {
    step: 'day',
    window: { kind: 'rolling', days: 1000 },
    horizons: [1],
    levels: [],
    drawCount: 0,
  };
  return scoreBacktest(await runBacktest(history, contestants, { ...usual, ...plan }, createContext('1')), '1');
}

describe.skipIf(!hasMarketData)('on real market files', () => {
  test("HAR and log-HAR have the losses known for Bollerslev, Patton and Quaedvlieg's data, within 1%", async () => {
    const [har, logHar] = (await scoresOf('bpq_sp500_rv_1997_2013', ['har', 'log-har'], { refitEvery: 1 })).horizons[0]
      .models;
    const ratios = [har.mse / 3.219, har.qlike / 0.1398, logHar.mse / har.mse / 0.79, logHar.qlike / har.qlike / 0.893];
    for (const ratio of ratios) expect(Math.abs(ratio - 1)).toBeLessThan(0.01);
  });

  test.each(['oxfordman_spx_2000_2019', 'spx_15min_2008_2020'])(
    "one-day value at risk passes Kupiec's test on %s",
    async (name) => {
      const { risk } = await scoresOf(name, ['log-har'], {
        refitEvery: 22,
        drawCount: 500,
        risk: { horizon: 1, levels: [95, 99] },
      });
      expect(risk.map(({ kupiec }) => kupiec.p > 0.01)).toEqual([true, true]);
    },
  );

  test.each(hasMarketData ? readdirSync(marketFile('series')) : ['none'])('%s can be forecast', async (name) => {
    const series = seriesOf(name);
    // Six days are too few for the cheapest model.
    const input = forecastTask.input.parse({ model: name.includes('kibot') ? 'harris' : 'ewma', draws: 500 });
    const { summary } = await forecastTask.run(
      input,
      { datasets: { series: [{ name, series }] }, files: [], earlierRuns: [] },
      createContext('1'),
    );
    for (const { median, bands } of [...summary.steps, ...(summary.price?.steps ?? [])]) {
      expect([bands[1].lower <= median, median < bands[1].upper]).toEqual([true, true]);
    }
    expect(summary.price !== null).toBe(series.columns.close !== undefined);
  });
});
