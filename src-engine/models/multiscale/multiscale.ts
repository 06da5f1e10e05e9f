import { z } from 'zod';
/** Variance as its long-run level times the exponential of a sum of recent averages, fitted by least QLIKE. */
import type { Section } from '../../core/report.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import type { FutureSteps } from '../../market/history.ts';
import { dot } from '../../numeric/least-squares.ts';
import { scratch } from '../../numeric/scratch.ts';
import { sum } from '../../numeric/statistics.ts';
import {
  type OutsideName,
  SIGNAL_COUNTS,
  signalsOf,
  unusedWarnings,
  usefulSeries,
} from '../covariates/outside-series.ts';
import { type DirectForecast, drawDirectly, solvedByTarget } from '../direct-forecast.ts';
import {
  type Driver,
  type FitSummary,
  type Model,
  type Target,
  VARIANCE_TARGETS,
  type VarianceTarget,
} from '../model.ts';
import { oneStepSection } from '../one-step-section.ts';
import { normalEstimate } from '../parameter-uncertainty.ts';
import { hasCloseReturns } from '../returns/close-link.ts';
import { fromSeriesModel, type SeriesPredictor } from '../series-model.ts';
import { meanRatio, requireMoves, type VarianceSeries } from '../variance-series.ts';
import {
  bySteps,
  fitSpans,
  inRegressionOrder,
  priorsKey,
  regressionDesign,
  SPANS,
  WARM_UP_ROWS,
} from './regression.ts';
import { followOwnState, OWN_SIGNALS, type OwnState } from './signals.ts';

/** The coefficients of each span ahead, for each target that the data have. */
type Regressions = Partial<Record<VarianceTarget, Float64Array[]>>;

interface MultiscaleFit {
  rowCount: number;
  outside: OutsideName[];
  /** Without the series from outside, for the days on which one of them is missing; and with them. */
  alone: Regressions;
  informed: Regressions;
  /** Of the coefficients of the measured variance one day ahead. */
  covariance: Float64Array;
}

/** The log of a forecast errs by about this much through its coefficients, beyond the errors seen in the window. */
const COEFFICIENT_ERROR = 0.1;

function fit(series: VarianceSeries): MultiscaleFit {
  requireMoves(series.observed, series.step, 5);
  const state = followOwnState()(series);
  const outside = inRegressionOrder(usefulSeries(series)).map(({ name, role }) => ({ name, role }));
  const targets = VARIANCE_TARGETS.filter((target) => target === 'measured' || hasCloseReturns(series.history));
  const fitWith = (names: OutsideName[]) =>
    targets.map((target) =>
      fitSpans(
        regressionDesign(series, state, target, names),
        priorsKey(
          target,
          series,
          names.map(({ role }) => role),
        ),
        series.history,
      ),
    );
  const alone = fitWith([]);
  const informed = outside.length > 0 ? fitWith(outside) : alone;
  const byTarget = (fits: typeof alone) =>
    Object.fromEntries(targets.map((target, i) => [target, fits[i].coefficients]));
  return {
    rowCount: series.values.length,
    outside,
    alone: byTarget(alone),
    informed: byTarget(informed),
    covariance: informed[0].covariance,
  };
}

/** The regressors at the end of `row`, and the regressions that go with them. */
function stateAt(
  fitted: MultiscaleFit,
  columns: Float64Array[],
  row: number,
): { regressors: Float64Array; regressions: Regressions } {
  const regressors = scratch(1 + columns.length).fill(1);
  for (let i = 0; i < columns.length; i++) regressors[i + 1] = columns[i][row];
  if (!Number.isNaN(sum(regressors))) return { regressors, regressions: fitted.informed };
  return { regressors: regressors.subarray(0, 1 + OWN_SIGNALS.length), regressions: fitted.alone };
}

function signalColumns({ outside }: MultiscaleFit, { history }: VarianceSeries, state: OwnState): Float64Array[] {
  return [...state.signals, ...outside.flatMap((name) => signalsOf(history, name))];
}

/** For each span, the log of the measured variance's forecast over its level, from each of the first `rowCount` rows. */
function pastLogs(fitted: MultiscaleFit, columns: Float64Array[], rowCount: number): Float64Array[] {
  const logs = SPANS.map(() => new Float64Array(rowCount));
  for (let row = 0; row < rowCount; row++) {
    const { regressors, regressions } = stateAt(fitted, columns, row);
    regressions.measured?.forEach((coefficients, span) => (logs[span][row] = dot(regressors, coefficients)));
  }
  return logs;
}

