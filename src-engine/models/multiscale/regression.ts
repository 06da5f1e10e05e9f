/** The gamma regressions of the multiscale model, one for each span of days ahead. */
import priors from './priors.json' with { type: 'json' };
import type { MarketHistory } from '../../market/history.ts';
import { type GammaProblem, gammaRegression } from '../../numeric/gamma-regression.ts';
import { finite, sum } from '../../numeric/statistics.ts';
import { type OutsideName, signalsOf } from '../covariates/outside-series.ts';
import { targetAverages } from '../direct-forecast.ts';
import type { Target, VarianceTarget } from '../model.ts';
import { squaredReturns } from '../returns/close-link.ts';
import { atStep } from '../stretch.ts';
import { LARGEST_RATIO, type VarianceSeries } from '../variance-series.ts';
import type { OwnState } from './signals.ts';

export const SPANS: Target[] = [
  { first: 1, last: 1 },
  { first: 2, last: 2 },
  { first: 3, last: 5 },
  { first: 6, last: 10 },
  { first: 11, last: 22 },
];
const CENTRES = SPANS.map(({ first, last }) => Math.sqrt(first * last));
/** Past the last span the coefficients fade as this power of the step, which is the memory of a rough process. */
const FADING_POWER = 0.4;
/** The averages have seen too little before this row. */
export const WARM_UP_ROWS = 20;
/** The prior standard deviation of a coefficient one day ahead. A wider span's rows overlap, and are worth less. */
const PRIOR_DEVIATION = 0.05;
const PREDICTOR_DEVIATION = 0.1;

/** The regressors and the quantity to forecast, one row a day. The first regressor is the constant. */
export interface RegressionDesign {
  regressors: Float64Array[];
  level: Float64Array;
  outcome: Float64Array;
}

/** Names the table of priors for a target, the kind of measure and the roles of the outside series. */
export function priorsKey(
  target: VarianceTarget,
  { noisy, history }: VarianceSeries,
  roles: OutsideName['role'][],
): string {
  const known = (['implied', 'common'] as const).filter((role) => roles.includes(role));
  if (history.proxy.kind === 'realized' && !noisy && target === 'measured' && known.length === 0) return 'realized';
  return [noisy ? 'squared-returns' : target, ...known].join(' ');
}

/** In the order of the regressors: the implied series, the common one, then the other predictors. */
export function inRegressionOrder<Named extends OutsideName>(series: Named[]): Named[] {
  return (['implied', 'common', 'predictor'] as const).flatMap((wanted) =>
    series.filter(({ role }) => role === wanted),
  );
}

export function regressionDesign(
  series: VarianceSeries,
  state: OwnState,
  target: VarianceTarget,
  outside: OutsideName[],
): RegressionDesign {
  return {
    regressors: [
      series.values.map(() => 1),
      ...state.signals,
      ...outside.flatMap((name) => signalsOf(series.history, name)),
    ],
    level: state.levels[target],
    outcome: target === 'measured' ? series.observed : squaredReturns(series.rows),
  };
}

/** A span's mean outcome over the level at its origin, with that origin's regressors. Rows that lack one are NaN. */
export function rowsOfSpan(
  { regressors, level, outcome }: RegressionDesign,
  span: Target,
): Pick<GammaProblem, 'columns' | 'response'> {
  const count = Math.max(0, outcome.length - span.last - WARM_UP_ROWS);
  const response = count > 0 ? targetAverages(outcome, span, WARM_UP_ROWS + 1).slice() : new Float64Array(0);
  for (let row = 0; row < count; row++) response[row] /= level[WARM_UP_ROWS + row];
  const columns = regressors.map((all) => {
    const column = all.subarray(WARM_UP_ROWS, WARM_UP_ROWS + count);
    if (!Number.isNaN(sum(column))) return column;
    column.forEach((value, row) => (response[row] += 0 * value));
    return column.map((value) => value || 0);
  });
  return { columns, response };
}

/** The coefficients of each span, and the covariance of the first's. They start from the list's, or else from many markets'. */
export function fitSpans(
  design: RegressionDesign,
  key: string,
  { days, outside }: MarketHistory,
): { coefficients: Float64Array[]; covariance: Float64Array } {
  const ofList = outside?.series
    .flatMap((series) => series.priors ?? [])
    .findLast((prior) => prior.key === key && prior.from <= days.time[days.time.length - 1]);
  const table = ofList?.coefficients ?? (priors as Record<string, number[][]>)[key];
  const fits = SPANS.map((span, index) => {
    const shrinkage = 1 / Math.sqrt(span.last - span.first + 1);
    const beliefs = design.regressors.map((_, i) => ({
      mean: table[index][i] ?? 0,
      deviation: shrinkage * (i < table[index].length ? PRIOR_DEVIATION : PREDICTOR_DEVIATION),
    }));
    const rows = rowsOfSpan(design, span);
    if (finite(rows.response).length >= WARM_UP_ROWS)
      return gammaRegression({ ...rows, priors: beliefs, cap: LARGEST_RATIO });
    const covariance = new Float64Array(beliefs.length ** 2).map((_, i) =>
      i % (beliefs.length + 1) === 0 ? PRIOR_DEVIATION ** 2 : 0,
    );
    return { coefficients: Float64Array.from(beliefs, (belief) => belief.mean), covariance };
  });
  return { coefficients: fits.map((fit) => fit.coefficients), covariance: fits[0].covariance };
}

/** One value for each step, from one for each span. The values are sums of coefficients times regressors. */
export function bySteps(ofSpans: number[], stepCount: number): Float64Array {
  const last = CENTRES[CENTRES.length - 1];
  return new Float64Array(stepCount).map(
    (_, i) => atStep(CENTRES, ofSpans, i + 1) * Math.min(1, (last / (i + 1)) ** FADING_POWER),
  );
}
