import { describe, expect, test } from 'vitest';
import type { Figure, FigureSeries } from '../../../src-engine/core/report.ts';
import { layOut, narrowestZoom } from '../../../src-engine/presentation/charts/layout.ts';
import { figureAsSvg } from '../../../src-engine/presentation/charts/library.ts';
import { chartOptions } from '../../../src-engine/presentation/charts/options.ts';
import { colourSeries, LIGHT_PALETTE } from '../../../src-engine/presentation/charts/palette.ts';
import { formatTick, logTicks, timeTicks } from '../../../src-engine/presentation/charts/ticks.ts';
import { tooltipAt } from '../../../src-engine/presentation/charts/tooltip.ts';
import { windowAfterKey } from '../../../src-renderer/charts/detail.ts';
import { dailyFigure, lineOf, wave } from '../../support/figures.ts';

const HOUR = 3_600_000;
const MARKUP = '<img src=x onerror=alert(1)>';

const bandOf = (name: string, lower: number[], upper: number[]): FigureSeries => ({
  mark: 'band',
  name,
  lower: Float64Array.from(lower),
  upper: Float64Array.from(upper),
});
const svgOf = (figure: Figure) => figureAsSvg(figure, { palette: LIGHT_PALETTE, width: 800, titled: true });
const polygonsOf = (figure: Figure) =>
  [...svgOf(figure).matchAll(/<polygon points="([^"]+)"/g)].map(([, points]) => points.split(' ').map(Number));

describe('ticks', () => {
  function labelsOf(instants: number[], format: 'date' | 'dateTime', zone: string, most: number) {
    const positions = Float64Array.from(instants, (_, index) => index);
    const axis = { format, zone, values: Float64Array.from(instants) };
    return [...timeTicks(axis, positions, { from: 0, to: Infinity }, most)];
  }

  test('years of days are labelled where months begin', () => {
    const days = Array.from({ length: 500 }, (_, day) => Date.UTC(2020, 0, 2 + day));
    expect(labelsOf(days, 'date', 'UTC', 3)).toEqual([
      [181, 'Jul 2020'],
      [365, 'Jan 2021'],
    ]);
  });

  test("a night takes no room, and hours are on the market's clock", () => {
    const hours = [18, 19, 20, 24 + 14, 24 + 15].map((hour) => Date.UTC(2021, 6, 1) + hour * HOUR);
    expect(labelsOf(hours, 'dateTime', 'America/New_York', 8)).toEqual([
      [1, '1 Jul 2021 15:00'],
      [2, '16:00'],
      [3, '2 Jul 10:00'],
      [4, '11:00'],
    ]);
  });

  test('numbers are round and bare', () => {
    expect([0.1 + 0.2, 1500, 20, 2e-6, 0].map(formatTick)).toEqual(['0.3', '1,500', '20', '2e-6', '0']);
    expect(logTicks({ from: 4, to: 90 })).toEqual(expect.arrayContaining([5, 10, 20, 50]));
    expect(logTicks({ from: 104, to: 143 })).toEqual([110, 120, 130, 140]);
  });
});

test('a name keeps its colour across panels, and no two in a panel share one', () => {
  const figure = dailyFigure({ ...lineOf([1], 'Ours'), tone: 'accent' }, lineOf([1], 'A'), lineOf([1], 'B'));
  figure.panels.push({ label: 'Second', series: [lineOf([1], 'B'), lineOf([1], 'C')] });
  const [first, second] = colourSeries(figure, LIGHT_PALETTE);
  expect([new Set(first).size, new Set(second).size, second[0]]).toEqual([3, 2, first[2]]);
});

test('a legend that does not fit beside the label pushes the plot down', () => {
  const figure = dailyFigure(...['First', 'Second', 'Third'].map((name) => lineOf([1], `${name} long model name`)));
  const [wide, narrow] = [1200, 380].map((width) => layOut(figure, { width, interactive: true }).panels[0]);
  expect([wide.legend?.besideLabel, narrow.legend?.besideLabel]).toEqual([true, false]);
  expect(narrow.top).toBeGreaterThan(wide.top + 20);
});

test('the plot makes room for labels in the millions, and for no smaller ones', () => {
  const marginOf = (value: number) =>
    layOut(dailyFigure(lineOf([1, value])), { width: 800, interactive: true }).margins.left;
  expect(marginOf(95_000)).toBe(marginOf(2));
  expect(marginOf(2_450_000)).toBeGreaterThan(marginOf(2) + 8);
});

