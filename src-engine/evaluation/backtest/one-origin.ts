import { type MarketHistory, measuresAt, sliceHistory } from '../../market/history.ts';
import type { Predictor } from '../../models/model.ts';
import { checkPrediction, singleSteps } from '../../models/prediction.ts';
import { calendarAfter } from '../../models/walk-forward.ts';
import { drawSorter } from '../../numeric/sort-draws.ts';
import type { RandomStream } from '../../random/stream.ts';
import { nestedBands } from '../nested-bands.ts';
import type { BacktestPlan } from './plan.ts';
import type { PathCoverage } from './record.ts';

/** As in the paper. */
const PATH_COUNT = 1000;
/** Keeps the paths within 40 MB. */
const MOST_STEPS = 5000;

/** Anzarut and Mena's Table 3: how much of the observed path lies in bands that were all made at its start. */
export function coverageFromOneOrigin(
  predict: Predictor,
  history: MarketHistory,
  { step, levels }: BacktestPlan,
  origin: number,
  random: RandomStream,
): PathCoverage {
  const future = calendarAfter(history, step, origin, MOST_STEPS);
  const request = { targets: singleSteps(future.time.length), future, drawCount: PATH_COUNT, random };
  const { draws } = checkPrediction(predict(sliceHistory(history, step, 0, origin), request));
  const path = measuresAt(history, step).variance.subarray(origin);
  const inside = levels.map(() => 0);
  const sort = drawSorter(PATH_COUNT);
  let steps = 0;
  draws.forEach((values, i) => {
    if (Number.isNaN(path[i])) return;
    steps++;
    nestedBands(sort(values), levels).forEach(({ lower, upper }, index) => {
      if (path[i] >= lower && path[i] <= upper) inside[index]++;
    });
  });
  return { steps, coverage: inside.map((count) => (100 * count) / steps) };
}
