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
  range: Range | null;
  /** The forecast over the centre. */
  correction: number;
  errors(): { ratios: Float64Array; covariance: Float64Array };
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

/** The mean of every `width` neighbouring rows, the first beginning at row 0, and the same as the regression takes it. */
interface Averages {
  levels: Float64Array;
  terms: Float64Array;
}

/** What the regressions of one window share. */
interface Design {
  /** The constant and the averages, with one row for each origin from the longest span on. */
  regressors: Float64Array[];
  averagesOver(width: number): Averages;
}

function logsOf(values: Float64Array): Float64Array {
  const logs = new Float64Array(values.length);
  for (let row = 0; row < logs.length; row++) logs[row] = Math.log(values[row]);
  return logs;
}

function movingAverages(totals: Float64Array, width: number): Float64Array {
  const averages = new Float64Array(totals.length - width);
  for (let row = 0; row < averages.length; row++) averages[row] = (totals[row + width] - totals[row]) / width;
  return averages;
}

/** The usual targets are as wide as the spans, so each average serves on both sides of the regressions. */
function designOf({ values, spans, logs }: HarFit): Design {
  const totals = runningTotals(values);
  const known = new Map<number, Averages>();
  const averagesOver = (width: number): Averages => {
    let averages = known.get(width);
    if (!averages) {
      const levels = width === 1 ? values : movingAverages(totals, width);
      known.set(width, (averages = { levels, terms: logs ? logsOf(levels) : levels }));
    }
    return averages;
  };
  const start = longestOf(spans);
  const columns = spans.map((span) => averagesOver(span).terms.subarray(start - span, values.length - span));
  return { regressors: [new Float64Array(values.length - start).fill(1), ...columns], averagesOver };
}

interface Range {
  least: number;
  most: number;
  centre: number;
}

function rangeOf(values: Float64Array): Range {
  let least = Infinity;
  let most = 0;
  let total = 0;
  for (let row = 0; row < values.length; row++) {
    if (values[row] < least) least = values[row];
    if (values[row] > most) most = values[row];
    total += values[row];
  }
  return { least, most, centre: total / values.length };
}

/**
 * The variance that a linear prediction stands for; `range` is null in logs. In levels, a prediction outside the window's
 * range gives way to the window's mean (Bollerslev, Patton and Quaedvlieg 2016).
 */
function centreOf(linear: number, range: Range | null): number {
  if (!range) return Math.exp(linear);
  return linear >= range.least && linear <= range.most ? linear : range.centre;
}

/** What was observed over what the regression gives for it. */
function ratiosOf(actual: Float64Array, response: Float64Array, residuals: Float64Array, range: Range | null): Float64Array {
  const ratios = new Float64Array(actual.length);
  for (let row = 0; row < ratios.length; row++) ratios[row] = actual[row] / centreOf(response[row] - residuals[row], range);
  return ratios;
}

function regress(fit: HarFit, { regressors, averagesOver }: Design, target: Target): Regression {
  const start = longestOf(fit.spans);
  const { levels, terms } = averagesOver(target.last - target.first + 1);
  const filled = levels.subarray(start + target.first - 1);
  const response = terms.subarray(start + target.first - 1);
  const actual = fit.values === fit.observed ? filled : targetAverages(fit.observed, target, start);
  const columns = regressors.map((column) => column.subarray(0, response.length));
  const weights = actual !== filled && Number.isNaN(sum(actual)) ? actual.map((value) => Number(value >= 0)) : undefined;
  const { coefficients, residuals, residualVariance, inverseProducts } = leastSquares(columns, response, weights);
  const range = fit.logs ? null : rangeOf(filled);

  let known: ReturnType<Regression['errors']> | undefined;
  const errors: Regression['errors'] = () => {
    if (known) return known;
    const scores = weights ? residuals.map((residual, row) => residual * weights[row]) : residuals;
    const covariance = sandwichCovariance(columns, scores, inverseProducts, 2 * target.last + 3);
    return (known = { ratios: ratiosOf(actual, response, residuals, range), covariance });
  };
  if (range) return { coefficients, range, correction: 1, errors };
  // The log of a squared return is far from normal, so its mean comes from the errors themselves (Duan 1983).
  const correction = fit.noisy
    ? meanRatio(errors().ratios)
    : Math.exp(residualVariance / (2 * (weights ? mean(weights) : 1)));
  return { coefficients, range, correction, errors };
}

function predictor(fit: HarFit): SeriesPredictor {
  const design = designOf(fit);
  const regressionFor = solvedByTarget(design.regressors[0].length, (target) => regress(fit, design, target));
  return ({ values }, request) => {
    const averages = fit.spans.map((span) => mean(values.subarray(-span)));
    const latest = Float64Array.of(1, ...(fit.logs ? averages.map(Math.log) : averages));
    const forecasts = request.targets.map((target): DirectForecast => {
      const { solution, shift } = regressionFor(target);
      const { coefficients, range, correction, errors } = solution;
      const centre = centreOf(dot(coefficients, latest), range);
      return {
        mean: centre * correction,
        shift,
        spread() {
          const { ratios, covariance } = errors();
          const error = Math.sqrt(Math.max(0, dot(latest, multiplyVector(covariance, latest))));
          return { ratios, centre, standardError: fit.logs ? error : Math.min(0.25, error / centre) };
        },
      };
    });
    return drawDirectly(forecasts, request);
  };
}

function describe(fit: HarFit, series: VarianceSeries): FitDescription {
  const design = designOf(fit);
  const { coefficients, range, correction, errors } = regress(fit, design, { first: 1, last: 1 });
  const { covariance } = errors();
  const fitted = design.regressors[0].map((_, row) => {
    const linear = design.regressors.reduce((total, column, i) => total + coefficients[i] * column[row], 0);
    return centreOf(linear, range) * correction;
  });
  const terms = Object.entries(TERMS[series.step]).map(([name, span]) => [name, `the weight of ${span}`]);
  const unit = fit.logs ? 'log variance' : 'percent squared a day';
  const parameters = [['constant', `the constant, in ${unit}`], ...terms].map(([name, meaning], i) => {
    return [name, normalEstimate(coefficients[i], covariance[i * (coefficients.length + 1)], meaning)] as const;
  });
  const persistence = coefficients.reduce((total, coefficient) => total + coefficient, -coefficients[0]);
  const means = new Float64Array(series.values.length).fill(NaN);
  means.set(fitted, longestOf(fit.spans));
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
