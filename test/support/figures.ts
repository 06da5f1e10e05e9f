import type { Figure, FigureSeries } from '../../src-engine/core/report.ts';

const FIRST_DAY = Date.UTC(2020, 0, 1);

/** One panel over consecutive days from 2020-01-01. */
export function dailyFigure(...series: FigureSeries[]): Figure {
  const { length } = series[0].mark === 'band' ? series[0].lower : series[0].values;
  const values = Float64Array.from({ length }, (_, day) => FIRST_DAY + day * 86_400_000);
  const x = { scale: 'time', format: 'date', zone: 'UTC', values } as const;
  return { kind: 'figure', id: 'figure', title: 'Figure', x, panels: [{ label: 'Volatility (%)', series }] };
}

export function lineOf(values: ArrayLike<number>, name = 'Line'): FigureSeries {
  return { mark: 'line', name, values: Float64Array.from(values) };
}

/** A wave that never repeats a value. */
export function wave(length: number): Float64Array {
  return Float64Array.from({ length }, (_, index) => Math.sin(index));
}

export function valuesOf(figure: Figure, order = 0): Float64Array {
  const series = figure.panels[0].series[order];
  return series.mark === 'band' ? series.upper : series.values;
}
