import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createContext } from '../../../src-engine/core/work.ts';
import type { ByteSource } from '../../../src-engine/market/series.ts';
import { readSeries } from '../../../src-engine/reading/read-series.ts';
import { backtestTask } from '../../../src-engine/tasks/backtest.ts';
import { fitTask } from '../../../src-engine/tasks/fit.ts';
import { forecastTask } from '../../../src-engine/tasks/forecast.ts';
import { summariseReading } from '../../../src-engine/tasks/inspect.ts';
import type { Task } from '../../../src-engine/tasks/task.ts';
import { fileSource } from '../../../src-main/jobs/file-source.ts';
import { barLines, dayBars, joinBars, withPrices } from '../../support/daily-bars.ts';
import { marketFile } from '../../support/market-data.ts';
import { sourceOf } from '../../support/tables.ts';

async function run<Input, Summary>(task: Task<Input, Summary>, file: ByteSource, input = {}, reading = {}) {
  const { series } = readSeries([file], reading);
  const resources = { datasets: { series: [{ name: 'X', series }] }, files: [], earlierRuns: [] };
  return task.run(task.input.parse(input), resources, createContext('1'));
}

const bars = dayBars({ days: 500 });

test.each([1e-3, 1e3])('a level that crosses zero is forecast in its own points, of size %d', async (unit) => {
  const levels = bars.map((bar) =>
    withPrices(bar, (price) => unit * 100 * Math.log(price / bars[490].close) - unit * 10),
  );
  const input = { horizon: 5, draws: 2000, position: 1000 };
  const [plain, { summary, report }] = await Promise.all(
    [barLines(bars, 8), barLines(levels, 10)].map((lines) => run(forecastTask, sourceOf(lines), input)),
  );
  expect(summary.terms[4].forecast / unit / plain.summary.terms[4].forecast).toBeCloseTo(1, 1);
  expect(
    summary.risk[1].valueAtRisk / unit / (-100 * Math.log1p(-plain.summary.risk[1].valueAtRisk / 100)),
  ).toBeCloseTo(1, 1);
  expect(summary.position?.risk[1].valueAtRisk).toBeCloseTo(1000 * summary.risk[1].valueAtRisk, 6);
  expect(Math.abs((summary.price?.steps[0].median ?? NaN) - levels[499].close)).toBeLessThan(0.3 * unit);
  expect([summary.unit, report.headline]).toEqual([
    expect.stringContaining('in points'),
    expect.stringContaining('points of volatility'),
  ]);
  expect(JSON.stringify(report.sections)).not.toMatch(/% a year|%²|\(%\)/);
});

test('monthly rows are forecast, fitted and tested in months, with the warnings of the reader', async () => {
  const months = barLines(joinBars(dayBars({ days: 4000, overnight: 0 }), (date) => date.slice(0, 7), 0));
  const file = sourceOf([...months, 'Source: a vendor']);
  const forecast = await run(forecastTask, file, { horizon: 3, draws: 500 });
  const fit = await run(fitTask, file, { model: 'garch' });
  const backtest = await run(backtestTask, file, { models: ['ewma', 'log-har'], window: 150, horizons: [1] });
  // 190 squared monthly returns tell a volatility to 5%, and the latest months move it by as much again.
  expect(Math.abs(forecast.summary.terms[2].forecast / 20 - 1)).toBeLessThan(0.2);
  expect(forecast.report.headline).toContain('3 months');
  for (const { report, summary } of [forecast, fit, backtest]) {
    expect(JSON.stringify([report.headline, report.sections.map(({ title }) => title)])).not.toMatch(/\bdays?\b/i);
    expect(summary.warnings.join()).toContain('Skipped 1 row');
  }
});

interface Case {
  file: string;
  kind: string;
  command: string[];
  figure?: string;
  value?: number | string;
  twin?: Pick<Case, 'file' | 'command'>;
  within: number;
  says?: string;
  orSays?: string;
}

const caseList = marketFile('..', 'cases', 'cases.json');
const cases: Case[] = existsSync(caseList) ? JSON.parse(readFileSync(caseList, 'utf8')) : [];

describe.skipIf(cases.length === 0)('the collected files with a known right answer', () => {
  const outcomes = new Map<string, Promise<{ warnings: string[] }>>();

  async function perform({ file, command: [task, flag, value] }: Pick<Case, 'file' | 'command'>) {
    const source = fileSource(marketFile('..', 'cases', file));
    if (task === 'inspect') return summariseReading(readSeries([source]));
    // log-HAR stands in for the default model, which takes ten times as long and is misled by the same defects.
    const option = flag ? { [flag.slice(2)]: value } : {};
    const [input, reading] = flag === '--model' ? [option, {}] : [{}, option];
    return (await run(forecastTask, source, { model: 'log-har', ...input, horizon: 1, draws: 2000 }, reading)).summary;
  }

  async function outcomeOf(asked: Pick<Case, 'file' | 'command'>, path = '') {
    const key = [asked.file, ...asked.command].join();
    const summary = await (outcomes.get(key) ?? outcomes.set(key, perform(asked)).get(key));
    const figure = path.split('.').reduce<unknown>((part, name) => (part as Record<string, unknown>)?.[name], summary);
    return { figure, warnings: summary?.warnings.join('\n') ?? '' };
  }

  test.each(cases.filter(({ kind }) => kind !== 'model'))('$file', async (one) => {
    const { figure, warnings } = await outcomeOf(one, one.figure);
    const right = one.twin ? (await outcomeOf(one.twin, one.figure)).figure : one.value;
    const isRight = figure === right || Math.abs(Number(figure) / Number(right) - 1) <= one.within;
    if (one.orSays && !isRight) expect(warnings).toMatch(new RegExp(one.orSays));
    else expect(isRight, `${figure} for ${right}`).toBe(true);
    if (one.says) expect(warnings).toMatch(new RegExp(one.says));
  });
});
