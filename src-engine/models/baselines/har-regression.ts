import { dot, leastSquares, multiplyVector } from '../../numeric/least-squares.ts';
import { mean, sum } from '../../numeric/statistics.ts';
import type { OutsideName } from '../covariates/outside-series.ts';
import { runningTotals, targetAverages } from '../direct-forecast.ts';
import type { Target } from '../model.ts';
import { sandwichCovariance, sandwichVariance } from '../parameter-uncertainty.ts';
import { meanRatio, type VarianceSeries } from '../variance-series.ts';

/** The window itself: each target has its own regression, solved when it is first asked for. */
export interface HarFit extends Pick<VarianceSeries, 'values' | 'observed' | 'noisy'> {
  logs: boolean;
  /** The lengths of the averages in steps, ascending. */
  spans: number[];
  /** The series from outside, each with its signals in the window. */
  outside?: (OutsideName & { signals: Float64Array[] })[];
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
export function designOf({ values, spans, logs, outside = [] }: HarFit): Design {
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
  const start = Math.max(...spans);
  const columns = spans.map((span) => averagesOver(span).terms.subarray(start - span, values.length - span));
  const signals = outside.flatMap((series) =>
    series.signals.map((signal) => signal.subarray(start - 1, values.length - 1)),
  );
  return { regressors: [new Float64Array(values.length - start).fill(1), ...columns, ...signals], averagesOver };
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

function ratiosOf(
  actual: Float64Array,
  response: Float64Array,
  residuals: Float64Array,
  range: Range | null,
): Float64Array {
  const ratios = new Float64Array(actual.length);
  for (let row = 0; row < ratios.length; row++)
    ratios[row] = actual[row] / centreOf(response[row] - residuals[row], range);
  return ratios;
}

/** In log variance. It leaves alone the slightly negative weight that an ordinary window may give. */
const SLACK = 0.25;

/** One target's regression. What only draws need is worked out when it is first asked for. */
export class Regression {
  readonly coefficients: Float64Array;
  /** The forecast over its centre. */
  readonly correction: number;
  private readonly columns: Float64Array[];
  private readonly inverseProducts: Float64Array;
  private readonly actual: Float64Array;
  private readonly response: Float64Array;
  /** 0 where nothing was observed. */
  private readonly residuals: Float64Array;
  private readonly range: Range | null;
  private readonly bandwidth: number;
  private readonly leastResponse: number;
  private readonly spanCount: number;
  private knownMeans: Float64Array | undefined;
  private knownRatios: Float64Array | undefined;
  private knownCovariance: Float64Array | undefined;
  private predictionCount = 0;

  constructor(fit: HarFit, { regressors, averagesOver }: Design, target: Target) {
    const start = Math.max(...fit.spans);
    const { levels, terms } = averagesOver(target.last - target.first + 1);
    const filled = levels.subarray(start + target.first - 1);
    const actual = fit.values === fit.observed ? filled : targetAverages(fit.observed, target, start);
    const hasGaps = actual !== filled && Number.isNaN(sum(actual));
    const weights = hasGaps ? actual.map((value) => Number(value >= 0)) : undefined;
    this.spanCount = fit.spans.length;
    this.actual = actual;
    this.response = terms.subarray(start + target.first - 1);
    this.leastResponse = Math.log(rangeOf(filled).least);
    this.columns = regressors.map((column) => column.subarray(0, filled.length));
    const { coefficients, residuals, residualVariance, inverseProducts } = leastSquares(
      this.columns,
      this.response,
      weights,
    );
    this.coefficients = coefficients;
    this.inverseProducts = inverseProducts;
    this.residuals = weights ? residuals.map((residual, row) => residual * weights[row]) : residuals;
    this.range = fit.logs ? null : rangeOf(filled);
    this.bandwidth = 2 * target.last + 3;
    if (!fit.logs) this.correction = 1;
    // The log of a squared return is far from normal, so its mean comes from the errors themselves (Duan 1983).
    else if (fit.noisy) this.correction = meanRatio(this.ratios());
    else this.correction = Math.exp(residualVariance / (2 * (weights ? mean(weights) : 1)));
  }

  /**
   * In logs, the forecast departs from the window's mean no further than the averages that it is made from, and
   * never falls below all that the window holds. Weights that
   * are positive and add up to less than 1 see to that themselves, but one crash in a short window can upset them.
   */
  centreAt(regressors: Float64Array): number {
    if (this.range) return centreOf(dot(this.coefficients, regressors), this.range);
    const means = (this.knownMeans ??= Float64Array.from(this.columns, mean));
    let [least, most, ofAverages, ofOthers] = [0, 0, 0, 0];
    for (let i = 1; i < means.length; i++) {
      const departure = regressors[i] - means[i];
      if (i > this.spanCount) ofOthers += this.coefficients[i] * departure;
      else
        [least, most, ofAverages] = [
          Math.min(least, departure),
          Math.max(most, departure),
          ofAverages + this.coefficients[i] * departure,
        ];
    }
    const linear = dot(this.coefficients, means) + Math.max(least - SLACK, Math.min(most + SLACK, ofAverages));
    return Math.exp(Math.max(this.leastResponse, linear) + ofOthers);
  }

  /** What was observed over its centre, at each past origin. */
  ratios(): Float64Array {
    return (this.knownRatios ??= ratiosOf(this.actual, this.response, this.residuals, this.range));
  }

  covariance(): Float64Array {
    return (this.knownCovariance ??= sandwichCovariance(
      this.columns,
      this.residuals,
      this.inverseProducts,
      this.bandwidth,
    ));
  }

  /** Of the linear prediction. With a daily refit there is only one, for which the whole covariance is not worth making. */
  varianceAt(regressors: Float64Array): number {
    if (this.predictionCount++ > 0) return Math.max(0, dot(regressors, multiplyVector(this.covariance(), regressors)));
    const direction = multiplyVector(this.inverseProducts, regressors);
    return sandwichVariance(this.columns, this.residuals, direction, this.bandwidth);
  }
}
