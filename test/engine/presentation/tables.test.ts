import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatCell } from '../../../src-engine/presentation/cells.ts';
import { csvLines, figureAsTable } from '../../../src-engine/presentation/csv.ts';
import { describeSettings } from '../../../src-engine/presentation/settings.ts';
import type { Table, TableColumn } from '../../../src-engine/core/report.ts';
import { dailyFigure, lineOf } from '../../support/figures.ts';

const AFTERNOON = Date.UTC(2021, 6, 1, 19, 45, 30);

function tableOf(values: TableColumn['values'], notes: Partial<TableColumn> = {}): Table {
  const columns = [{ key: 'key', label: 'Label', values, ...notes }];
  return { kind: 'table', id: 'table', title: 'Table', zone: 'America/New_York', columns };
}
const csvOf = (table: Table) => [...csvLines(table)].join('');

test.each<[number, Partial<TableColumn>, string]>([
  [1234.567, {}, '1,235'],
  [0.5, { decimals: 2 }, '0.50'],
  [12_000.4, { format: 'integer' }, '12,000'],
  [89.94, { format: 'percent' }, '89.9%'],
  [0.0004, { format: 'probability' }, '< 0.001'],
  [0.05, { format: 'probability' }, '0.050'],
  [AFTERNOON, { format: 'dateTime' }, '2021-07-01 15:45'],
  [NaN, { format: 'percent' }, ''],
])('the cell %d with %o reads "%s"', (value, notes, text) => {
  const table = tableOf(Float64Array.of(value), notes);
  expect(formatCell(table, table.columns[0], 0)).toBe(text);
});

describe('CSV', () => {
  test('numbers read back exactly, across pieces', () => {
    const values = Float64Array.from(fc.sample(fc.double({ noNaN: true }), { seed: 1, numRuns: 4500 }), (x) => x + 0);
    expect(
      Float64Array.from(
        csvOf(tableOf(values, { decimals: 1 }))
          .split('\n')
          .slice(1, -1),
        Number,
      ),
    ).toEqual(values);
  });

  test("times are to the second on the table's clock, and NaN is empty", () => {
    expect(csvOf(tableOf(Float64Array.of(AFTERNOON, NaN), { format: 'dateTime' }))).toBe(
      'key\n2021-07-01 15:45:30\n\n',
    );
  });

  test.each([
    ['a, "b"\nc', '"a, ""b""\nc"'],
    ['=1+1', "'=1+1"],
    [' @SUM(A1)', "' @SUM(A1)"],
    ['-2+3', "'-2+3"],
    ['x;=1+1', '"x;=1+1"'],
    ['-0.4', '-0.4'],
  ])('the text %j is written as %j, in a cell and in a heading', (text, written) => {
    expect(csvOf(tableOf([text], { key: text }))).toBe(`${written}\n${written}\n`);
  });

  test('a figure gives a column for each series and two for each band', () => {
    const band = { mark: 'band', name: '90%', lower: Float64Array.of(1), upper: Float64Array.of(3) } as const;
    expect(csvOf(figureAsTable(dailyFigure(band, lineOf([2], 'Mean'))))).toBe(
      'date,Volatility (%): 90% lower,Volatility (%): 90% upper,Volatility (%): Mean\n2020-01-01,1,3,2\n',
    );
  });
});

test("a run's settings read as names and values, however deep they lie", () => {
  const input = { model: 'harris', levels: [50, 90], step: undefined, options: { chains: 2, atoms: [[1, 0]] } };
  expect(describeSettings(input)).toBe('model = harris; levels = 50, 90; options.chains = 2; options.atoms.0 = 1, 0');
  expect(describeSettings({ options: {} })).toBe('The defaults');
});
