import { hpdWindow, type Interval } from '../../numeric/hpd.ts';
import { drawSorter } from '../../numeric/sort-draws.ts';
import { mean, quantile } from '../../numeric/statistics.ts';

/** One step's predictive law in brief. Levels are in percent. */
export interface Spread {
  mean: number;
  median: number;
  bands: ({ level: number } & Interval)[];
}

/** A step's bands are placed with those of the steps within this share of its distance from the origin. */
const NEIGHBOURHOOD = 0.3;

/**
 * The spreads of consecutive steps of the same paths. A band's width is well known, but where the shortest one starts is
 * not, and would jump from step to step. So each starts at the mean rank of its neighbours' starts, and still holds
 * exactly its share of the draws. `show` must be increasing.
 */
export function smoothSpreads(
  steps: Float64Array[],
  levels: number[],
  show: (value: number) => number = (value) => value,
): Spread[] {
  const sort = drawSorter(steps[0].length);
  const samples = steps.map((draws) => sort(draws).map(show));
  const windows = samples.map((ascending) => levels.map((level) => hpdWindow(ascending, level / 100)));
  return samples.map((ascending, step) => {
    const reach = Math.floor(NEIGHBOURHOOD * (step + 1));
    const neighbours = windows.slice(Math.max(0, step - reach), step + reach + 1);
    const bands: Spread['bands'] = [];
    for (let i = levels.length - 1, [least, end] = [0, ascending.length - 1]; i >= 0; i--) {
      const { span } = windows[step][i];
      const usual = Math.round(neighbours.reduce((total, window) => total + window[i].start, 0) / neighbours.length);
      const start = Math.max(least, Math.min(end - span, usual));
      bands.unshift({ level: levels[i], lower: ascending[start], upper: ascending[start + span] });
      [least, end] = [start, start + span];
    }
    return { mean: mean(ascending), median: quantile(ascending, 0.5), bands };
  });
}
