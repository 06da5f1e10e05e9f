import { type GammaFit, gammaRegression } from '../../numeric/gamma-regression.ts';
import { finite, mean, median } from '../../numeric/statistics.ts';
import {
  type CovariatePlan,
  type Covariates,
  followCovariates,
  priorsOf,
  regressorsOf,
} from '../covariates/covariates.ts';
import { LARGEST_RATIO, meanRatio, type VarianceSeries } from '../variance-series.ts';
import { whiten } from './dynamics.ts';
import { logValueAt, type Trace } from './errors.ts';
import { type FilterSettings, LogVarianceFilter, shockOf, type ShockRule } from './filter.ts';

/** A window, as the fit needs it. `logs` is NaN where the variance is missing. */
export interface Sample {
  series: VarianceSeries;
  logs: Float64Array;
  plan: CovariatePlan;
  covariates: Covariates;
  regressors: Float64Array[];
}

export function sampleOf(series: VarianceSeries, plan: CovariatePlan): Sample {
  const covariates = followCovariates(plan)(series);
  const logs = series.values.map((_, row) => logValueAt(series, row));
  return { series, logs, plan, covariates, regressors: regressorsOf(plan, covariates) };
}

/** The limits are in robust standard deviations of the errors of the plain linear filter. */
export function shockRuleFor({ logs, plan, covariates }: Sample, settings: FilterSettings): ShockRule {
  const linear = new LogVarianceFilter(settings, plan, { least: -1e3, most: 1e3, tilt: 0, centre: 0 });
  const errors = finite(logs.map((value) => value - linear.update(value, covariates)));
  const spread = Math.max(0.05, 1.4826 * median(errors.map(Math.abs)));
  const rule = { least: -2.5 * spread, most: 3.5 * spread, tilt: 0.2 / spread, centre: 0 };
  return { ...rule, centre: mean(errors.map((error) => shockOf(rule, error))) };
}

export function traceOf({ logs, plan, covariates }: Sample, settings: FilterSettings, rule: ShockRule): Trace {
  const filter = new LogVarianceFilter(settings, plan, rule);
  const column = (): Float64Array => new Float64Array(logs.length);
  const trace = { forecasts: column(), cleaned: column(), shocks: column(), fastNews: column(), slowNews: column() };
  for (let row = 0; row < logs.length; row++) {
    const { baseline } = filter;
    trace.forecasts[row] = filter.update(logs[row], covariates);
    trace.cleaned[row] = Number.isNaN(logs[row]) ? NaN : baseline + filter.shock;
    trace.shocks[row] = filter.shock;
    trace.fastNews[row] = filter.fastNews;
    trace.slowNews[row] = filter.slowNews;
  }
  return trace;
}

/** The level that gives the process a mean of 0 in the window. */
export function levelFor({ logs, regressors }: Sample, effects: Float64Array): number {
  return regressors.reduce((level, column, i) => level - effects[i] * mean(column), mean(finite(logs)));
}

/** Generalised least squares under the process' memory, with QLIKE for a loss: a gamma regression on whitened columns. */
export function refitEffects(
  sample: Sample,
  settings: FilterSettings,
  rule: ShockRule,
): FilterSettings & Pick<GammaFit, 'covariance'> {
  const { series, logs, plan, regressors } = sample;
  const columns = regressors.map((column) => {
    const [centred, centre] = [column.slice(), mean(column)];
    for (let row = 0; row < centred.length; row++) centred[row] -= centre;
    return whiten(settings, centred, logs);
  });
  const { forecasts } = traceOf(sample, settings, rule);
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
