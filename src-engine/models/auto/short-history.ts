import { z } from 'zod';
import { finite, mean, median } from '../../numeric/statistics.ts';
import { drawGamma } from '../../random/gamma.ts';
import type { Model } from '../model.ts';
import { emptyPaths, fromSeriesModel, type SeriesPredictor } from '../series-model.ts';

// Round figures for a liquid market: the standard deviations of log variance's lasting move in a day and of its
// passing move in a step, and the days after which the lasting moves stop adding up.
const DAILY_DRIFT = 0.15;
const PASSING_MOVE = 0.4;
const MEMORY_DAYS = 60;

interface ShortFit {
  /** Of the gamma law of a sum of squared normal returns. */
  noiseShape: number;
}

function predictor({ noiseShape }: ShortFit): SeriesPredictor {
  return ({ values, observed, stepsPerDay }, { horizon, drawCount, random }) => {
    const recent = 10 * stepsPerDay;
    const centre = mean(values.subarray(-recent));
    const count = Math.max(1, finite(observed.subarray(-recent)).length);
    const levelVariance = (PASSING_MOVE ** 2 + 1 / noiseShape) / count + (DAILY_DRIFT ** 2 * count) / stepsPerDay / 3;
    const decay = Math.exp(-1 / (MEMORY_DAYS * stepsPerDay));
    const move = DAILY_DRIFT / Math.sqrt(stepsPerDay);
    const draws = emptyPaths(horizon, drawCount);
    for (let draw = 0; draw < drawCount; draw++) {
      let level = Math.sqrt(levelVariance) * random.normal();
      for (let step = 0, variance = levelVariance; step < horizon; step++) {
        level = decay * level + move * random.normal();
        variance = decay ** 2 * variance + move ** 2;
        const factor = Math.exp(level + PASSING_MOVE * random.normal() - (variance + PASSING_MOVE ** 2) / 2);
        draws[step][draw] = (centre * factor * drawGamma(random, noiseShape)) / noiseShape;
      }
    }
    return { by: 'step', mean: new Float64Array(horizon).fill(centre), draws };
  };
}

/** What `auto` falls back on where the data are too few to show how far forecasts miss. */
export const shortHistory: Model = fromSeriesModel<unknown, ShortFit>({
  name: 'recent-mean',
  label: 'Recent mean',
  description: 'The mean variance of the last ten days, with bands as wide as is usual for a liquid market.',
  options: z.strictObject({}),
  steps: ['day', '15m'],
  minimumDays: 3,
  refitDays: 1,
  fit: ({ rows }) => ({ noiseShape: median(rows.returnCount.filter((count) => count > 0)) / 2 }),
  predictor,
  summarise: () => ({ headline: 'Nothing is estimated.', parameters: {}, diagnostics: {}, warnings: [] }),
  sections: () => [],
});
