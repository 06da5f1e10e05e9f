// Backtest speed and accuracy. `node bench/backtest.ts [speed] [accuracy] [risk] [MODEL...]`; with no part named, all run.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatInstant } from '../src-engine/core/wording/instants.ts';
import { models } from '../src-engine/models/registry.ts';
import type { BacktestSummary } from '../src-engine/tasks/backtest.ts';
import { dailySeries } from '../test/support/daily-data.ts';
import { hasMarketData, marketFile, runTask, timed } from './support.ts';

const words = process.argv.slice(2);
const named = words.filter((word) => !['speed', 'accuracy', 'risk'].includes(word));
const wants = (part: string) => words.length === named.length || words.includes(part);

async function backtest(file: string, input: Record<string, unknown>): Promise<BacktestSummary> {
  return (await runTask<BacktestSummary>('backtest', { window: 1000, ...input }, { file, workers: 2 })).summary;
}

async function speed(): Promise<void> {
  const { time, columns } = dailySeries({ days: 5000, leverage: -0.5 });
  const rows = Array.from(time, (date, day) => [
    formatInstant(date, 'date'),
    columns.realizedVariance?.[day],
    columns.close?.[day],
  ]);
  const folder = mkdtempSync(join(tmpdir(), 'volscope-bench-'));
  try {
    const file = join(folder, 'realized.csv');
    writeFileSync(file, ['date,rv5,close_price', ...rows].join('\n'));
    const { value, seconds } = await timed(() => backtest(file, { models: ['har', 'log-har', 'garch', 'ewma'] }));
    const horizons = value.horizons.map(({ horizon }) => horizon).join(', ');
    const work = `${value.horizons[0].origins} origins of the four baselines at ${horizons} days, with bands and ${value.risk.length} VaR tests`;
    console.log(`${work}: ${seconds.toFixed(1)} s from file to report (target 10 s)`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function accuracy(): Promise<void> {
  const file = marketFile('series', 'bpq_sp500_rv_1997_2013.csv.gz');
  const [har, logHar] = (await backtest(file, { models: ['har', 'log-har'], horizons: [1], refit: 1 })).horizons[0]
    .models;
  console.log(`HAR: MSE ${har.mse.toFixed(4)} (target 3.219), QLIKE ${har.qlike.toFixed(4)} (target 0.1398)`);
  const [mse, qlike] = [logHar.mse / har.mse, logHar.qlike / har.qlike].map((ratio) => ratio.toFixed(3));
  console.log(`log-HAR over HAR: MSE ${mse} (target 0.790), QLIKE ${qlike} (target 0.893)`);
}

async function risk(): Promise<void> {
  for (const name of ['oxfordman_spx_2000_2019', 'spx_15min_2008_2020']) {
    const input = { models: named.length > 0 ? named : [models[0].name, 'log-har'], horizons: [1] };
    for (const score of (await backtest(marketFile('series', `${name}.csv.gz`), input)).risk) {
      console.log(
        `${name}, ${score.model}, ${100 - score.level}% VaR: ${score.breaches} of ${score.origins} (${score.breachRate.toFixed(2)}%), ` +
          `Kupiec p ${score.kupiec.p.toFixed(3)} (target above 0.01), Christoffersen p ${score.christoffersen.p.toFixed(3)}, ` +
          `loss over ES ${score.shortfallRatio.toFixed(2)} (p ${score.shortfall.p.toFixed(3)})`,
      );
    }
  }
}

if (wants('speed')) await speed();
if (hasMarketData && wants('accuracy')) await accuracy();
if (hasMarketData && wants('risk')) await risk();
