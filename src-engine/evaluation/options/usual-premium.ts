/** How far an implied-volatility index has lain above the volatility that followed it. */
import { formatInstant } from '../../core/wording/instants.ts';
import type { MarketHistory } from '../../market/history.ts';
import { squaredReturns } from '../../models/returns/close-link.ts';
import { finite, mean, median, quantile } from '../../numeric/statistics.ts';
import { trailingAverages } from '../forecast/past-volatility.ts';
import type { ChainAnalysis } from './chain-analysis.ts';

export interface UsualPremium {
  index: string;
  /** The first day counted, and their number. */
  since: string;
  days: number;
  /** The root of the mean implied variance less that of the mean realized one, in points: the like of a `premium`. */
  premium: number;
  /** The quartiles of implied less realized volatility over the days, in points. */
  lower: number;
  median: number;
  upper: number;
  /** The share of the days after which realized volatility ended above the index, in percent. */
  shareAbove: number;
}

const MOST_YEARS = 10;
/** An index of the chain's own underlying agrees with its 30-day value within this share. */
const AGREEMENT = 0.12;
/** No index of an asset's own options has lain outside this ratio to its realized volatility for years. */
const [LEAST_RATIO, LARGEST_RATIO] = [0.9, 1.8];

/** `levels` are the index at each close of the history. The reason is given where the index cannot tell. */
export function usualPremium(
  history: MarketHistory,
  index: string,
  levels: Float64Array,
  chain: ChainAnalysis,
): UsualPremium | 'short' | 'foreign' {
  const { days, daysPerYear } = history;
  const month = Math.round((30 * daysPerYear) / 365);
  const unit = median(finite(levels)) < 2 ? 100 : 1;
  const averages = trailingAverages(squaredReturns(days), month);
  const rows = [...levels.keys()]
    .slice(-MOST_YEARS * daysPerYear)
    .filter((row) => Number.isFinite(levels[row] + averages[row + month]));
  if (rows.length < daysPerYear) return 'short';
  const implied = Float64Array.from(rows, (row) => unit * levels[row]);
  const realized = Float64Array.from(rows, (row) => Math.sqrt(daysPerYear * averages[row + month]));
  const [usualImplied, usualRealized] = [implied, realized].map((values) =>
    Math.sqrt(mean(values.map((value) => value ** 2))),
  );
  const disagrees = Math.abs((unit * levels[levels.length - 1]) / chain.thirtyDay.modelFree - 1) > AGREEMENT;
  if (disagrees || usualImplied < LEAST_RATIO * usualRealized || usualImplied > LARGEST_RATIO * usualRealized)
    return 'foreign';
  const gaps = implied.map((value, i) => value - realized[i]).sort();
  return {
    index,
    since: formatInstant(days.time[rows[0]], 'date'),
    days: rows.length,
    premium: usualImplied - usualRealized,
    lower: quantile(gaps, 0.25),
    median: quantile(gaps, 0.5),
    upper: quantile(gaps, 0.75),
    shareAbove: (100 * gaps.filter((gap) => gap < 0).length) / gaps.length,
  };
}
