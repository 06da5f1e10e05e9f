import { describe, expect, test } from 'vitest';
import { createContext } from '../../../src-engine/core/work.ts';
import type { ByteSource } from '../../../src-engine/market/series.ts';
import { importTask } from '../../../src-engine/tasks/import.ts';
import { inspectTask } from '../../../src-engine/tasks/inspect.ts';
import type { TaskResources } from '../../../src-engine/tasks/task.ts';
import { type Bar, columnOf, csvOf, linesOf, makeBars, onClock, sourceOf } from '../../support/tables.ts';

const bars = makeBars({ minutes: 30, days: 20 });
const file = (rows: Bar[], name?: string) => sourceOf(csvOf(rows), name);
const times = (factor: number) => (bar: Bar) => ({
  ...bar,
  open: bar.open * factor,
  high: bar.high * factor,
  low: bar.low * factor,
  close: bar.close * factor,
});

async function runImport(files: ByteSource[], dataset: TaskResources['dataset'] = null, reading = {}) {
  const output = await importTask.run(
    importTask.input.parse({ reading }),
    { files, datasets: dataset ? { series: [dataset] } : {}, earlierRuns: [] },
    createContext('test'),
  );
  if (!output.dataset) throw new Error('The import gave no data set.');
  return { ...output, dataset: output.dataset };
}

test('inspect shows the raw lines, the first rows and a figure, and stores nothing', async () => {
  const output = await inspectTask.run(
    inspectTask.input.parse({}),
    { files: [file(bars)], datasets: {}, earlierRuns: [] },
    createContext('test'),
  );
  expect(output.dataset).toBeUndefined();
  expect(output.summary).toMatchObject({
    rows: 260,
    first: '2021-02-22 09:30:00',
    lastValue: bars[259].close,
    valueColumn: 'Close',
  });
  expect(output.summary.rawLines[0]).toEqual({ line: 1, text: 'Date,Open,High,Low,Close,Volume' });
  expect(output.report.headline).toBe('Found 260 rows of 30-minute bars from 2021-02-22 to 2021-03-19.');
  expect(output.report.sections[0].blocks.map(({ kind }) => kind)).toEqual(['facts', 'table', 'figure']);
});

describe('several files', () => {
  test('make one data set, in any order and layout', async () => {
    const german = sourceOf(['Datum;Schluss;Hoch;Tief', ...linesOf(bars.slice(0, 150), '%d.%m.%Y %H:%M;{c};{h};{l}')]);
    const { dataset, summary } = await runImport([file(bars.slice(130), 'xyz.csv.gz'), german]);
    expect(summary).toMatchObject({ name: 'xyz', rows: 280, duplicates: 20, datasetRows: 260 });
    expect([dataset.series.time, dataset.series.columns.close]).toEqual([
      columnOf(bars, 'time'),
      columnOf(bars, 'close'),
    ]);
  });

  test('are refused if they are different instruments or spacings', async () => {
    await expect(runImport([file(bars), file(bars.map(times(3)))])).rejects.toThrow(/3.00 times as large/);
    await expect(runImport([file(bars), file(makeBars())])).rejects.toThrow(/30-minute rows, but .* daily rows/);
  });
});

describe('appending', () => {
  const existing = async (rows = bars.slice(0, 200), reading = {}) =>
    (await runImport([file(rows)], null, reading)).dataset;

  test('merges the overlap in favour of the new rows, and leaves the old version as it was', async () => {
    const dataset = await existing([...bars.slice(0, 199), { ...bars[199], close: bars[199].low }]);
    const before = structuredClone(dataset);
    const { dataset: merged, summary } = await runImport([file(bars.slice(180))], dataset);
    expect(merged.series).toEqual((await existing(bars)).series);
    expect(summary).toMatchObject({ added: 60, datasetRows: 260, warnings: [] });
    expect(dataset).toEqual(before);
  });

  test("brings another vendor's clock and stamps to the data set's", async () => {
    const lines = bars.slice(182).map((bar) => [bar.time + 1_800_000, bar.open, bar.high, bar.low, bar.close].join());
    const { series } = (await runImport([sourceOf(lines)], await existing())).dataset;
    expect([series.time, series.columns.close]).toEqual([columnOf(bars, 'time'), columnOf(bars, 'close')]);
  });

  test('reads a few rows by the date order and clock of the data set', async () => {
    const write = (rows: Bar[]) =>
      sourceOf(
        linesOf(
          rows.map((bar) => ({ ...bar, local: onClock(bar.time, 'America/Chicago') })),
          '%m/%d/%Y %H:%M,{c}',
        ),
      );
    const { dataset } = await runImport([write(bars.slice(0, 81))]);
    for (const end of [82, 85]) {
      const { series } = (await runImport([write(bars.slice(81, end))], dataset)).dataset;
      expect(series.time).toEqual(columnOf(bars.slice(0, end), 'time'));
    }
  });

  test('keeps adjusting for splits', async () => {
    const written = bars.map((bar, row) => times(row < 65 ? 6 : row < 221 ? 3 : 1)(bar));
    const dataset = await existing(written.slice(0, 200), { adjustSplits: true });
    const { series } = (await runImport([file(written)], dataset)).dataset;
    series.columns.close?.forEach((close, row) => expect(close).toBeCloseTo(bars[row].close, 8));
  });

  test('refuses other kinds, spacings, symbols and values, and warns of another level', async () => {
    const dataset = await existing();
    const closes = sourceOf(linesOf(bars.slice(200), '%Y-%m-%d %H:%M,{c}'));
    await expect(runImport([closes], dataset)).rejects.toThrow(/the new rows are closing prices/);
    await expect(runImport([file(makeBars({ minutes: 5, days: 2 }))], dataset)).rejects.toThrow(/5-minute/);
    await expect(runImport([file(bars.map((bar, row) => times(2 + (row % 7) / 10)(bar)))], dataset)).rejects.toThrow(
      /disagrees/,
    );
    const named = (symbol: string) => sourceOf(['Symbol,Date,Close', ...linesOf(bars, `${symbol},%Y-%m-%d %H:%M,{c}`)]);
    await expect(runImport([named('BBB')], (await runImport([named('AAA')])).dataset)).rejects.toThrow(
      /"AAA", but .* "BBB"/,
    );
    const { summary } = await runImport([file(bars.slice(200).map(times(100)))], dataset);
    expect(summary.warnings.join()).toContain('same instrument and unit');
  });
});
