import { z } from 'zod';
import { formatNumber } from '../../core/presentation/numbers.ts';
import { dot, leastSquares, multiplyVector } from '../../numeric/least-squares.ts';
import { mean, sum } from '../../numeric/statistics.ts';
import {
  type DirectForecast,
  drawDirectly,
  runningTotals,
  solvedByTarget,
  targetAverages,
} from '../direct-forecast.ts';
import type { FitDescription, Model, Target } from '../model.ts';
import { oneStepSection } from '../one-step-section.ts';
import { normalEstimate, sandwichCovariance } from '../parameter-uncertainty.ts';
import { fromSeriesModel, type SeriesPredictor } from '../series-model.ts';
import { meanRatio, requireMoves, type VarianceSeries } from '../variance-series.ts';

/** The window itself: each target has its own regression, solved when it is first asked for. */
interface HarFit extends Pick<VarianceSeries, 'values' | 'observed' | 'noisy'> {
  logs: boolean;
  /** The lengths of the averages in steps, ascending. */
  spans: number[];
}

interface Regression {
  coefficients: Float64Array;
  /** The forecast from a linear prediction. */
  meanOf(linear: number): number;
  errors(): { fitted: Float64Array; ratios: Float64Array; centreOf(linear: number): number; covariance: Float64Array };
}

const TERMS = {
  day: { daily: 'the last day', weekly: 'the last 5 days', monthly: 'the last 22 days' },
  '15m': { slot: 'the last slot', hourly: 'the last hour', daily: 'the last day', weekly: 'the last 5 days' },
};

const longestOf = (spans: number[]): number => Math.max(...spans);

function areEqual(one: Float64Array, other: Float64Array): boolean {
  for (let row = 0; row < one.length; row++) if (one[row] !== other[row]) return false;
  return true;
}

function logsOf(values: Float64Array): Float64Array {
  const logs = new Float64Array(values.length);
  for (let row = 0; row < logs.length; row++) logs[row] = Math.log(values[row]);
  return logs;
}

/** The constant and the averages, with one row for each origin from the longest span on. */
function regressorsOf({ values, spans, logs }: HarFit): Float64Array[] {
  const totals = runningTotals(values);
  const start = longestOf(spans);
  const averages = spans.map((span) => {
    const column = new Float64Array(values.length - start);
    for (let row = 0; row < column.length; row++) {
      column[row] = span === 1 ? values[start + row - 1] : (totals[start + row] - totals[start + row - span]) / span;
    }
    return logs ? logsOf(column) : column;
  });
  return [new Float64Array(values.length - start).fill(1), ...averages];
}

/** A forecast outside the window's range gives way to the window's mean (Bollerslev, Patton and Quaedvlieg 2016). */
function withinRange(values: Float64Array): (forecast: number) => number {
  let least = Infinity;
  let most = 0;
  for (let row = 0; row < values.length; row++) {
    if (values[row] < least) least = values[row];
    if (values[row] > most) most = values[row];
  }
  const centre = mean(values);
  return (forecast) => (forecast >= least && forecast <= most ? forecast : centre);
}

function regress(fit: HarFit, regressors: Float64Array[], target: Target): Regression {
  const { logs, noisy } = fit;
  const start = longestOf(fit.spans);
  const actual = targetAverages(fit.observed, target, start);
  const filled = fit.values === fit.observed ? actual : targetAverages(fit.values, target, start);
  const response = logs ? logsOf(filled) : filled;
  const columns = regressors.map((column) => column.subarray(0, response.length));
  const weights = Number.isNaN(sum(actual)) ? actual.map((value) => Number(value >= 0)) : undefined;
  const { coefficients, residuals, residualVariance, inverseProducts } = leastSquares(columns, response, weights);
  const bounded = withinRange(filled);
  const centreOf = logs ? Math.exp : bounded;

  let known: ReturnType<Regression['errors']> | undefined;
  const errors: Regression['errors'] = () => {
    if (known) return known;
    const fitted = new Float64Array(response.length);
    const ratios = new Float64Array(response.length);
    for (let row = 0; row < fitted.length; row++) {
      fitted[row] = response[row] - residuals[row];
      ratios[row] = actual[row] / (logs ? Math.exp(fitted[row]) : bounded(fitted[row]));
    }
    const scores = weights ? residuals.map((residual, row) => residual * weights[row]) : residuals;
    const covariance = sandwichCovariance(columns, scores, inverseProducts, 2 * target.last + 3);
    return (known = { fitted, ratios, centreOf, covariance });
  };
  if (!logs) return { coefficients, errors, meanOf: centreOf };
  // The log of a squared return is far from normal, so its mean comes from the errors themselves (Duan 1983).
  const correction = noisy
    ? meanRatio(errors().ratios)
    : Math.exp(residualVariance / (2 * (weights ? mean(weights) : 1)));
  return { coefficients, errors, meanOf: (linear) => Math.exp(linear) * correction };
}

