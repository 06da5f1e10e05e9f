import { type BfgsMinimum, minimizeBfgs } from '../../numeric/bfgs.ts';
import { cholesky, multiplyLower } from '../../numeric/cholesky.ts';
import { numericalHessian, type Objective } from '../../numeric/derivatives.ts';
import { finite, median, variance } from '../../numeric/statistics.ts';
import type { RandomStream } from '../../random/stream.ts';
import { type CovariatePlan, planCovariates, priorsOf } from '../covariates/covariates.ts';
import { drawAroundOptimum } from '../parameter-uncertainty.ts';
import type { VarianceSeries } from '../variance-series.ts';
import { type Dynamics, dynamicsOf } from './dynamics.ts';
import { type ErrorPool, poolOf } from './errors.ts';
import type { FilterSettings, ShockRule } from './filter.ts';
import { parametersAt, type ProcessFamily, type ProcessParameters } from './process.ts';
import { levelFor, refitEffects, type Sample, sampleOf, shockRuleFor, traceOf } from './sample.ts';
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

interface LogVarianceRequest {
  covariates: boolean;
  /** Mirrored pairs of parameter draws. */
  pairs: number;
  previous?: LogVarianceFit;
  random: RandomStream;
}

const MOST_ALTERNATIVES = 64;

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

function dynamicsAt(family: ProcessFamily, { series }: Sample, point: Float64Array): Dynamics {
  return dynamicsOf(family, parametersAt(point, 0), 1 / series.stepsPerDay);
}

/** The level is a sample mean, whose variance is that of the process times the mean correlation of all pairs of rows. */
function levelErrorOf(family: ProcessFamily, { series, logs }: Sample, parameters: ProcessParameters): number {
  const rows = logs.length;
  const correlationSum = family
    .correlations(parameters.shape, 1 / series.stepsPerDay, rows)
    .reduce((total, correlation, lag) => total + (lag === 0 ? 1 : 2) * (rows - lag) * correlation, 0);
  return Math.sqrt((parameters.variance * correlationSum) / rows ** 2 + parameters.noiseVariance / finite(logs).length);
}

/** Completes draws of the process with draws of the level and of the effects. */
function drawParameters(
  family: ProcessFamily,
  sample: Sample,
  { settings, covariance, parameters }: Pick<LogVarianceFit, 'settings' | 'covariance' | 'parameters'>,
  points: Float64Array[],
  random: RandomStream,
): Pick<LogVarianceFit, 'draws' | 'alternatives'> {
  const levelError = levelErrorOf(family, sample, parameters);
  const draws = points.map((point) => parametersAt(point, settings.level + levelError * random.normal()));
  const size = settings.effects.length + 1;
  const factor = cholesky(covariance, size) ?? new Float64Array(covariance.length);
  const alternatives = draws.slice(0, MOST_ALTERNATIVES).map(({ level }, i) => {
    const moves = multiplyLower(factor, random.fillNormal(new Float64Array(size)));
    const effects = settings.effects.map((effect, j) => effect + moves[j + 1]);
    return {
      ...dynamicsAt(family, sample, points[i]),
      effects,
      level: level - settings.level + levelFor(sample, effects),
    };
  });
  return { draws, alternatives };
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
  const sample = sampleOf(series, plan);
  const start = startingPoint(family, sample);
  const effects = Float64Array.from(priorsOf(plan), (prior) => prior.mean);
  const assumed = { ...dynamicsAt(family, sample, start), effects, level: levelFor(sample, effects) };
  const withEffects = refitEffects(sample, assumed, shockRuleFor(sample, assumed));

  const { cleaned } = traceOf(sample, withEffects, shockRuleFor(sample, withEffects));
  const posterior = posteriorOf(family, series, cleaned, start);
  const warm =
    previous?.search.converged && previous.search.point.length === start.length ? previous.search : undefined;
  const search = minimizeBfgs(posterior, warm?.point ?? start, {
    inverseHessian: warm?.inverseHessian,
    tolerance: 1e-7,
    maximumStep: 1,
  });
  const withProcess = { ...withEffects, ...dynamicsAt(family, sample, search.point) };

  const rule = shockRuleFor(sample, withProcess);
  const { covariance, ...settings } = refitEffects(sample, withProcess, rule);
  const parameters = parametersAt(search.point, settings.level);
  const best = { settings, covariance, parameters, pool: poolOf(traceOf(sample, settings, rule), series) };
  const points = drawAroundOptimum(search.point, numericalHessian(posterior, search.point, 0.01), pairs, random);
  return { plan, rule, search, ...best, ...drawParameters(family, sample, best, points, random) };
}
