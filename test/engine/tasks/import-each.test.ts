import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { formatInstant } from '../../../src-engine/core/wording/instants.ts';
import { createContext } from '../../../src-engine/core/work.ts';
import { closeOf } from '../../../src-engine/market/outside/closing-times.ts';
import { memorySource } from '../../../src-engine/reading/files/chunks.ts';
import { symbolInName } from '../../../src-engine/reading/panel/file-names.ts';
import { importEachTask } from '../../../src-engine/tasks/many/import-each.ts';
import { madeUpPanel, stackedCsv } from '../../support/panel.ts';
import { dailyCsv } from '../../support/stock.ts';

const DAYS = 120;
const panel = madeUpPanel(['AAA', 'LOW', 'C'], DAYS);
const dates = Array.from(panel[0].series.time, (date) => formatInstant(date, 'date'));
const encode = (text: string) => new TextEncoder().encode(text);

async function importEach(files: Record<string, string | Uint8Array>, member = [], reading = {}) {
  const sources = Object.entries(files).map(([name, content]) =>
    memorySource(name, typeof content === 'string' ? encode(content) : content),
  );
  const resources = { files: sources, datasets: { member }, earlierRuns: [] };
  return importEachTask.run({ reading, append: true }, resources, createContext('1'));
}

function expectPanel(members, factors = {}) {
  expect(members.map(({ name }) => name).sort()).toEqual(['AAA', 'C', 'LOW']);
  for (const { name, series } of panel) {
    const read = members.find((member) => member.name === name).series;
    expect(read.time).toEqual(series.time);
    read.columns.close.forEach((close, row) =>
      expect(close).toBeCloseTo(series.columns.close[row] * (factors[name] ?? 1), 3),
    );
  }
}

const [header, ...stacked] = stackedCsv(panel).split('\n');
const byDate = [...stacked].sort((one, other) => one.split(',')[1].localeCompare(other.split(',')[1]));
const fileEach = Object.fromEntries(panel.map(({ name, series }) => [`${name}.csv`, dailyCsv(series)]));
const wide = (heads: string[][], cellsAt: (row: number) => unknown[]) =>
  [...heads, ...dates.map((date, row) => [date, ...cellsAt(row)])].join('\n');
const fields = ['Close', 'High', 'Low', 'Open'];
const pairs = fields.flatMap((field) => panel.map((member) => ({ field, ...member })));

describe('each layout gives one data set a symbol', () => {
  test.each(
    Object.entries({
      stacked: { 'panel.csv': stackedCsv(panel) },
      'stacked by date, with a footer': { 'panel.csv': [header, ...byDate, 'Source: a vendor'].join('\r\n') },
      'stacked under an unknown heading': { 'panel.csv': [header.replace('symbol', 'Name'), ...stacked].join('\n') },
      wide: {
        'panel.csv': wide([['Date', 'AAA', 'LOW', 'C']], (row) => panel.map(({ series }) => series.columns.close[row])),
      },
      "Yahoo's header rows": {
        'panel.csv': wide(
          [
            ['Price', ...pairs.map(({ field }) => field)],
            ['Ticker', ...pairs.map(({ name }) => name)],
            ['Date', ...pairs.map(() => '')],
          ],
          (row) => pairs.map(({ field, series }) => series.columns[field.toLowerCase()][row]),
        ),
      },
      'a file each': fileEach,
      'a zip': {
        'all.zip': zipSync(
          Object.fromEntries(Object.entries(fileEach).map(([name, text]) => [`us/${name}`, encode(text)])),
        ),
      },
      'panels of two periods': { 'a.csv': stackedCsv(panel, 0, 70), 'b.csv': stackedCsv(panel, 65) },
    }),
  )('%s', async (layout, files) => {
    const { members, summary } = await importEach(files);
    expect(summary.failures).toEqual([]);
    expectPanel(members);
    expect(members.map(({ series }) => series.kind)).toEqual(new Array(3).fill(layout === 'wide' ? 'closes' : 'bars'));
  });
});

test('parts of one series join, by their names or by following on', async () => {
  const [head, ...rows] = fileEach['AAA.csv'].split('\n');
  const [early, late] = [rows.slice(0, 60), rows.slice(60)].map((part) => [head, ...part].join('\n'));
  const { 'AAA.csv': whole, ...others } = fileEach;
  expectPanel((await importEach({ 'AAA_2015-01.csv': early, 'AAA_2015-04.csv': late, ...others })).members);
  const { summary } = await importEach({ 'old.csv': early, 'new.csv': late });
  expect(summary.datasets).toMatchObject([{ rows: DAYS }]);
  const numbered = await importEach({ 'fund_2001.csv': whole, 'fund_2002.csv': fileEach['C.csv'] });
  expect(numbered.members.map(({ name }) => name)).toEqual(['fund_2001', 'fund_2002']);
});

