import { crossProducts } from '../../numeric/least-squares.ts';
import { followCovariates, futureKinds } from '../covariates/covariates.ts';
import { emptyPaths, type SeriesPredictor, type SeriesRequest } from '../series-model.ts';
import { advance } from './dynamics.ts';
import { logValueAt, nextExcess, SCALE_DECAY } from './errors.ts';
import { LogVarianceFilter } from './filter.ts';
import type { LogVarianceFit } from './fit.ts';

/** The variance that the shocks and news still to come add to log variance at each step. */
function futureVariances({ settings, plan, pool }: LogVarianceFit, horizon: number): Float64Array {
  const products = crossProducts([pool.shocks, pool.fastNews, pool.slowNews]);
  const state = new Float64Array(settings.decays.length);
  const variances = new Float64Array(horizon);
  for (let step = 1; step < horizon; step++) {
    const responses = [
      advance(settings, state, Number(step === 1)),
      ...plan.decays.map((decay) => decay ** (step - 1)),
    ];
    const added = products.reduce(
      (total, entry, i) => total + entry * responses[i % 3] * responses[Math.floor(i / 3)],
      0,
    );
    variances[step] = variances[step - 1] + added / pool.shocks.length;
  }
  return variances;
}

/** Each step resamples one past row: its error as observed, and its shock and news for the steps after. */
function simulate(
  fit: LogVarianceFit,
  filters: LogVarianceFilter[],
  kinds: Float64Array,
  excess: number,
  request: SeriesRequest,
): Float64Array[] {
  const { horizon, drawCount, random } = request;
  const { errors, shocks, fastNews, slowNews } = fit.pool;
  const [fastDecay, slowDecay] = fit.plan.decays;
  const scales = new Float64Array(horizon);
  for (let step = 0; step < horizon; step++, excess *= SCALE_DECAY) scales[step] = Math.sqrt(1 + excess);
  const paths = emptyPaths(horizon, drawCount);
  filters.slice(0, drawCount).forEach((filter, first) => {
    const centres = filter.ahead(kinds);
    const state = new Float64Array(filter.settings.decays.length);
    for (let draw = first; draw < drawCount; draw += filters.length) {
      state.fill(0);
      for (let step = 0, process = 0, fast = 0, slow = 0; step < horizon; step++) {
        const row = random.integer(errors.length);
        paths[step][draw] = Math.exp(centres[step] + process + fast + slow + scales[step] * errors[row]);
        process = advance(filter.settings, state, scales[step] * shocks[row]);
        fast = fastDecay * fast + fastNews[row];
        slow = slowDecay * slow + slowNews[row];
      }
    }
  });
  return paths;
}

export function logVariancePredictor(fit: LogVarianceFit): SeriesPredictor {
  const { plan, rule, pool } = fit;
  const covariatesOf = followCovariates(plan);
  const [main, ...alternatives] = [fit.settings, ...fit.alternatives].map(
    (settings) => new LogVarianceFilter(settings, plan, rule),
  );
  let excess = 0;
  let variances: Float64Array = new Float64Array(0);
  return (series, request) => {
    const { horizon, future } = request;
    const covariates = covariatesOf(series);
    for (let row = main.length; row < series.values.length; row++) {
      const logValue = logValueAt(series, row);
      main.update(logValue, covariates);
      for (const filter of alternatives) filter.update(logValue, covariates);
      if (!Number.isNaN(logValue)) excess = nextExcess(excess, main.shock, pool);
    }
    if (variances.length < horizon) variances = futureVariances(fit, horizon);
    const kinds = futureKinds(plan, series.history.market, future, horizon);
    const mean = main.ahead(kinds);
    for (let step = 0, moving = excess; step < horizon; step++, moving *= SCALE_DECAY) {
      mean[step] = Math.exp(mean[step] + pool.correction + (moving * pool.shockVariance + variances[step]) / 2);
    }
    return {
      by: 'step',
      mean,
      draws: simulate(fit, alternatives, kinds, excess, request),
    };
  };
}
