import type { MarketSeries } from '../market/series.ts';
import { adjustForSplits, dateOfRow, findSplits, splitWarning, termsOf } from '../market/splits.ts';
import type { Notes } from './notes.ts';

export interface SuspectedSplit {
  /** The first day at the new price. */
  date: string;
  /** New shares for one old: 2 for a two-for-one split. */
  ratio: number;
  adjusted: boolean;
}

/** Flags the suspected splits of a series, and adjusts its prices in place if asked to. */
export function treatSplits(series: MarketSeries, adjust: boolean, notes: Notes): SuspectedSplit[] {
  const found = findSplits(series);
  if (adjust) adjustForSplits(series, found);
  return found.map(({ row, ratio }) => {
    const date = dateOfRow(series, row);
    if (adjust) notes.assumptions.add(`Prices before ${date} are adjusted for a ${termsOf(ratio)} split.`);
    else notes.warnings.add(splitWarning(series, { row, ratio }));
    return { date, ratio, adjusted: adjust };
  });
}
