import { type BfgsMinimum, minimizeBfgs } from '../../numeric/bfgs.ts';
import { cholesky, multiplyLower } from '../../numeric/cholesky.ts';
import { numericalHessian, type Objective } from '../../numeric/derivatives.ts';
import { type GammaFit, gammaRegression } from '../../numeric/gamma-regression.ts';
import { dot } from '../../numeric/least-squares.ts';
import { finite, mean, median, variance } from '../../numeric/statistics.ts';
import type { RandomStream } from '../../random/stream.ts';
import {
  type CovariatePlan,
  type Covariates,
  followCovariates,
  planCovariates,
  priorsOf,
  regressorsOf,
} from '../covariates/covariates.ts';
import { drawAroundOptimum } from '../parameter-uncertainty.ts';
import { LARGEST_RATIO, meanRatio, type VarianceSeries } from '../variance-series.ts';
import { dynamicsOf, whiten } from './dynamics.ts';
import { type ErrorPool, logValueAt, poolOf, type Trace, traceOf } from './errors.ts';
import { type FilterSettings, LogVarianceFilter, shockOf, type ShockRule } from './filter.ts';
import { parametersAt, type ProcessFamily, type ProcessParameters } from './process.ts';
import { whittleObjective } from './whittle.ts';

export interface LogVarianceFit {
  plan: CovariatePlan;
  rule: ShockRule;
  parameters: ProcessParameters;
  settings: FilterSettings;
  /** Of a constant and the covariates' coefficients, row by row. */
  covariance: Float64Array;
  pool: ErrorPool;
  /** Draws of the parameters, and the filters of the first few. */
  draws: ProcessParameters[];
  alternatives: FilterSettings[];
  search: BfgsMinimum;
}

export interface LogVarianceRequest {
  covariates: boolean;
  /** Mirrored pairs of parameter draws; 0 leaves parameter uncertainty out. */
  pairs: number;
  previous?: LogVarianceFit;
  random: RandomStream;
}

interface Sample {
  series: VarianceSeries;
  logs: Float64Array;
  plan: CovariatePlan;
  covariates: Covariates;
  regressors: Float64Array[];
}

const MOST_ALTERNATIVES = 64;

/** The limits are in robust standard deviations of the errors of the plain linear filter. */
function shockRuleFor({ logs, plan, covariates }: Sample, settings: FilterSettings): ShockRule {
  const linear = new LogVarianceFilter(settings, plan, { least: -1e3, most: 1e3, tilt: 0, centre: 0 });
  const errors = finite(logs.map((value) => value - linear.update(value, covariates)));
  const spread = Math.max(0.05, 1.4826 * median(errors.map(Math.abs)));
  const rule = { least: -2.5 * spread, most: 3.5 * spread, tilt: 0.2 / spread, centre: 0 };
  return { ...rule, centre: mean(errors.map((error) => shockOf(rule, error))) };
}

function trace({ logs, plan, covariates }: Sample, settings: FilterSettings, rule: ShockRule): Trace {
  return traceOf(new LogVarianceFilter(settings, plan, rule), logs, covariates);
}

/** The level that gives the process a mean of 0 in the window. */
function levelFor({ logs, regressors }: Sample, effects: Float64Array): number {
  return regressors.reduce((level, column, i) => level - effects[i] * mean(column), mean(finite(logs)));
}

/** Generalised least squares under the process' memory, with QLIKE for a loss: a gamma regression on whitened columns. */
function refitEffects(
  sample: Sample,
  settings: FilterSettings,
  rule: ShockRule,
): FilterSettings & Pick<GammaFit, 'covariance'> {
  const { series, logs, plan, regressors } = sample;
  const columns = regressors.map((column) => {
    const centre = mean(column);
    return whiten(
      settings,
      column.map((value) => value - centre),
      logs,
    );
  });
  const { forecasts } = trace(sample, settings, rule);
  const response = series.observed.map((value, row) => value * Math.exp(-forecasts[row]));
  const changes = priorsOf(plan).map((prior, i) => ({ ...prior, mean: prior.mean - settings.effects[i] }));
  const { coefficients, covariance } = gammaRegression({
    columns: [new Float64Array(logs.length).fill(1), ...columns],
    priors: [{ mean: Math.log(meanRatio(response)), deviation: 10 }, ...changes],
    response,
    cap: series.noisy ? LARGEST_RATIO : 4,
  });
  const effects = settings.effects.map((effect, i) => effect + coefficients[i + 1]);
  return { decays: settings.decays, gains: settings.gains, effects, level: levelFor(sample, effects), covariance };
}