test('a tooltip gives the date and every band that has a value there', () => {
  const figure = dailyFigure(
    bandOf('90%', [NaN, 0.0312], [NaN, 4]),
    bandOf('50%', [NaN, 2], [NaN, 3]),
    lineOf([7, NaN], MARKUP),
  );
  const [history, forecast] = [0, 1].map((index) => tooltipAt(figure, colourSeries(figure, LIGHT_PALETTE), index));
  expect(forecast).toMatch(/2020-01-02.*90%.*0\.031 to 4\.000.*50%.*2\.000 to 3\.000/);
  expect(history).not.toContain('90%');
  expect(history).toContain('&lt;img');
  expect(history).not.toContain('<img');
});

test('the keys stop zooming where the chart does, with dates still in view', () => {
  const narrowest = narrowestZoom(dailyFigure(lineOf(wave(401))));
  let view = { start: 0, end: 100 };
  for (let press = 0; press < 20; press++) view = windowAfterKey('+', view.start, view.end, narrowest) ?? view;
  expect(view).toEqual({ start: 49.5, end: 50.5 });
});

describe('pictures', () => {
  const barsOf = (values: number[]): FigureSeries => ({
    mark: 'bars',
    name: 'Bars',
    values: Float64Array.from(values),
  });
  const rectanglesOf = (figure: Figure) =>
    [...svgOf(figure).matchAll(/d="M([\d.]+) [\d.]+l56 0l0 (-?[\d.]+)/g)].map(([, left, rise]) => ({
      middle: Number(left) + 28,
      height: -Number(rise),
    }));

  test('a bar stands in line with the same day of another panel', () => {
    const figure = dailyFigure(barsOf([1, 2, 3]));
    figure.panels.push({ label: 'Second', series: [bandOf('Band', [1, 1, 1], [2, 2, 2])] });
    expect(rectanglesOf(figure)[0].middle).toBeCloseTo(polygonsOf(figure)[0][0], 0);
  });

  test('bars on a log scale rise from the floor, those below one too', () => {
    const figure = dailyFigure(barsOf([0.1, 0.5, 40]));
    figure.panels[0].scale = 'log';
    expect(rectanglesOf(figure).map(({ height }) => Math.sign(height))).toEqual([1, 1, 1]);
  });

  test('a band is drawn between its ends, below zero too, and breaks at a gap', () => {
    const [first, second] = polygonsOf(dailyFigure(bandOf('Band', [-2, -2, NaN, -1, -1], [2, 2, NaN, 1, 1])));
    const depth = (points: number[]) => points[1] - points[points.length - 1];
    expect(depth(first) / depth(second)).toBeCloseTo(2, 2);
  });

  test('a forecast of one step still shows its band', () => {
    const [points] = polygonsOf(dailyFigure(lineOf([1, 2, NaN]), bandOf('Band', [NaN, NaN, 1], [NaN, NaN, 3])));
    expect(points[2] - points[0]).toBeGreaterThan(4);
  });

  test('names stay text everywhere', () => {
    const figure = { ...dailyFigure(lineOf([1, 2], MARKUP), lineOf([2, 1])), title: MARKUP };
    const svg = svgOf({ ...figure, marker: { index: 1, label: `{a}${MARKUP}` } });
    expect(svg).not.toContain('<img');
    expect(svg.match(/&lt;img/g)).toHaveLength(3);
    expect(svg).toContain('{a}');
  });

  test.each<[string, Figure]>([
    ['no points', dailyFigure(lineOf([]))],
    ['one point', dailyFigure(lineOf([1]))],
    ['only gaps', dailyFigure(lineOf([NaN, NaN]))],
    ['an infinity', dailyFigure(lineOf([1, Infinity, 2]))],
    [
      'a log scale through zero',
      { ...dailyFigure(lineOf(wave(9))), panels: [{ label: '', scale: 'log', series: [lineOf(wave(9))] }] },
    ],
    [
      'categories',
      { ...dailyFigure(bandOf('Band', [1, 2], [3, 4])), x: { scale: 'category', label: '', values: ['a', 'b'] } },
    ],
  ])('a figure with %s is drawn cleanly', (_, figure) => {
    expect(svgOf(figure)).toMatch(/^<svg/);
    expect(svgOf(figure)).not.toMatch(/NaN|Infinity/);
  });
});

test('a logarithmic axis fits the part in view', () => {
  const figure = dailyFigure(lineOf([1, 10, 100, 1000, 10_000]));
  figure.panels[0].scale = 'log';
  const axisOf = (span?) => chartOptions(figure, { palette: LIGHT_PALETTE, width: 800, span }).option.yAxis[0];
  expect(axisOf()).toMatchObject({ min: 1 / 1.1, max: 10_000 * 1.1 });
  expect(axisOf({ from: 1, to: 2 })).toMatchObject({ min: 10 / 1.1, max: 100 * 1.1 });
});