/** What was observed over what was forecast, one column for each step ahead, from the origins of the window. */
function pastRatios(
  fitted: MultiscaleFit,
  series: VarianceSeries,
  state: OwnState,
): (target: Target) => { solution: Float64Array; shift: number } {
  const rowCount = Math.min(fitted.rowCount, series.values.length);
  const first = Math.min(WARM_UP_ROWS, rowCount >> 2);
  const logs = pastLogs(fitted, signalColumns(fitted, series, state), rowCount);
  return solvedByTarget(rowCount - first - 1, ({ last }) => {
    const weights = SPANS.map(
      (_, span) =>
        bySteps(
          SPANS.map((_, other) => Number(other === span)),
          last,
        )[last - 1],
    );
    const ratios = new Float64Array(rowCount - first - last);
    for (let i = 0, origin = first; i < ratios.length; i++, origin++) {
      let log = 0;
      for (let span = 0; span < logs.length; span++) log += weights[span] * logs[span][origin];
      ratios[i] = series.observed[origin + last] / (state.levels.measured[origin] * Math.exp(log));
    }
    const usual = meanRatio(ratios);
    for (let i = 0; i < ratios.length; i++) ratios[i] = usual > 0 ? ratios[i] / usual : 1;
    return ratios;
  });
}

function predictor(fitted: MultiscaleFit): SeriesPredictor {
  const follow = followOwnState();
  let past: { rowCount: number; ratiosFor: ReturnType<typeof pastRatios> } | undefined;
  return (series, request) => {
    const state = follow(series);
    const row = series.values.length - 1;
    const { regressors, regressions } = stateAt(fitted, signalColumns(fitted, series, state), row);
    const [mean, closeToClose] = VARIANCE_TARGETS.map((target) => {
      const logs = regressions[target]?.map((coefficients) => dot(regressors, coefficients));
      return logs && bySteps(logs, request.horizon).map((log) => state.levels[target][row] * Math.exp(log));
    });
    const forecasts = Array.from(mean ?? [], (centre, step): DirectForecast => {
      if (request.drawCount === 0)
        return { mean: centre, shift: 0, spread: () => ({ ratios: new Float64Array(0), centre, standardError: 0 }) };
      const rowCount = Math.min(fitted.rowCount, row + 1);
      if (past?.rowCount !== rowCount) past = { rowCount, ratiosFor: pastRatios(fitted, series, state) };
      const { solution: ratios, shift } = past.ratiosFor({ first: step + 1, last: step + 1 });
      return { mean: centre, shift, spread: () => ({ ratios, centre, standardError: COEFFICIENT_ERROR }) };
    });
    return { ...drawDirectly(forecasts, request), by: 'step', closeToClose };
  };
}

function drivers(fitted: MultiscaleFit, series: VarianceSeries, future: FutureSteps): Driver[] {
  const columns = signalColumns(fitted, series, followOwnState()(series));
  const { regressors, regressions } = stateAt(fitted, columns, series.values.length - 1);
  const spans = regressions['close-to-close'] ?? regressions.measured ?? [];
  const names = [
    undefined,
    ...OWN_SIGNALS.map(({ driver }) => driver),
    ...fitted.outside.flatMap(({ name, role }) => new Array<string>(SIGNAL_COUNTS[role]).fill(name)),
  ];
  return [...regressors].flatMap((value, i) => {
    const name = names[i];
    return name
      ? {
          name,
          effects: bySteps(
            spans.map((coefficients) => value * coefficients[i]),
            future.time.length,
          ),
        }
      : [];
  });
}

function summarise({ informed, covariance, outside }: MultiscaleFit, series: VarianceSeries): FitSummary {
  const [coefficients] = informed.measured ?? [];
  const terms = [
    { name: 'constant', label: 'the constant' },
    ...OWN_SIGNALS,
    ...outside.flatMap(({ name, role }) =>
      Array.from({ length: SIGNAL_COUNTS[role] }, (_, i) => ({
        name: `${name} ${i + 1}`,
        label: `signal ${i + 1} of ${name}`,
      })),
    ),
  ];
  const persistence = sum(coefficients.subarray(1, 6));
  return {
    headline: `When variance has stood 10% above its long-run level for months, tomorrow's is expected ${formatFixed(10 * persistence, 1)}% above it.`,
    parameters: Object.fromEntries(
      terms.map(({ name, label }, i) => [
        name,
        normalEstimate(coefficients[i], covariance[i * (terms.length + 1)], `the weight of ${label}, one day ahead`),
      ]),
    ),
    diagnostics: { persistence },
    warnings: unusedWarnings(series, outside),
  };
}

function sections(fitted: MultiscaleFit, series: VarianceSeries): Section[] {
  const state = followOwnState()(series);
  const [logs] = pastLogs(fitted, signalColumns(fitted, series, state), series.values.length);
  return [
    oneStepSection(
      series,
      logs.map((_, row) => state.levels.measured[row - 1] * Math.exp(logs[row - 1])),
    ),
  ];
}

export const multiscale: Model = fromSeriesModel<unknown, MultiscaleFit>({
  name: 'multiscale',
  label: 'Multiscale regression',
  description: 'Recent averages of variance and returns over a long-run level, starting from what many markets share.',
  options: z.strictObject({}),
  steps: ['day'],
  minimumDays: 30,
  refitDays: 66,
  fit,
  predictor,
  drivers,
  summarise,
  sections,
});
