import type { Figure, FigureSeries, TableColumn } from '../../core/report.ts';
import type { Spread } from '../../evaluation/forecast/spread.ts';
import { rowsFrom, type Timeline } from '../../evaluation/timeline.ts';
import { timeAxis } from '../time-axis.ts';

/** The decimals that show the largest of `values` to `digits` significant digits, so that a column lines up. */
export function decimalsFor(values: number[], digits: number): number {
  return Math.min(12, Math.max(0, digits - 1 - Math.floor(Math.log10(Math.max(...values)))));
}

export function bandColumns(spreads: Spread[], decimals?: number, prefix = ''): TableColumn[] {
  return spreads[0].bands.flatMap(({ level }, index) =>
    (['lower', 'upper'] as const).map((end) => ({
      key: `${prefix}${end}_${level}`,
      label: `${level}% ${end}`,
      decimals,
      values: Float64Array.from(spreads, ({ bands }) => bands[index][end]),
    })),
  );
}

interface FanContent extends Pick<Figure, 'id' | 'title' | 'caption'> {
  label: string;
  /** Every row up to the origin. */
  past: Float64Array;
  pastName?: string;
  /** The root of the expected variance, or that variance, where it differs from the median. */
  expected?: number[];
  spreads: Spread[];
  /** The bands are of another quantity than the last value of `past`, so only the expected line starts from it. */
  detached?: boolean;
  /** Further series. `behind` places values for the rows up to the origin, and `ahead` for the steps after it. */
  extras?(
    behind: (values: Float64Array) => Float64Array,
    ahead: (values: ArrayLike<number>) => Float64Array,
  ): FigureSeries[];
}

/** Recent history running into nested bands, which open from its last value. */
export function fanFigure(timeline: Timeline, content: FanContent): Figure {
  const { label, past, pastName = 'Observed', expected, spreads, detached, extras, ...heading } = content;
  const shown = Math.min(past.length, Math.max(44, 1.5 * spreads.length) | 0);
  const placed = (values: ArrayLike<number>, start: number) => {
    const column = new Float64Array(shown + spreads.length).fill(NaN);
    column.set(values, start);
    return column;
  };
  const behind = (values: Float64Array) => placed(values.subarray(-shown), 0);
  const fromOrigin = (values: number[]) => placed([past[past.length - 1], ...values], shown - 1);
  const ahead = (values: ArrayLike<number>) => placed(values, shown);
  const opening = detached ? ahead : fromOrigin;
  const bands = spreads[0].bands.map(({ level }, index): FigureSeries => ({
    mark: 'band',
    name: `${level}% band`,
    tone: 'accent',
    lower: opening(spreads.map((spread) => spread.bands[index].lower)),
    upper: opening(spreads.map((spread) => spread.bands[index].upper)),
  }));
  const series: FigureSeries[] = [
    ...bands.reverse(),
    { mark: 'line', name: pastName, tone: 'neutral', values: behind(past) },
    { mark: 'line', name: 'Median', tone: 'accent', values: opening(spreads.map(({ median }) => median)) },
    ...(expected
      ? [{ mark: 'dashed', name: 'Expected', tone: 'reference', values: fromOrigin(expected) } as const]
      : []),
    ...(extras?.(behind, ahead) ?? []),
  ];
  return {
    kind: 'figure',
    ...heading,
    x: timeAxis(timeline, rowsFrom(past.length - shown, shown + spreads.length)),
    panels: [{ label, series }],
    marker: { index: shown - 1, label: 'Origin' },
  };
}
