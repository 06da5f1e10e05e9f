import type { Axis, Figure, Section } from '../core/report.ts';
import { type MarketHistory, measuresAt, type Step } from '../market/history.ts';
import { autocorrelation, evenlySpaced } from '../numeric/statistics.ts';
import type { VarianceSeries } from './variance-series.ts';

/** An axis for some of a history's rows. */
export function rowAxis(history: MarketHistory, step: Step, rows: Float64Array): Axis {
  if (!history.dated) return { scale: 'linear', label: 'Day', values: rows.map((row) => row + 1) };
  const { time } = measuresAt(history, step);
  const values = rows.map((row) => time[row]);
  if (step === 'day') return { scale: 'time', format: 'date', zone: 'UTC', values };
  return { scale: 'time', format: 'dateTime', zone: history.market.zone, values };
}

function fittedFigure({ step, rows, factors, history }: VarianceSeries, fitted: Float64Array): Figure {
  const volatility = (variance: number): number => Math.sqrt(variance * history.daysPerYear);
  return {
    kind: 'figure',
    id: 'one-step-fit',
    title: 'Fitted against observed volatility',
    caption: 'Each fitted value uses the steps before it, with parameters from the whole sample.',
    x: rowAxis(
      history,
      step,
      fitted.map((_, row) => row),
    ),
    panels: [
      {
        label: 'Volatility (% a year)',
        series: [
          { mark: 'line', name: 'Observed', tone: 'neutral', values: rows.variance.map(volatility) },
          {
            mark: 'line',
            name: 'Fitted',
            tone: 'accent',
            values: fitted.map((x, row) => volatility(x * factors[row])),
          },
        ],
      },
    ],
  };
}

function errorFigure({ values, observed, step }: VarianceSeries, fitted: Float64Array): Figure {
  const errors = fitted.map((x, row) => (Number.isNaN(observed[row]) ? NaN : Math.log(values[row] / x)));
  const lags = Math.min(40, Math.floor(errors.length / 4));
  const bound = new Float64Array(lags).fill(2 / Math.sqrt(errors.length));
  return {
    kind: 'figure',
    id: 'error-autocorrelation',
    title: 'What the model leaves unexplained',
    caption: 'Autocorrelation of the log errors. Bars well outside the shaded range are memory that the model misses.',
    x: { scale: 'linear', label: step === 'day' ? 'Lag (days)' : 'Lag (slots)', values: evenlySpaced(1, lags, lags) },
    panels: [
      {
        label: 'Autocorrelation',
        series: [
          { mark: 'band', name: 'Range of chance', tone: 'neutral', lower: bound.map((x) => -x), upper: bound },
          { mark: 'bars', name: 'Errors', tone: 'accent', values: autocorrelation(errors, lags).subarray(1) },
        ],
      },
    ],
  };
}

/** How a model follows its sample. `fitted` is each row's one-step mean on the series' scale, NaN where there is none. */
export function oneStepSection(series: VarianceSeries, fitted: Float64Array): Section {
  return { title: 'One step ahead', blocks: [fittedFigure(series, fitted), errorFigure(series, fitted)] };
}