function posteriorOf(
  family: ProcessFamily,
  { step, stepsPerDay }: VarianceSeries,
  cleaned: Float64Array,
  start: Float64Array,
): Objective {
  const whittle = whittleObjective(cleaned, (shape) => family.correlations(shape, 1 / stepsPerDay, cleaned.length));
  const deviations = [...family.priors(step).map(({ deviation }) => deviation), 1, 1];
  return (point) =>
    deviations.reduce((total, deviation, i) => total + ((point[i] - start[i]) / deviation) ** 2 / 2, whittle(point));
}

/** The prior's shape, with variances from the series' spread and the spread of its changes. */
function startingPoint(family: ProcessFamily, { series, logs }: Sample): Float64Array {
  const changes = finite(logs.map((value, row) => Math.abs(value - logs[row - 1])));
  const noise = Math.max(1e-3, (series.noisy ? 1 : 0.5) * median(changes) ** 2 || 0);
  const signal = Math.max(variance(finite(logs)) - noise, noise / 10);
  return Float64Array.of(...family.priors(series.step).map((prior) => prior.mean), Math.log(signal), Math.log(noise));
}

/** The standard error of the level, by generalised least squares on a constant. */
function levelError({ logs }: Sample, settings: FilterSettings, { shockVariance }: ErrorPool): number {
  const constant = whiten(settings, new Float64Array(logs.length).fill(1), logs);
  return Math.sqrt(shockVariance / dot(constant, constant));
}

/**
 * Alternates between the covariates, given the process, and the process, given the covariates. The first round starts
 * from the priors, so a warm start changes the time taken and not the estimate.
 */
export function fitLogVariance(
  family: ProcessFamily,
  series: VarianceSeries,
  request: LogVarianceRequest,
): LogVarianceFit {
  const { previous, pairs, random } = request;
  const plan = planCovariates(series, request.covariates);
  const covariates = followCovariates(plan)(series);
  const logs = series.values.map((_, row) => logValueAt(series, row));
  const sample = { series, logs, plan, covariates, regressors: regressorsOf(plan, covariates) };
  const dynamicsAt = (point: Float64Array) => dynamicsOf(family, parametersAt(point, 0), 1 / series.stepsPerDay);

  const start = startingPoint(family, sample);
  const effects = Float64Array.from(priorsOf(plan), (prior) => prior.mean);
  const first = { ...dynamicsAt(start), effects, level: levelFor(sample, effects) };
  const second = refitEffects(sample, first, shockRuleFor(sample, first));
  const posterior = posteriorOf(family, series, trace(sample, second, shockRuleFor(sample, second)).cleaned, start);
  const warm =
    previous?.search.converged && previous.search.point.length === start.length ? previous.search : undefined;
  const search = minimizeBfgs(posterior, warm?.point ?? start, {
    inverseHessian: warm?.inverseHessian,
    tolerance: 1e-7,
    maximumStep: 1,
  });
  const third = { ...second, ...dynamicsAt(search.point) };
  const rule = shockRuleFor(sample, third);
  const { covariance, ...settings } = refitEffects(sample, third, rule);
  const pool = poolOf(trace(sample, settings, rule), series);

  const points =
    pairs > 0 ? drawAroundOptimum(search.point, numericalHessian(posterior, search.point, 0.01), pairs, random) : [];
  const error = levelError(sample, settings, pool);
  const factor = cholesky(covariance, effects.length + 1) ?? new Float64Array(covariance.length);
  const draws = points.map((point) => parametersAt(point, settings.level + error * random.normal()));
  const alternatives = draws.slice(0, MOST_ALTERNATIVES).map(({ level }, i) => {
    const moves = multiplyLower(factor, random.fillNormal(new Float64Array(effects.length + 1)));
    const moved = settings.effects.map((effect, j) => effect + moves[j + 1]);
    return { ...dynamicsAt(points[i]), effects: moved, level: level - settings.level + levelFor(sample, moved) };
  });
  const parameters = parametersAt(search.point, settings.level);
  return { plan, rule, parameters, settings, covariance, pool, draws, alternatives, search };
}
