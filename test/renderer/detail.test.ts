import { expect, test } from 'vitest';
import { thinFigure } from '../../src-engine/presentation/thinning.ts';
import { pointsInView, windowAfterKey, withDetail } from '../../src-renderer/charts/detail.ts';
import { dailyFigure, lineOf, valuesOf, wave } from '../support/figures.ts';

const values = wave(50_000);
const whole = { ...dailyFigure(lineOf(values)), marker: { index: 40_000, label: 'Origin' } };
const overview = thinFigure(whole);

test('a zoom asks for a little more than it shows, and for nothing when it shows nearly all', () => {
  const { start, end } = pointsInView(overview, { from: 20_000, to: 21_000 }) ?? { start: NaN, end: NaN };
  expect([start <= 20_000, end > 21_000, end - start < 1400]).toEqual([true, true, true]);
  expect(pointsInView(overview, { from: -1, to: 49_000 })).toBeNull();
});

test('detail fills its stretch with every point and leaves the rest of the figure as it was', () => {
  const merged = withDetail(overview, thinFigure(whole, 20_000, 21_000));
  const indices = [...(merged.thinned?.indices ?? [])];
  expect(indices.filter((index) => index >= 20_000 && index < 21_000)).toHaveLength(1000);
  expect(indices).toEqual([...new Set(indices)].sort((first, second) => first - second));
  expect([indices[0], indices.at(-1), indices[merged.marker?.index ?? -1]]).toEqual([0, 49_999, 40_000]);
  expect([...valuesOf(merged)]).toEqual(indices.map((index) => values[index]));
});

test.each([
  ['+', [20, 60], { start: 30, end: 50 }],
  ['-', [70, 100], { start: 40, end: 100 }],
  ['ArrowLeft', [5, 45], { start: 0, end: 40 }],
  ['0', [5, 45], { start: 0, end: 100 }],
  ['Tab', [5, 45], null],
])('the key %s takes the window %j to %j', (key, [start, end], expected) => {
  expect(windowAfterKey(key, start, end)).toEqual(expected);
});
