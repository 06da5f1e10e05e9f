import { minimizeWithGradient } from '../../numeric/bfgs.ts';
import { numericalHessian } from '../../numeric/derivatives.ts';
import { GrowingColumn } from '../../numeric/growing-column.ts';
import { finite, mean } from '../../numeric/statistics.ts';
import type { RandomStream } from '../../random/stream.ts';
import { drawAroundOptimum } from '../parameter-uncertainty.ts';
import type { VarianceSeries } from '../variance-series.ts';
import {
  type Garch,
  garchAt,
  type GarchForm,
  garchObjective,
  nextVariance,
  startingPoint,
} from './garch-likelihood.ts';

/** The model is for standardised returns, (return - centre) / scale, so that the fit does not depend on their unit. */
export interface GarchFit {
  form: GarchForm;
  /** Without returns in the data, the root of the variance stands in for their size (Engle 2002). */
  hasReturns: boolean;
  centre: number;
  scale: number;
  garch: Garch;
  draws: Garch[];
  /** Turns the model's variance into the mean of the observed one, which may leave out the night. */
  link: number;
  /** Of each usable row: its shock over the model's standard deviation, and its observed variance over the mean. */
  shocks: Float64Array;
  ratios: Float64Array;
  logLikelihood: number;
  converged: boolean;
  point: Float64Array;
  inverseHessian: Float64Array;
}

/** Days run from close to close. A slot's return is scaled to a day and rid of the intraday pattern. */
function returnAt({ step, rows, factors, stepsPerDay }: VarianceSeries, row: number): number {
  if (step === 'day') return rows.returns[row] + (rows.gapReturns[row] || 0);
  return rows.returns[row] * Math.sqrt(stepsPerDay / factors[row]);
}

/** Follows a growing series' standardised returns. */
export function followReturns(
  fit: Pick<GarchFit, 'hasReturns' | 'centre' | 'scale'>,
): (series: VarianceSeries) => Float64Array {
  const returns = new GrowingColumn();
  return (series) => {
    for (let row = returns.length; row < series.values.length; row++) {
      // Alternating signs keep the stand-in's mean near 0.
      const value = fit.hasReturns ? returnAt(series, row) : (row % 2 ? 1 : -1) * Math.sqrt(series.observed[row]);
      returns.push((value - fit.centre) / fit.scale);
    }
    return returns.view();
  };
}

export function firstVariance(garch: Garch): number {
  return nextVariance(garch, 1 + garch.mu ** 2, NaN);
}

/** The variance of each row, given those before it. */
export function conditionalVariances(garch: Garch, returns: Float64Array): Float64Array {
  const variances = new Float64Array(returns.length);
  let variance = firstVariance(garch);
  for (let row = 0; row < returns.length; row++) {
    variances[row] = variance;
    variance = nextVariance(garch, variance, returns[row]);
  }
  return variances;
}

function standardise(
  series: VarianceSeries,
): Pick<GarchFit, 'hasReturns' | 'centre' | 'scale'> & { returns: Float64Array } {
  const moves = series.rows.returns.reduce((count, value) => count + Number(Math.abs(value) > 0), 0);
  const hasReturns = moves >= series.observed.reduce((count, value) => count + Number(value > 0), 0) / 2;
  const raw = followReturns({ hasReturns, centre: 0, scale: 1 })(series);
  const known = finite(raw);
  const centre = mean(known);
  const scale = Math.sqrt(mean(known.map((value) => (value - centre) ** 2))) || 1;
  return { hasReturns, centre, scale, returns: raw.map((value) => (value - centre) / scale) };
}

function errorsOf(
  garch: Garch,
  returns: Float64Array,
  observed: Float64Array,
): Pick<GarchFit, 'link' | 'shocks' | 'ratios'> {
  const variances = conditionalVariances(garch, returns);
  const shocks = finite(
    returns.map((value, row) => (observed[row] >= 0 ? (value - garch.mu) / Math.sqrt(variances[row]) : NaN)),
  );
  const ratios = finite(observed.map((value, row) => (Number.isNaN(returns[row]) ? NaN : value / variances[row])));
  const link = mean(ratios);
  return { link, shocks, ratios: ratios.map((ratio) => ratio / link) };
}

/** Maximum likelihood, with `pairs` mirrored pairs of parameter draws. */
export function fitGarch(
  series: VarianceSeries,
  wanted: GarchForm,
  { previous, pairs, random }: { previous?: GarchFit; pairs: number; random: RandomStream },
): GarchFit {
  const { returns, ...units } = standardise(series);
  const form = units.hasReturns ? wanted : { asymmetric: false, student: false };
  const objective = garchObjective(returns, form);
  const cold = startingPoint(form);
  // From far out on a logit's plateau the search would never find its way back.
  const warm =
    previous?.converged && previous.point.length === cold.length && previous.point.every((x) => Math.abs(x) < 7);
  const { point, value, converged, inverseHessian } = warm
    ? minimizeWithGradient(objective, previous.point, { inverseHessian: previous.inverseHessian })
    : minimizeWithGradient(objective, cold, { maximumStep: 1 });
  const garch = garchAt(point, form);
  const errors = errorsOf(garch, returns, series.observed);

  // Under the normal likelihood, the shocks' kurtosis sets the variance parameters' covariance (Bollerslev and Wooldridge 1992).
  const widening = form.student ? 1 : Math.sqrt(mean(errors.shocks.map((shock) => (shock * shock - 1) ** 2)) / 2) || 1;
  const scratch = new Float64Array(point.length);
  const hessian = pairs > 0 ? numericalHessian((x) => objective(x, scratch), point) : scratch;
  const widened = hessian.map(
    (entry, i) => entry / widening ** (Number(i >= point.length) + Number(i % point.length > 0)),
  );
  const draws = pairs > 0 ? drawAroundOptimum(point, widened, pairs, random).map((x) => garchAt(x, form)) : [garch];
  const logLikelihood = -value - finite(returns).length * Math.log(units.scale);
  return { form, ...units, garch, draws, ...errors, logLikelihood, converged, point, inverseHessian };
}