test('a name gives its symbol', () => {
  const names = ['IBM (1).csv', 'IBM_2024-01-30.csv.gz', '2020.HK.csv', 'us/BRK-B.csv', 'EURUSD_part2.txt'];
  expect(names.map(symbolInName)).toEqual(['IBM', 'IBM', '2020.HK', 'BRK-B', 'EURUSD']);
});

test('a bad symbol is a row with its reason, and lines are counted in the panel', async () => {
  const lines = [header, ...stacked, ...dates.slice(0, 3).map((date) => `BAD,${date},n/a,n/a,n/a,n/a`)];
  lines[200] = lines[200].replace(/[\d.]+$/, 'oops');
  const { summary } = await importEach({ 'panel.csv': lines.join('\n'), 'notes.csv': 'Nothing here' });
  expect(summary.failures.map(({ symbol }) => symbol)).toEqual(['BAD', 'notes']);
  expect(summary.datasets[1]).toMatchObject({ name: 'LOW', rows: DAYS - 1 });
  expect(summary.datasets[1].warnings.join()).toContain('line 201');
});

test('a list of events among the files stays whole', async () => {
  const events = ['symbol,earnings date,eps', ...panel.map(({ name }, i) => `${name},${dates[30 + i]},1.${i}5`)].join(
    '\n',
  );
  const { summary } = await importEach({ ...fileEach, 'earnings.csv': events });
  expect(summary.datasets.at(-1)).toMatchObject({ name: 'earnings', holds: 'events', rows: 3 });
});

describe("tomorrow's files", async () => {
  const { members: stored } = await importEach({ 'panel.csv': stackedCsv(panel, 0, DAYS - 1) });

  test('append to each, even as one row a symbol', async () => {
    const { members, summary } = await importEach({ 'next.csv': stackedCsv(panel, DAYS - 1) }, stored);
    expectPanel(members);
    expect(summary.datasets.map(({ added }) => added)).toEqual([1, 1, 1]);
  });

  test('rescale a history that was re-adjusted for a split or a payout', async () => {
    const factors = { AAA: 0.25, LOW: 0.994 };
    const { members, report } = await importEach({ 'next.csv': stackedCsv(panel, DAYS - 4, DAYS, factors) }, stored);
    expectPanel(members, factors);
    expect(report.warnings).toEqual([
      expect.stringMatching(/^AAA: .* split.* by 0\.2500/),
      expect.stringMatching(/^LOW: .* payout.* by 0\.9940/),
    ]);
    const again = await importEach({ 'same.csv': stackedCsv(panel, DAYS - 2, DAYS, factors) }, members);
    expect(again.report.warnings).toEqual([]);
  });

  test.each([{}, { AAA: 0.25 }])('give a long series all its rows, rescaled by %o', async (factors) => {
    const long = madeUpPanel(['AAA', 'C'], 450);
    const { members: before } = await importEach({ 'panel.csv': stackedCsv(long, 0, 448) });
    const { members, summary } = await importEach({ 'next.csv': stackedCsv(long, 444, 450, factors) }, before);
    const { members: whole } = await importEach({ 'panel.csv': stackedCsv(long, 0, 450, factors) });
    expect(summary.datasets.map(({ rows, added }) => [rows, added])).toEqual(new Array(2).fill([450, 2]));
    members.forEach(({ series }, i) => {
      expect(series.time).toEqual(whole[i].series.time);
      series.columns.low.forEach((low, row) => expect(low).toBeCloseTo(whole[i].series.columns.low[row], 3));
    });
  });

  test('are refused for a symbol whose prices are those of another', async () => {
    const swapped = [{ ...panel[1], name: 'AAA' }, panel[2]];
    const { summary } = await importEach({ 'next.csv': stackedCsv(swapped, DAYS - 6) }, stored);
    expect(summary.failures).toMatchObject([{ symbol: 'AAA', message: expect.stringContaining('disagrees') }]);
    expect(summary.datasets).toMatchObject([{ name: 'C', added: 1 }]);
  });

  test("leave the time of the market's close as it was", async () => {
    const {
      members: [london],
    } = await importEach({ 'a.csv': stackedCsv(panel, 0, 100) }, [], { calendar: 'london' });
    const {
      members: [longer],
    } = await importEach({ 'b.csv': stackedCsv(panel, 100) }, [london]);
    expect(closeOf(longer.series)).toEqual({ zone: 'Europe/London', minutes: 990 });
  });
});
