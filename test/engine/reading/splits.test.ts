import { describe, expect, test } from 'vitest';
import { type Bar, columnOf, csvOf, makeBars, read, spell } from '../../support/tables.ts';
import { expectNear } from './near.ts';

const bars = makeBars({ days: 120 });
const closes = columnOf(bars, 'close');
const day = ({ time }: Bar) => spell(time, '%Y-%m-%d');

describe('splits', () => {
  const scaled = (factor: (row: number) => number) =>
    bars.map((bar, row) => ({
      ...bar,
      ...Object.fromEntries((['open', 'high', 'low', 'close'] as const).map((name) => [name, bar[name] * factor(row)])),
    }));

  test.each([
    [2, '2-for-1'],
    [1.5, '3-for-2'],
    [0.1, '1-for-10'],
  ])('a ratio of %d is flagged, and adjusted on request', (ratio, terms) => {
    const text = csvOf(scaled((row) => (row < 50 ? ratio : 1)));
    const flagged = read(text);
    expect(flagged.splits).toEqual([{ date: day(bars[50]), ratio, adjusted: false }]);
    expect(flagged.warnings.join()).toContain(terms);
    expectNear(read(text, { adjustSplits: true }).series.columns.low, columnOf(bars, 'low'));
  });

  test('one bad price and a crash are no splits', () => {
    expect(read(csvOf(scaled((row) => (row === 50 ? 0.5 : 1)))).splits).toEqual([]);
    expect(read(csvOf(scaled((row) => (row < 50 ? 1.72 : 1)))).splits).toEqual([]);
  });

  test('an adjusted close takes the rest of its bar along', () => {
    const lines = scaled((row) => (row < 50 ? 2 : 1)).map((bar, row) =>
      [day(bar), bar.open, bar.high, bar.low, bar.close, closes[row]].join(),
    );
    lines.unshift('Date,Open,High,Low,Close,Adj Close');
    expect(read(lines).warnings).toEqual([]);
    expect(read(lines).series.columns.adjustment?.[50]).toBeCloseTo(0.5, 6);
    expectNear(read(lines, { column: 'Adj Close' }).series.columns.high, columnOf(bars, 'high'));
  });
});
