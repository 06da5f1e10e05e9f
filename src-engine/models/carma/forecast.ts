import { emptyPaths, type SeriesPrediction, type SeriesRequest } from '../series-model.ts';
import { FreshJumps, type Scenario } from './fresh-jumps.ts';
import { type Scatter, ScatterPath } from './scatter.ts';
import { StateFilter } from './state-filter.ts';

/** A forecast mixes this many draws of the parameters. */
export const SCENARIO_COUNT = 16;

export interface ForecastPlan {
  scenarios: Scenario[];
  step: number;
  scatter: Scatter;
  /** The mean return in percent a day, where returns are wanted. */
  drift?: number;
}

/** Filters each scenario's state up to the origin and simulates on. Every part of a draw is at least 0. */
export function createForecaster({
  scenarios,
  step,
  scatter,
  drift,
}: ForecastPlan): (measured: Float64Array, request: SeriesRequest) => SeriesPrediction {
  const filters = scenarios.map((scenario) => new StateFilter(scenario, step));
  const futures = scenarios.map((scenario) => new FreshJumps(scenario, step));
  const scatters = scenarios.map((scenario, index) => new ScatterPath(scatter, scenario, step, filters[index].gain));
  return (measured, { horizon, drawCount, random }) => {
    const mean = new Float64Array(horizon);
    const draws = emptyPaths(horizon, drawCount);
    const returns = drift === undefined ? undefined : emptyPaths(horizon, drawCount);
    filters.forEach((filter, index) => {
      filter.follow(measured);
      const inherited = filter.inherited(horizon);
      const future = futures[index];
      for (let k = 0; k < horizon; k++)
        mean[k] += (inherited[k] + filter.fresh(k) + scenarios[index].jumpVariance) / filters.length;
      for (let draw = index; draw < drawCount; draw += filters.length) {
        future.restart(random);
        for (let k = 0; k < horizon; k++) {
          const variance = inherited[k] + future.next(random);
          const scattered = variance * scatters[index].next(k, random);
          draws[k][draw] = scattered + future.priceSquares / step;
          if (!returns) continue;
          // A gamma factor is the return's own square, so it must not widen the return again.
          const diffusion = Math.sqrt((scatter.law === 'gamma' ? variance : scattered) * step) * random.normal();
          returns[k][draw] = (drift ?? 0) * step + diffusion + future.priceMove;
        }
      }
    });
    return { by: 'step', mean, draws, ...(returns && { returns }) };
  };
}
