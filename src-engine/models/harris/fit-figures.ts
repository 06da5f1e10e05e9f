import type { Figure } from '../../core/report.ts';
import { type MarketHistory, measuresAt } from '../../market/history.ts';
import { densityPoints, kernelDensity } from '../../numeric/kde.ts';
import { autocorrelation, evenlySpaced, finite } from '../../numeric/statistics.ts';
import type { AdjustedMeasures, Recipe } from './recipe.ts';

/** What a fitted model says of the log of the adjusted measures. */
export interface LogLaw {
  autocorrelation(days: number): number;
  density(log: number): number;
}

const VOLATILITY = 'Volatility (% a year)';

function autocorrelationFigure({ rowsPerDay }: Recipe, logs: Float64Array, law: LogLaw): Figure {
  const lags = Math.min(Math.max(100, 5 * rowsPerDay), Math.floor(logs.length / 4));
  const days = evenlySpaced(1 / rowsPerDay, lags / rowsPerDay, lags);
  return {
    kind: 'figure',
    id: 'autocorrelation',
    title: 'Memory',
    width: 'half',
    caption: 'Autocorrelation of log variance. Where the sample stays above the model, shocks outlast what it expects.',
    x: { scale: 'linear', label: 'Lag (trading days)', values: days },
    panels: [
      {
        label: 'Autocorrelation',
        series: [
          { mark: 'points', name: 'Sample', tone: 'neutral', values: autocorrelation(logs, lags).subarray(1) },
          { mark: 'line', name: 'Model', tone: 'accent', values: days.map(law.autocorrelation) },
        ],
      },
    ],
  };
}

function distributionFigure({ daysPerYear }: MarketHistory, logs: Float64Array, law: LogLaw): Figure {
  const points = densityPoints(logs, 120);
  return {
    kind: 'figure',
    id: 'distribution',
    title: 'Distribution',
    width: 'half',
    caption: 'The measured volatility without jumps or intraday pattern, beside what the model expects of it.',
    x: { scale: 'log', label: VOLATILITY, values: points.map((log) => Math.sqrt(Math.exp(log) * daysPerYear)) },
    panels: [
      {
        label: 'Density of log variance',
        series: [
          { mark: 'area', name: 'Sample', tone: 'neutral', values: kernelDensity(logs, points) },
          { mark: 'line', name: 'Model', tone: 'accent', values: points.map(law.density) },
        ],
      },
    ],
  };
}

/** Fitted against sample autocorrelation and distribution. */
export function agreementFigures(recipe: Recipe, history: MarketHistory, values: Float64Array, law: LogLaw): Figure[] {
  const logs = values.map((value) => (value > 0 ? Math.log(value) : NaN));
  return [autocorrelationFigure(recipe, logs, law), distributionFigure(history, finite(logs), law)];
}

export function levelFigure(
  recipe: Recipe,
  history: MarketHistory,
  measures: AdjustedMeasures,
  levels: Float64Array,
): Figure {
  const { resolution, firstRow } = recipe;
  const volatility = (variance: number): number => (variance > 0 ? Math.sqrt(variance * history.daysPerYear) : NaN);
  const values = measuresAt(history, resolution).time.slice(firstRow, firstRow + levels.length);
  const [format, zone] =
    resolution === 'day' ? (['date', 'UTC'] as const) : (['dateTime', history.market.zone] as const);
  return {
    kind: 'figure',
    id: 'hidden-level',
    title: 'The level behind the noise',
    caption:
      'Jumps and the intraday pattern are taken out. Each level is what the model expected from the steps before it.',
    x: history.dated
      ? { scale: 'time', format, zone, values }
      : { scale: 'linear', label: 'Day', values: values.map((_, i) => firstRow + i + 1) },
    panels: [
      {
        label: VOLATILITY,
        scale: 'log',
        series: [
          { mark: 'line', name: 'Measured', tone: 'neutral', values: measures.values.map(volatility) },
          { mark: 'line', name: 'Hidden level', tone: 'accent', values: levels.map(volatility) },
        ],
      },
    ],
  };
}
