import { type BfgsMinimum, minimizeWithGradient } from '../../numeric/bfgs.ts';
import { hessianFromGradient, type SmoothObjective } from '../../numeric/derivatives.ts';
import { GrowingColumn } from '../../numeric/growing-column.ts';
import { finite, mean, variance as sampleVariance } from '../../numeric/statistics.ts';
import type { RandomStream } from '../../random/stream.ts';
import { drawAroundOptimum } from '../parameter-uncertainty.ts';
import { meanRatio, type VarianceSeries } from '../variance-series.ts';
import {
  type Garch,
  garchAt,
  type GarchForm,
  garchObjective,
  nextVariance,
  startingPoint,
} from './garch-likelihood.ts';

/** The model is for standardised returns, (return - centre) / scale, so that the fit does not depend on their unit. */
export interface Units {
  /** Without returns in the data, the root of the variance stands in for their size (Engle 2002). */
  hasReturns: boolean;
  centre: number;
  scale: number;
}

export interface Errors {
  /** Turns the model's variance into the mean of the observed one, which may leave out the night. */
  link: number;
  /** Of each usable row: its shock over the model's standard deviation, and its observed variance over the mean. */
  shocks: Float64Array;
  ratios: Float64Array;
  kurtosis: number;
}

/** What a forecast needs. */
export interface GarchForecaster extends Units, Errors {
  garch: Garch;
  draws: Garch[];
}

export interface GarchFit extends GarchForecaster {
  form: GarchForm;
  logLikelihood: number;
  minimum: BfgsMinimum;
}

/** Days run from close to close. A slot's return is scaled to a day and rid of the intraday pattern. */
function returnAt({ step, rows, observed, factors, stepsPerDay }: VarianceSeries, row: number): number {
  if (rows.returns[row] === 0 && Number.isNaN(observed[row])) return NaN;
  if (step === 'day') return rows.returns[row] + (rows.gapReturns[row] || 0);
  return rows.returns[row] * Math.sqrt(stepsPerDay / factors[row]);
}

/** Follows a growing series' standardised returns. */
export function followReturns(fit: Units): (series: VarianceSeries) => Float64Array {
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

export function standardise(series: VarianceSeries): Units & { returns: Float64Array } {
  const { observed, rows } = series;
  let balance = 0;
  for (let row = 0; row < observed.length; row++)
    if (observed[row] > 0) balance += Math.abs(rows.returns[row]) > 0 ? 1 : -1;
  const hasReturns = balance > 0;
  const returns = followReturns({ hasReturns, centre: 0, scale: 1 })(series);
  const known = finite(returns);
  const centre = mean(known);
  const scale = Math.sqrt(sampleVariance(known) * (1 - 1 / known.length)) || 1;
  for (let row = 0; row < returns.length; row++) returns[row] = (returns[row] - centre) / scale;
  return { hasReturns, centre, scale, returns };
}

export function errorsOf(garch: Garch, returns: Float64Array, observed: Float64Array): Errors {
  const variances = conditionalVariances(garch, returns);
  const roughLink = mean(finite(observed)) / mean(variances);
  const [shocks, ratios] = [new Float64Array(returns.length), new Float64Array(returns.length)];
  let count = 0;
  let fourthPowers = 0;
  for (let row = 0; row < returns.length; row++) {
    if (Number.isNaN(returns[row] + observed[row])) continue;
    const shock = (shocks[count] = (returns[row] - garch.mu) / Math.sqrt(variances[row]));
    ratios[count++] = observed[row] / (roughLink * variances[row]);
    fourthPowers += shock * shock * shock * shock;
  }
  const correction = meanRatio(ratios.subarray(0, count));
  for (let i = 0; i < count; i++) ratios[i] /= correction;
  const pool = { shocks: shocks.subarray(0, count), ratios: ratios.subarray(0, count) };
  return { ...pool, link: roughLink * correction, kurtosis: fourthPowers / count };
}

function search(objective: SmoothObjective, form: GarchForm, rowCount: number, previous?: BfgsMinimum): BfgsMinimum {
  const { point, inverseHessian } = startingPoint(form, rowCount);
  // From far out on a logit's plateau the search would never find its way back.
  const warm =
    previous?.converged && previous.point.length === point.length && previous.point.every((x) => Math.abs(x) < 7);
  if (warm) return minimizeWithGradient(objective, previous.point, { inverseHessian: previous.inverseHessian });
  return minimizeWithGradient(objective, point, { inverseHessian, maximumStep: 1 });
}

/** Under the normal likelihood, kurtosis scales the covariance of all but mu (Bollerslev and Wooldridge 1992). */
export function dispersionOf({ student }: GarchForm, kurtosis: number): number {
  return student ? 1 : Math.max(0.01, kurtosis - 1) / 2;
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
  const rowCount = finite(returns).length;
  const minimum = search(objective, form, rowCount, previous?.minimum);
  const { point } = minimum;
  const garch = garchAt(point, form);
  const errors = errorsOf(garch, returns, series.observed);

  const widening = Math.sqrt(dispersionOf(form, errors.kurtosis));
  const hessian = hessianFromGradient(objective, point).map(
    (entry, i) => entry / widening ** (Number(i >= point.length) + Number(i % point.length > 0)),
  );
  const draws = drawAroundOptimum(point, hessian, pairs, random).map((x) => garchAt(x, form));
  const logLikelihood = -minimum.value - rowCount * Math.log(units.scale);
  return { form, ...units, garch, draws, ...errors, logLikelihood, minimum };
}
