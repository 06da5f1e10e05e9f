import type { Table, TableColumn } from '../../core/report.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import type { ForecastPaths } from '../../evaluation/forecast/paths.ts';
import type { Spread } from '../../evaluation/forecast/spread.ts';
import type { PathSummary } from '../../evaluation/forecast/summary.ts';
import type { Scale } from '../../evaluation/scale.ts';
import { rowsFrom } from '../../evaluation/timeline.ts';
import { timeColumn } from '../time-axis.ts';
import { decimalsFor } from './fan.ts';

export function targetColumn({ timeline, origin, steps }: ForecastPaths): TableColumn {
  return timeColumn(timeline, 'target', rowsFrom(origin, steps.length));
}

export function tableByDate(
  paths: ForecastPaths,
  heading: Pick<Table, 'id' | 'title' | 'caption'>,
  columns: TableColumn[],
): Table {
  return { kind: 'table', ...heading, zone: paths.timeline.zone, columns: [targetColumn(paths), ...columns] };
}

/** The decimals suit the forecasts, and serve for every figure of the section so that they line up. */
export function decimalsOf({ steps }: Pick<PathSummary, 'steps'>, scale: Scale): number {
  const forecasts = steps.map(({ forecast }) => forecast);
  return scale.name === 'volatility'
    ? Math.max(1, decimalsFor(forecasts, scale.suffix === '%' ? 2 : 3))
    : decimalsFor(forecasts, 4);
}

export function wordsFor(summary: Pick<PathSummary, 'steps'>, scale: Scale): (value: number) => string {
  return (value) => formatFixed(value, decimalsOf(summary, scale)) + scale.suffix;
}

export function widestBand({ bands }: Spread, inWords: (value: number) => string): string {
  const { level, lower, upper } = bands[bands.length - 1];
  return `${level}% band ${inWords(lower)} to ${inWords(upper)}`;
}
