import type { Interval } from '../../numeric/hpd.ts';
import { mean, quantile, sorted } from '../../numeric/statistics.ts';
import { nestedBands } from '../../evaluation/nested-bands.ts';

/** One step's predictive law in brief. Levels are in percent. */
export interface Spread {
  mean: number;
  median: number;
  bands: ({ level: number } & Interval)[];
}

/** `draws` are on the scale to be shown, as an HPD interval depends on it. */
export function spreadOf(draws: Float64Array, levels: number[]): Spread {
  const ascending = sorted(draws);
  return {
    mean: mean(draws),
    median: quantile(ascending, 0.5),
    bands: nestedBands(ascending, levels).map((band, i) => ({ level: levels[i], ...band })),
  };
}
