import type { Figure, FigureSeries, TableColumn } from '../../core/report.ts';
import type { Spread } from '../../evaluation/forecast/spread.ts';
import { rowsFrom } from '../../evaluation/timeline.ts';
import type { Timeline } from '../../evaluation/timeline.ts';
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
  centre: { name: string; values: number[] };
  spreads: Spread[];
}

/** Recent history running into nested bands, which open from its last value. */
export function fanFigure(timeline: Timeline, { label, past, centre, spreads, ...heading }: FanContent): Figure {
  const shown = Math.min(past.length, Math.max(66, 3 * spreads.length));
  const blank = () => new Float64Array(shown + spreads.length).fill(NaN);
  const ahead = (values: number[]) => {
    const column = blank();
    column[shown - 1] = past[past.length - 1];
    column.set(values, shown);
    return column;
  };
  const observed = blank();
  observed.set(past.subarray(-shown));
  const bands = spreads[0].bands.map(({ level }, index): FigureSeries => ({
    mark: 'band',
    name: `${level}% band`,
    tone: 'accent',
    lower: ahead(spreads.map((spread) => spread.bands[index].lower)),
    upper: ahead(spreads.map((spread) => spread.bands[index].upper)),
  }));
  const series: FigureSeries[] = [
    ...bands.reverse(),
    { mark: 'line', name: 'Observed', tone: 'neutral', values: observed },
    { mark: 'line', name: centre.name, tone: 'accent', values: ahead(centre.values) },
  ];
  return {
    kind: 'figure',
    ...heading,
    x: timeAxis(timeline, rowsFrom(past.length - shown, observed.length)),
    panels: [{ label, series }],
    marker: { index: shown - 1, label: 'Origin' },
  };
}
