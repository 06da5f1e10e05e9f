import { describe, expect, test } from 'vitest';
import type { Report } from '../../../src-engine/core/report.ts';
import { createContext } from '../../../src-engine/core/work.ts';
import type { MarketSeries } from '../../../src-engine/market/series.ts';
import { csvLines } from '../../../src-engine/presentation/csv.ts';
import { exampleTask } from '../../../src-engine/tasks/example.ts';
import { measuresTask } from '../../../src-engine/tasks/measures.ts';
import { asTrades, changePrices, keepRows, madeUpBars } from '../../support/bars.ts';
import { dailySeries } from '../../support/daily-data.ts';

const nothing = { datasets: {}, files: [], earlierRuns: [] };

async function measure(series: MarketSeries, input = {}) {
  const resources = { ...nothing, datasets: { series: [{ name: 'made up', series }] } };
  const result = await measuresTask.run(measuresTask.input.parse(input), resources, createContext('1'));
  const csv = [...csvLines(result.exports?.[0] ?? expect.unreachable())].join('').trim().split('\n');
  return { ...result, csv };
}

function expectWellFormed(report: Report) {
  const blocks = report.sections.flatMap((section) => section.blocks);
  const ids = blocks.flatMap((block) => ('id' in block ? block.id : []));
  expect(new Set(ids).size).toBe(ids.length);
  expect(JSON.stringify(report, (_, value) => (value instanceof Float64Array ? 0 : value))).not.toMatch(
    /NaN|undefined|∞/,
  );
  for (const block of blocks) {
    if (block.kind === 'table') expect(new Set(block.columns.map(({ values }) => values.length)).size).toBe(1);
    if (block.kind !== 'figure') continue;
    expect(block.panels.length).toBeGreaterThan(0);
    for (const series of block.panels.flatMap((panel) => panel.series)) {
      expect(('values' in series ? series.values : series.lower).length).toBe(block.x.values.length);
    }
  }
}

describe('measures', () => {
  const truth = madeUpBars({ days: 70, jumpsPerDay: 0.2 });
  const priced = dailySeries({ days: 100 });
  const returns = priced.time.map((_, row) => Math.sin(row));

  test('give a row a day, and a Data view with the jumps marked', async () => {
    const { csv, summary, report } = await measure(truth.series);
    expect(csv).toHaveLength(71);
    expect(csv[0]).toBe(
      'date,rv,bv,rv_subsampled,medrv,rk,rq,rs_down,rs_up,rj,bns_z,bns_p,n,return,overnight,close,model_variance',
    );
    expect(csv[1]).toMatch(/^2021-01-04,\d/);
    expect(summary).toMatchObject({ days: 70, first: '2021-01-04', intervalSeconds: 300, warnings: [] });
    expect(summary.jumps.count).toBe(truth.jumps.length);
    expect(report.sections.map(({ title }) => title)).toEqual([
      'Overview',
      'Quality',
      'Intraday',
      'Pattern',
      'Measures',
      'Jumps',
      'Cleaning',
    ]);
    const figure = report.sections[0].blocks.find((block) => block.kind === 'figure');
    const marks = figure?.panels[1].series.find(({ name }) => name === 'Jump');
    expect(marks && 'values' in marks && Number.isFinite(marks.values[truth.jumps[0].day])).toBe(true);
  });

  test.each<[string, MarketSeries]>([
    ['minute bars', truth.series],
    ['hourly bars', madeUpBars({ days: 70, barMinutes: 60, hours: '09:00-16:00' }).series],
    ['trades', asTrades(madeUpBars({ days: 6 }).series)],
    ['four minutes of trades', asTrades(keepRows(truth.series, (_, row) => row < 4))],
    ['an hour of bars', keepRows(truth.series, (_, row) => row < 60)],
    ['one afternoon', keepRows(truth.series, (_, row) => row >= 300 && row < 390)],
    ['realized variance', priced],
    ['daily closes', { ...priced, kind: 'closes', columns: { close: priced.columns.close } }],
    ['returns without dates', { ...priced, kind: 'returns', dated: false, columns: { returns } }],
  ])('make a sound report of %s', async (_, series) => {
    const { report, csv } = await measure(series);
    expectWellFormed(report);
    expect(csv[0]).toMatch(series.dated ? /^date,rv,bv/ : /^day,rv,bv/);
    expect(Number(csv[1].split(',')[1])).toBeGreaterThanOrEqual(0);
  });

  test('warn of noise, of an interval that the data cannot give, of a split and of an unfinished day', async () => {
    const warningOf = async (series: MarketSeries, input = {}) => (await measure(series, input)).report.warnings.join();
    expect(await warningOf(madeUpBars({ days: 20, noise: 0.1 }).series)).toMatch(/bid-ask noise/);
    expect(await warningOf(madeUpBars({ days: 3, barMinutes: 15 }).series, { interval: '5m' })).toMatch(
      /15-minute returns are used/,
    );
    const split = changePrices(truth.series, (price, _, row) => (row < 3900 ? price : price / 2));
    expect(await warningOf(split)).toMatch(/2021-01-19 looks like an unadjusted 2-for-1 split/);
    expect(await warningOf(keepRows(truth.series, (_, row) => row < 500))).toMatch(/before the close of 2021-01-05/);
  });
});

describe('the example', () => {
  test('is flagged as simulated, repeats with its seed, and looks like a stock', async () => {
    const [first, second] = await Promise.all([0, 1].map(() => exampleTask.run({}, nothing, createContext('1'))));
    const { name, series } = first.dataset ?? expect.unreachable();
    expect([name, series.simulated]).toEqual([expect.stringMatching(/simulated/), true]);
    expect(series.columns.close?.join()).toBe(second.dataset?.series.columns.close?.join());
    const { open = [], high = [], low = [], close = [] } = series.columns;
    expect(
      series.time.every((_, i) => low[i] <= Math.min(open[i], close[i]) && high[i] >= Math.max(open[i], close[i])),
    ).toBe(true);
    const { summary, report } = await measure(series);
    expect(summary).toMatchObject({ days: 753, last: '2024-12-31', warnings: [], cleaning: { shortDays: 6 } });
    expect(Math.abs(Math.log(summary.meanVolatility / 20))).toBeLessThan(0.4);
    expect(summary.jumps.count).toBeGreaterThan(25);
    expect(report.headline).toMatch(/simulated/);
  });
});