function predictor(fit: HarFit): SeriesPredictor {
  const regressors = regressorsOf(fit);
  const regressionFor = solvedByTarget(regressors[0].length, (target) => regress(fit, regressors, target));
  return ({ values }, request) => {
    const averages = fit.spans.map((span) => mean(values.subarray(-span)));
    const latest = Float64Array.of(1, ...(fit.logs ? averages.map(Math.log) : averages));
    const forecasts = request.targets.map((target): DirectForecast => {
      const { solution, shift } = regressionFor(target);
      const { coefficients, meanOf, errors } = solution;
      const linear = dot(coefficients, latest);
      return {
        mean: meanOf(linear),
        shift,
        spread() {
          const { ratios, centreOf, covariance } = errors();
          const centre = centreOf(linear);
          const error = Math.sqrt(Math.max(0, dot(latest, multiplyVector(covariance, latest))));
          return { ratios, centre, standardError: fit.logs ? error : Math.min(0.25, error / centre) };
        },
      };
    });
    return drawDirectly(forecasts, request);
  };
}

function describe(fit: HarFit, series: VarianceSeries): FitDescription {
  const { coefficients, meanOf, errors } = regress(fit, regressorsOf(fit), { first: 1, last: 1 });
  const { fitted, covariance } = errors();
  const terms = Object.entries(TERMS[series.step]).map(([name, span]) => [name, `the weight of ${span}`]);
  const unit = fit.logs ? 'log variance' : 'percent squared a day';
  const parameters = [['constant', `the constant, in ${unit}`], ...terms].map(([name, meaning], i) => {
    return [name, normalEstimate(coefficients[i], covariance[i * (coefficients.length + 1)], meaning)] as const;
  });
  const persistence = coefficients.reduce((total, coefficient) => total + coefficient, -coefficients[0]);
  const means = new Float64Array(series.values.length).fill(NaN);
  means.set(fitted.map(meanOf), longestOf(fit.spans));
  return {
    headline:
      `One step ahead, the weights of past ${fit.logs ? 'log ' : ''}variance add up to ${formatNumber(persistence, 2)}. ` +
      'Every further horizon has a regression of its own.',
    parameters: Object.fromEntries(parameters),
    diagnostics: { regressionRows: fitted.length, persistence },
    warnings: [],
    sections: [oneStepSection(series, means)],
  };
}

function harModel(logs: boolean, naming: Pick<Model, 'name' | 'label' | 'description'>): Model {
  return fromSeriesModel<unknown, HarFit>({
    ...naming,
    options: z.strictObject({}),
    steps: ['day', '15m'],
    minimumDays: 50,
    refitDays: 1,
    fit({ values, observed, noisy, step, stepsPerDay }) {
      const spans = step === 'day' ? [1, 5, 22] : [1, 4, stepsPerDay, 5 * stepsPerDay];
      requireMoves(observed.subarray(longestOf(spans)), step, 15);
      return { values, observed: areEqual(values, observed) ? values : observed, noisy, logs, spans };
    },
    predictor,
    describe,
  });
}

/** Corsi (2009). */
export const har: Model = harModel(false, {
  name: 'har',
  label: 'HAR',
  description: 'The classic benchmark: a regression on the variance of the last day, week and month.',
});

export const logHar: Model = harModel(true, {
  name: 'log-har',
  label: 'log-HAR',
  description: 'HAR on log variance: simple, hard to beat, and the yardstick for every other model here.',
});
