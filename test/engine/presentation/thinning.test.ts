import fc from 'fast-check';
import { expect, test } from 'vitest';
import { thinFigure, thinReport } from '../../../src-engine/presentation/thinning.ts';
import { dailyFigure, lineOf, valuesOf, wave } from '../../support/figures.ts';

const LENGTH = 60_000;

test('a short figure is left as it is', () => {
  const figure = dailyFigure(lineOf(wave(500)));
  expect(thinFigure(figure)).toBe(figure);
});

test('any stretch keeps its ends and its extremes, in a few thousand true points', () => {
  const values = wave(LENGTH);
  const figure = dailyFigure(lineOf(values));
  const position = fc.integer({ min: 0, max: LENGTH - 2 });
  const property = fc.property(position, position, (one, other) => {
    const [start, end] = [Math.min(one, other), Math.max(one, other) + 1];
    const thinned = thinFigure(figure, start, end);
    const indices = [...(thinned.thinned?.indices ?? [])];
    const stretch = values.slice(start, end).sort();
    expect(indices.length).toBeLessThanOrEqual(4002);
    expect([indices[0], indices.at(-1)]).toEqual([start, end - 1]);
    expect(indices.every((index, order) => valuesOf(thinned)[order] === values[index])).toBe(true);
    expect([Math.min(...valuesOf(thinned)), Math.max(...valuesOf(thinned))]).toEqual([stretch[0], stretch.at(-1)]);
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test('sparse marks, the marker and long gaps all survive', () => {
  const jumps = new Float64Array(LENGTH).fill(NaN);
  jumps.set([1, 2, 3], 30_001);
  const line = lineOf(wave(LENGTH).fill(NaN, 10_000, 11_000));
  const figure = dailyFigure(line, { mark: 'points', name: 'Jumps', values: jumps });
  const thinned = thinFigure({ ...figure, marker: { index: 777, label: 'Origin' } });
  expect([...valuesOf(thinned, 1)].filter(Number.isFinite)).toEqual([1, 2, 3]);
  expect(thinned.thinned?.indices[thinned.marker?.index ?? -1]).toBe(777);
  expect(valuesOf(thinned).some(Number.isNaN)).toBe(true);
});

test('a stretch beyond the ends is cut to the figure, and drops a marker outside it', () => {
  const figure = { ...dailyFigure(lineOf(wave(10))), marker: { index: 2, label: 'Origin' } };
  expect(thinFigure(figure, 8, 99)).toMatchObject({ marker: undefined, x: { values: { length: 2 } } });
  expect(thinFigure(figure, 7, 3).x.values).toHaveLength(0);
});

test('a report has its figures thinned and its other blocks kept', () => {
  const note = { kind: 'note', text: 'Kept' } as const;
  const sections = [{ title: 'Section', blocks: [note, dailyFigure(lineOf(wave(LENGTH)))] }];
  const { blocks } = thinReport({ headline: '', warnings: [], sections }).sections[0];
  expect(blocks).toMatchObject([note, { thinned: { fullLength: LENGTH } }]);
});
