// The tables of forecasts of the variance that is measured while the market is open.

import { formatCount, formatFixed } from '../../src-engine/core/wording/numbers.ts';
import type { BacktestPlan } from '../../src-engine/evaluation/backtest/plan.ts';
import type { Backtest } from '../../src-engine/evaluation/backtest/run.ts';
import { comparedRecords } from '../../src-engine/evaluation/backtest/score.ts';
import { models } from '../../src-engine/models/registry.ts';
import { asRatios, backtestOf, coverageTable, HORIZONS, lossRatios, markdownTable, medians } from './scoring.ts';
import { type BenchSeries, EVERY_MODEL_SERIES, historyOfFile, INDICES, SERIES } from './series.ts';

const BENCHMARK = 'log-har';
const MEMBERS = ['auto', 'rough', 'multiscale'];
const SLOT_PLAN: Partial<BacktestPlan> = {
  step: '15m',
  window: { kind: 'rolling', days: 160 },
  testDays: 40,
  horizons: [1, 4, 26],
};

const nameOf = ({ name, developed }: BenchSeries) => name + (developed ? ' †' : '');
const together = (ratios: number[]) => asRatios(ratios).join(' / ');

export async function openHoursTables(): Promise<string> {
  const results = [];
  for (const series of SERIES) {
    const isIndex = INDICES.includes(series.name);
    const backtest = await backtestOf(historyOfFile(series), [...(isIndex ? MEMBERS : ['auto']), BENCHMARK]);
    results.push({ series, isIndex, backtest });
  }
  const indices = results.filter(({ isIndex }) => isIndex).map(({ backtest }) => backtest);
  const horizons = HORIZONS.map((horizon) => formatCount(horizon, 'day'));
  const ofMembers = MEMBERS.map((model) => [
    `\`${model}\``,
    ...asRatios(medians(indices.map((one) => lossRatios(one, model, BENCHMARK)))),
  ]);
  const ofSeries = results.map(({ series, backtest }) => [
    nameOf(series),
    formatFixed(backtest.loss.length),
    ...asRatios(lossRatios(backtest, 'auto', BENCHMARK)),
  ]);
  return [
    markdownTable([`Median of ${indices.length} indices, over log-HAR`, ...horizons], ofMembers),
    'The bands of `auto`, pooled over those indices:',
    coverageTable(indices),
    markdownTable(['`auto` over log-HAR', 'Origins', ...horizons], ofSeries),
  ].join('\n\n');
}

export async function everyModelTable(): Promise<string> {
  const columns: Backtest[] = [];
  for (const series of EVERY_MODEL_SERIES) {
    const names = models
      .filter(({ steps, name }) => steps.includes(series.step) && name !== 'log-har-x')
      .map(({ name }) => name);
    columns.push(
      await backtestOf(historyOfFile(series), names, { ...(series.step === '15m' && SLOT_PLAN), drawCount: 0 }),
    );
  }
  const ran = (backtest: Backtest, model: string) => comparedRecords(backtest).some(({ name }) => name === model);
  const rows = models
    .filter(({ name }) => name !== BENCHMARK && columns.some((backtest) => ran(backtest, name)))
    .map(({ name }) => [
      `\`${name}\``,
      ...columns.map((backtest) => (ran(backtest, name) ? together(lossRatios(backtest, name, BENCHMARK)) : '')),
    ]);
  return markdownTable(['Over log-HAR', ...EVERY_MODEL_SERIES.map(nameOf)], rows);
}
