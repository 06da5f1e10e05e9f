import { Review, tradingDateOf } from '../market/quality/review.ts';
import { adjustForSplits, findSplits, termsOf } from '../market/quality/splits.ts';
import type { MarketSeries } from '../market/series.ts';
import type { Notes } from './notes.ts';

export interface SuspectedSplit {
  /** The first day at the new price. */
  date: string;
  /** New shares for one old: 2 for a two-for-one split. */
  ratio: number;
  /** Whether the stored prices are restated. */
  adjusted: boolean;
}

/** Lists the suspected splits of a series, and adjusts its prices in place if asked to. */
export function treatSplits(series: MarketSeries, adjust: boolean, notes: Notes): SuspectedSplit[] {
  const found = findSplits(series);
  if (adjust) adjustForSplits(series, found);
  return found.map(({ row, ratio }) => {
    const date = (series.dated ? '' : 'row ') + new Review(series, {}).nameOf(tradingDateOf(series, row));
    if (adjust) notes.assumptions.add(`Prices before ${date} are adjusted for a ${termsOf(ratio)} split.`);
    return { date, ratio, adjusted: adjust };
  });
}
